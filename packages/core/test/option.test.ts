import fc from 'fast-check';
import { expect, test } from 'vitest';
import { LIMITS, namedOptions, option, settle, SIGNAL, typedElsewhere, Warnings } from '../src/internal.js';

const TABLE = {
  marks: option.integer('the number of marks', 2, 9).required(),
  rounds: option.integer('the number of rounds', 1).default(50).alias('turns'),
  seed: option.integer('the seed', 0).orNull().default(1),
  margin: option.number('the margin', 'from 0 to 1', (x) => x >= 0 && x <= 1).omit(0),
  order: option.choice('the order', { forward: 1, backward: 2 }),
};

test('settings have the defaults, in the order of the table, and nothing that is not in use', () => {
  const settled = settle(TABLE, { order: 'backward', margin: 0, marks: 4, seed: null, other: 1 });
  expect(Object.entries(settled)).toEqual([
    ['marks', 4],
    ['rounds', 50],
    ['seed', 1],
    ['order', 'backward'],
  ]);
});

test.each([
  [{}, 'the number of marks must be a whole number from 2 to 9, not undefined'],
  [{ marks: '4' }, 'the number of marks must be a whole number from 2 to 9, not the string "4"'],
  // A result writes "no limit" as null, so it must not pass for the default.
  [{ marks: 4, rounds: null }, 'the number of rounds must be a whole number of at least 1, not null'],
  [{ marks: 4, margin: NaN }, 'the margin must be from 0 to 1, not NaN'],
  [{ marks: 4, order: 'toString' }, 'the order must be one of forward, backward, not "toString"'],
])('%j is refused', (given, message) => {
  expect(() => settle(TABLE, given)).toThrow(message);
});

test('a number may be given as text only where the option says so', () => {
  expect(TABLE.margin.orText().read('0.5')).toBe(0.5);
  expect(TABLE.margin.orText().check('0')).toBe(0);
  expect(() => TABLE.margin.orText().read(' ')).toThrow('not the string " "');
  expect(() => TABLE.margin.orText().read('half')).toThrow('not the string "half"');
  expect(() => TABLE.margin.read('0.5')).toThrow('not the string "0.5"');
});

test('settings can be given as options again', () => {
  const given = fc.record(
    {
      marks: fc.integer({ min: 2, max: 9 }),
      rounds: fc.integer({ min: 1 }),
      margin: fc.constantFrom(0, 0.5, 1),
      order: fc.constantFrom('forward', 'backward'),
    },
    { requiredKeys: ['marks'] },
  );
  fc.assert(
    fc.property(given, (options) => {
      const settled = settle(TABLE, options);
      expect({ margin: 0, ...settled }).toMatchObject({ ...options });
      expect(settle(TABLE, JSON.parse(JSON.stringify(settled)))).toEqual(settled);
    }),
  );
});

test("a table's names and aliases are read, and any other key is reported", () => {
  const warnings = new Warnings();
  const given = { turns: 3, signal: 'kept', mark: 4 };
  const read = namedOptions('f', given, { ...TABLE, ...typedElsewhere('signal') }, warnings);
  expect(read).toEqual({ rounds: 3, signal: 'kept' });
  expect(warnings.list).toEqual(['f has no option "mark", and ignores it. The nearest is "marks".']);
});

test.each([
  [{ noVerify: true }, { verify: false }],
  [{ '--no-verify': true }, { verify: false }],
  [{ noVerify: false }, {}],
  [{ 'max-frames': 5 }, { maxFrames: 5 }],
])('a key may be spelt as its flag: %j', (given, meant) => {
  const warnings = new Warnings();
  const table = { verify: option.switch(), maxFrames: option.integer('the frames', 1) };
  expect([namedOptions('f', given, table, warnings), warnings.list]).toEqual([meant, []]);
});

test('a listener or a signal may be false, and is otherwise refused before the work if it is none', () => {
  const table = { ...LIMITS, signal: SIGNAL };
  expect(settle(table, { onProgress: false, signal: null })).toEqual({});
  expect(() => settle(table, { onProgress: true })).toThrow('onProgress must be a function, not');
  expect(() => settle(table, { signal: new AbortController() })).toThrow("such as a controller's `signal`");
});
