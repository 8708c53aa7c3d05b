import {
  fromRows,
  InputError,
  liftQc,
  parseCode,
  range,
  toDense,
  toRows,
  transpose,
} from '@golomb-codes/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { countCycles, findCycles, girth } from '../src/index.js';
import { smallMatrices } from './small-codes.js';

/** Walks every path from every bit, so a cycle with c bits is met 2c times. */
function bruteForce(h, maxLength) {
  const [bitsOf, checksOf] = [toRows(h), toRows(transpose(h))];
  const met = Object.fromEntries(range(2, maxLength / 2 + 1).map((c) => [2 * c, 0]));
  function walk(bits, checks) {
    for (const check of checksOf[bits.at(-1)].filter((c) => !checks.includes(c))) {
      for (const bit of bitsOf[check]) {
        if (bit === bits[0] && bits.length > 1) met[2 * bits.length]++;
        if (!bits.includes(bit) && 2 * bits.length < maxLength) walk([...bits, bit], [...checks, check]);
      }
    }
  }
  for (const bit of range(0, h.columns)) walk([bit], []);
  return Object.fromEntries(Object.entries(met).map(([length, times]) => [length, times / Number(length)]));
}

test('counts, girth and lists agree with brute force, at every length', () => {
  fc.assert(
    fc.property(smallMatrices, fc.integer({ min: 2, max: 12 }), (h, half) => {
      const expected = bruteForce(h, 24);
      const lengths = Object.keys(expected).map(Number);
      expect(girth(h)).toBe(lengths.find((length) => expected[length] > 0) ?? null);
      expect(countCycles(h, 2 * half)).toEqual(
        Object.fromEntries(lengths.slice(0, half - 1).map((l) => [l, expected[l]])),
      );
      expect(findCycles(h, 2 * half, { limit: Infinity })).toHaveLength(expected[2 * half]);
    }),
    { numRuns: 300 },
  );
});

test('the published counts for P = 181', () => {
  const counts = (ruler) => Object.values(countCycles(parseCode(`qc:1,2,3:${ruler}:181`).h, 12));
  expect(counts('0,1,8,12,14,17')).toEqual([0, 0, 5249, 27512, 255572]);
  expect(counts('0,2,11,26,42,45')).toEqual([0, 0, 2715, 3982, 102989]);
});

test('a cycle that a rotation maps onto itself is counted once', () => {
  expect(
    countCycles(
      liftQc(
        [
          [0, 0],
          [0, 2],
        ],
        6,
      ),
      12,
    ),
  ).toEqual({ 4: 0, 6: 0, 8: 0, 10: 0, 12: 2 });
});

test('found cycles are cycles of H, within the given columns', () => {
  const { h } = parseCode('qc:1,2,3:0,1,4:13');
  const dense = toDense(h);
  const cycles = findCycles(h, 8, { columns: range(13, 39), limit: 1000 });
  expect(cycles).toHaveLength(13);
  for (const { bits, checks } of cycles) {
    expect([new Set(bits).size, new Set(checks).size, Math.min(...bits) >= 13]).toEqual([4, 4, true]);
    checks.forEach((check, i) =>
      expect([dense[check][bits[i]], dense[check][bits[(i + 1) % 4]]]).toEqual([1, 1]),
    );
  }
  expect(findCycles(h, 8, { limit: 2 })).toHaveLength(2);
});

test('one long cycle without symmetry', () => {
  const n = 64_800;
  expect(
    girth(
      fromRows(
        range(0, n).map((r) => [r, (r + 1) % n]),
        n + 1,
      ),
    ),
  ).toBe(2 * n);
});

test('refuses odd lengths and hopeless counts, and gives no partial count', () => {
  const { h } = parseCode('qc:1,2,3:0,2,11,26,42,45:181');
  expect(() => countCycles(h, 7)).toThrow(InputError);
  expect(() => countCycles(h, 40)).toThrow(/too many/);
  expect(() => countCycles(h, 20, { seconds: 1e-3 })).toThrow(/more than 0.001 s/);
});
