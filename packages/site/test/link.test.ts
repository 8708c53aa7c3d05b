import fc from 'fast-check';
import { expect, test } from 'vitest';
import { firstExperiment, MAX_ENTRANTS, TABLES } from '../src/live/experiment.js';
import { fromLink, toLink } from '../src/live/link.js';

const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('a&b=c', '1+2 3', '#%', '__proto__'));
const fieldsOf = (table, first) =>
  fc.record(Object.fromEntries(Object.keys(table).map((name) => [name, text])), {
    requiredKeys: [first],
    noNullPrototype: true,
  });

test('any experiment comes back from its link, through a real URL', () => {
  const parts = fc.record({
    code: fieldsOf(TABLES.code, 'code'),
    race: fieldsOf(TABLES.race, 'ebn0'),
    entrants: fc.array(fieldsOf(TABLES.entrant, 'code'), { maxLength: MAX_ENTRANTS }),
    frame: fieldsOf(TABLES.frame, 'ebn0'),
    repair: fieldsOf(TABLES.repair, 'code'),
  });
  fc.assert(
    fc.property(parts, fc.uint8Array(), (given, bytes) => {
      const experiment = {
        ...given,
        files: new Map(/^[^:]+$/.test(given.code.code) ? [[given.code.code, bytes]] : []),
      };
      const { hash } = new URL(`http://127.0.0.1/#${toLink(experiment).fragment}`);
      expect(fromLink(hash)).toEqual({ experiment, problems: [] });
    }),
  );
});

test('a link of version 1 keeps its meaning', () => {
  const link =
    '#v=1&code.code=h.qc&code.lift=7&race.ebn0=1:0.5:2&race.seed=3&frame.ebn0=2&frame.step=4&repair.code=lrc:0,1,3' +
    '&repair.erased=0,7&1.code=nr:64:128&1.algorithm=min-sum&2.code=wifi:648:1/2&file.h.qc=-_8';
  expect(fromLink(link)).toEqual({
    problems: [],
    experiment: {
      code: { code: 'h.qc', lift: '7' },
      race: { ebn0: '1:0.5:2', seed: '3' },
      entrants: [{ code: 'nr:64:128', algorithm: 'min-sum' }, { code: 'wifi:648:1/2' }],
      frame: { ebn0: '2', step: '4' },
      repair: { code: 'lrc:0,1,3', erased: '0,7' },
      files: new Map([['h.qc', Uint8Array.of(0xfb, 0xff)]]),
    },
  });
});

test('what a link does not mention is as on a first visit', () => {
  expect(fromLink('#code.code=ccsds:128').experiment).toEqual({
    ...firstExperiment(),
    code: { code: 'ccsds:128' },
  });
});

test.each([
  '1.damping=0.5',
  '9.code=ccsds:128',
  'race.__proto__=x',
  'race.constructor=x',
  'file.a=%%',
  'file.ccsds:128=AAAA',
  'stray',
  `code.code=${'1'.repeat(20_001)}`,
])('a field that cannot be taken is named: %#', (field) => {
  const { experiment, problems } = fromLink(field);
  expect(problems).toEqual([expect.stringContaining(`left out: ${field.split('=')[0]}.`)]);
  expect(experiment).toEqual(firstExperiment());
});

test('a newer link is not used, and a file that is too large or not in use is not in a link', () => {
  expect(fromLink('#v=2&code.code=ccsds:128')).toEqual({
    experiment: firstExperiment(),
    problems: [expect.stringMatching(/version 2/)],
  });
  const files = new Map([
    ['large', new Uint8Array(1e6)],
    ['unused', new Uint8Array(1)],
  ]);
  const { fragment, leftOut } = toLink({ ...firstExperiment(), code: { code: 'large' }, files });
  expect([fragment.includes('file.'), leftOut]).toEqual([false, ['large']]);
});
