import { expect, test } from 'vitest';
import { option, optionFromText } from '../src/internal.js';

const levels = (text) => optionFromText('ebn0', option.of('levels'), text);

test('takes levels as PowerShell passes them', () => {
  expect(levels('2 3')).toEqual([2, 3]);
  expect(levels(' 1 : 0.5 : 2 2.5, 3')).toEqual([1, 1.5, 2, 2.5, 3]);
});

test.each([
  [() => levels('2,,3'), '--ebn0: "" is not a number'],
  [() => levels('3:1:1'), '--ebn0: "3:1:1" is not a range START:STEP:END'],
  [() => levels('0:1:999,'.repeat(1e5)), '--ebn0: there may be at most 1000 points'],
  [
    () => optionFromText('maxFrames', option.integer('it', 1), '0x10'),
    '--max-frames: "0x10" is not a number',
  ],
  [
    () => optionFromText('rule', option.integer('it', 1).alias('decoder'), '0'),
    '--decoder: it must be a whole',
  ],
])('a refusal names the flag and the text: %#', (read, message) => expect(read).toThrow(message));
