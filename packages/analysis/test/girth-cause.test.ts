// Core's advice on P comes from walks through the table. Here it is held against a search of the lifted graph.
import { liftQc, multiplicationTable, parseCode, range, rowSupport } from '@golomb-codes/core';
import { causeOfGirth } from '@golomb-codes/core/internal';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { girth } from '../src/index.js';

const girthAt = (table, lift) => girth(liftQc(table, lift)) ?? Infinity;
/** No short walk through the tables below has a sum as large as these. */
const LARGE = [1009, 2003];

test('the cycle is a shortest one of H, and the P that is advised is the nearest with the girth of a large one', () => {
  const row = fc.array(fc.integer({ min: -1, max: 9 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(
      fc.array(row, { minLength: 2, maxLength: 3 }),
      fc.integer({ min: 1, max: 25 }),
      (table, lift) => {
        const [large, larger] = LARGE.map((size) => girthAt(table, size));
        const cause = causeOfGirth(table, lift);
        expect(cause === null).toBe(large === Infinity || large !== larger);
        if (!cause) return;
        const length = girthAt(table, lift);
        const { cycle, terms, sum, goodGirth, goodLift } = cause;
        const h = liftQc(table, lift);
        expect([new Set(cycle.bits).size, new Set(cycle.checks).size]).toEqual([length / 2, length / 2]);
        for (const [i, check] of cycle.checks.entries())
          expect([...rowSupport(h, check)]).toEqual(
            expect.arrayContaining([cycle.bits[i], cycle.bits[(i + 1) % (length / 2)]]),
          );
        expect(terms.reduce((total, term, i) => total + (i % 2 ? term : -term), 0)).toBe(sum);
        expect([Math.abs(sum % lift), sum === 0]).toEqual([0, length === large]);
        if (sum === 0) return;
        const byDistance = range(1, 200).sort((a, b) => Math.abs(a - lift) - Math.abs(b - lift));
        expect([goodGirth, goodLift]).toEqual([
          large,
          byDistance.find((size) => girthAt(table, size) === large),
        ]);
      },
    ),
  );
});

test('without P a table gets the smallest good one, and every other P has a warning exactly if it costs girth', () => {
  const terms = (count, max) => fc.uniqueArray(fc.nat(max), { minLength: count, maxLength: count + 1 });
  fc.assert(
    fc.property(terms(2, 5), terms(3, 25), fc.integer({ min: 1, max: 60 }), (a, b, lift) => {
      const table = multiplicationTable(a, b);
      const large = girthAt(table, LARGE[1]);
      const smallest = range(1, LARGE[0]).find((size) => girthAt(table, size) === large);
      expect(parseCode(`qc:${a}:${b}`)).toMatchObject({ name: `qc:${a}:${b}:${smallest}`, warnings: [] });
      const length = girthAt(table, lift);
      expect(parseCode(`qc:${a}:${b}:${lift}`).warnings).toEqual(
        length < large ? [expect.stringContaining(`P = ${lift} gives girth ${length},`)] : [],
      );
    }),
    { numRuns: 40 },
  );
});

test('equal marks are named, and so is a P that parts them', () => {
  const [warning] = parseCode('qc:1,2,3:0,2,11,26,42,45:43').warnings;
  const [, advised] =
    /^P = 43 gives girth 4, because the marks 2 and 45 are equal modulo 43\. The nearest P with girth 8 is (\d+)\.$/.exec(
      warning,
    );
  expect(girth(parseCode(`qc:1,2,3:0,2,11,26,42,45:${advised}`))).toBe(8);
  expect(parseCode('qc:1,8,3:0,1,3:7').warnings).toEqual([
    expect.stringContaining('the multipliers 1 and 8 are equal modulo 7'),
  ]);
  expect(parseCode('qc:1,2:0,5,5:7').warnings).toEqual([
    'No P gives a girth above 4, because the mark 5 occurs twice.',
  ]);
  expect(() => parseCode('qc:1,2:0,5,5')).toThrow(/give P, since the mark 5 occurs twice/);
  expect(() => parseCode('qc:1,2:0,5')).toThrow(/give P, since every large P/);
});

test('a table too large to be searched still has its equal marks named', () => {
  const marks = range(0, 1000).map((i) => i * i * i);
  expect(parseCode(`qc:1,2,4:${marks}:999`).warnings).toEqual([
    expect.stringMatching(/^P = 999 gives girth 4, because the marks \d+ and \d+ are equal/),
  ]);
});

test('a repeated distance closes a 6-cycle at every P', () => {
  expect(causeOfGirth(multiplicationTable([1, 2, 3], [0, 1, 2, 6]), 101)).toMatchObject({
    sum: 0,
    terms: { length: 6 },
  });
});

test.each(['peg:1008:504:3', 'peg:1008:504:3:2', 'peg:1008:504:3:3'])('%s has girth 8', (name) =>
  expect(girth(parseCode(name))).toBe(8),
);
