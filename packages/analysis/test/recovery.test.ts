import { dimension, fromRows, InputError, lrcMatrix, parseCode, range, toRows } from '@golomb-codes/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  availability,
  compareFractions,
  fraction,
  girth,
  locality,
  lrcParameters,
  proveSequentialRecovery,
  repairCensus,
  repairGroups,
  repairSchedule,
  sequentialRateBound,
  shortestLrc,
} from '../src/index.js';
import { smallMatrices, stoppingSetsOf, supportsWhere } from './small-codes.js';

const { h: lrc } = parseCode('lrc:0,1,4,6:13');

test('the rate bound has the known closed forms', () => {
  for (const r of range(3, 12)) {
    expect(sequentialRateBound(r, 1)).toEqual(fraction(r, r + 1));
    expect(sequentialRateBound(r, 2)).toEqual(fraction(r, r + 2));
    expect(sequentialRateBound(r, 3)).toEqual(fraction(r * r, (r + 1) ** 2));
    expect(sequentialRateBound(r, 4)).toEqual(fraction(r * r, r * r + 2 * r + 2));
  }
  expect(sequentialRateBound(3, 5)).toMatchObject({ numerator: 27, denominator: 52 });
  expect(() => sequentialRateBound(2, 5)).toThrow(InputError);
  expect(() => sequentialRateBound(1000, 99)).toThrow(InputError);
});

test('locality, availability and repair groups', () => {
  expect([locality(lrc), availability(lrc)]).toEqual([3, 2]);
  expect(repairGroups(lrc, 0)).toEqual([
    { check: 0, sources: [13, 26, 39] },
    { check: 13, sources: [14, 30, 45] },
  ]);
  expect(availability(lrcMatrix([0, 1, 5], 5))).toBe(1);
  const unchecked = fromRows([[0, 1]], 3);
  expect([locality(unchecked), availability(unchecked)]).toEqual([null, 0]);
});

test('a schedule uses known symbols only, and leaves the largest stopping set', () => {
  fc.assert(
    fc.property(smallMatrices, fc.nat(4095), (h, mask) => {
      const erased = range(0, h.columns).filter((c) => (mask >> c) & 1);
      const { rounds, unrepaired } = repairSchedule(h, erased);
      const lost = new Set(erased);
      for (const round of rounds) {
        for (const { symbol, check, sources } of round) {
          expect([symbol, ...sources].sort((a, b) => a - b)).toEqual(toRows(h)[check]);
          expect(sources.filter((source) => lost.has(source))).toEqual([]);
        }
        for (const { symbol } of round) lost.delete(symbol);
      }
      expect(unrepaired).toEqual([...lost]);
      expect(unrepaired).toEqual(
        stoppingSetsOf(h).findLast((set) => set.every((c) => erased.includes(c))) ?? [],
      );
    }),
  );
});

test('the census and the proof agree with repairing each pattern', () => {
  fc.assert(
    fc.property(smallMatrices, fc.nat(4), fc.option(fc.nat(1), { nil: undefined }), (h, u, containing) => {
      const size = 1 + (u % h.columns);
      const patterns = supportsWhere(h, () => true).filter(
        (set) => set.length === size && set.includes(containing ?? set[0]),
      );
      const expected = { patterns: patterns.length, rounds: {}, failed: 0 };
      for (const { rounds, unrepaired } of patterns.map((pattern) => repairSchedule(h, pattern))) {
        if (unrepaired.length > 0) expected.failed++;
        else expected.rounds[rounds.length] = (expected.rounds[rounds.length] ?? 0) + 1;
      }
      expect(repairCensus(h, size, { containing })).toEqual(expect.objectContaining(expected));
      const stopping = stoppingSetsOf(h).filter(
        (set, _, [smallest]) => set.length <= Math.min(size, smallest.length),
      );
      const { recovers, failingPattern } = proveSequentialRecovery(h, size);
      expect(recovers).toBe(stopping.length === 0);
      expect(recovers ? [null] : stopping).toContainEqual(failingPattern);
    }),
  );
});

test('the default storage code repairs every pattern of up to 5 erasures in 3 rounds', () => {
  const censuses = range(1, 6).map((size) => repairCensus(lrc, size));
  expect(censuses.map(({ patterns }) => patterns)).toEqual([52, 1326, 22100, 270725, 2598960]);
  expect(censuses.map(({ failed }) => failed)).toEqual([0, 0, 0, 0, 0]);
  expect(censuses.map(({ rounds }) => Object.keys(rounds).join())).toEqual(['1', '1', '1,2', '1,2', '1,2,3']);
  expect(repairCensus(lrc, 5, { containing: 0 }).rounds).toEqual({ 1: 207435, 2: 42060, 3: 405 });
  expect(proveSequentialRecovery(lrc, 6).failingPattern).toHaveLength(6);
  expect(() => repairCensus(lrc, 20)).toThrow(InputError);
});

test('the shortest LRCs have the stated size and girth, and meet the bound when a plane exists', () => {
  const codes = range(4, 21).map((s) => shortestLrc(s, s === 11 ? { seconds: 0.01 } : {}));
  for (const { code, s, n, k, rate, bound, meetsBound } of codes) {
    const { h } = parseCode(code);
    expect([h.columns, dimension(h), girth(h)]).toEqual([n, k, 12]);
    expect(bound).toEqual(sequentialRateBound(s - 1, 5));
    expect(compareFractions(rate, bound)).toBe(meetsBound ? 0 : -1);
  }
  expect(codes.filter(({ meetsBound }) => !meetsBound).map(({ s }) => s)).toEqual([7, 11, 13, 15, 16, 19]);
  expect(codes.slice(3, 7).map(({ n, k }) => [n, k])).toEqual([
    [336, 241],
    [456, 343],
    [657, 512],
    [910, 729],
  ]);
});

test('a multiple of a planar difference set meets the bound with several components', () => {
  expect(lrcParameters([0, 2, 8, 12], 26)).toMatchObject({
    components: 2,
    meetsBound: true,
    k: dimension(lrcMatrix([0, 2, 8, 12], 26)),
  });
  expect(() => lrcParameters([0, 1, 4], 5)).toThrow(InputError);
});
