import { liftQc, multiplicationTable, range, rowSupport } from '@golomb-codes/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { girth } from '../src/index.js';
import { causeOfGirth } from '../src/internal.js';

const girthAt = (table, lift) => girth(liftQc(table, lift)) ?? Infinity;

test('the cycle is a shortest one of H, and its sum tells whether any P does better', () => {
  const row = fc.array(fc.integer({ min: -1, max: 9 }), { minLength: 4, maxLength: 4 });
  fc.assert(
    fc.property(
      fc.array(row, { minLength: 2, maxLength: 3 }),
      fc.integer({ min: 1, max: 25 }),
      (table, lift) => {
        const length = girthAt(table, lift);
        const cause = causeOfGirth(table, lift);
        expect(cause === null).toBe(length === Infinity);
        if (!cause) return;
        const { cycle, terms, sum, betterLift } = cause;
        const h = liftQc(table, lift);
        expect([new Set(cycle.bits).size, new Set(cycle.checks).size]).toEqual([length / 2, length / 2]);
        for (const [i, check] of cycle.checks.entries())
          expect([...rowSupport(h, check)]).toEqual(
            expect.arrayContaining([cycle.bits[i], cycle.bits[(i + 1) % (length / 2)]]),
          );
        expect(terms.reduce((total, term, i) => total + (i % 2 ? term : -term), 0)).toBe(sum);
        expect(Math.abs(sum % lift)).toBe(0);
        const better = range(lift + 1, lift + 2 + 5 * length).find((size) => girthAt(table, size) > length);
        expect([sum !== 0, betterLift]).toEqual([better !== undefined, better]);
      },
    ),
  );
});

test('a repeated distance closes a 6-cycle at every P', () => {
  expect(causeOfGirth(multiplicationTable([1, 2, 3], [0, 1, 2, 6]), 101)).toMatchObject({
    sum: 0,
    terms: { length: 6 },
  });
});
