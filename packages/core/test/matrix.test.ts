import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as core from '../src/index.js';
import { exponentMatrices, tables } from './arbitraries.js';

const { fromDense, fromRows, liftQc, range, rank, toDense } = core;

/** Plain Gaussian elimination on big integers. */
function denseRank(h) {
  const basis = [];
  for (const support of core.toRows(h)) {
    let row = support.reduce((bits, column) => bits | (1n << BigInt(column)), 0n);
    for (const vector of basis) if ((row ^ vector) < row) row ^= vector;
    if (row) basis.push(row);
  }
  return basis.length;
}

describe('sparse matrices', () => {
  test('survive the dense form and two transpositions', () => {
    fc.assert(
      fc.property(tables(), (table) => {
        const h = fromDense(table);
        expect(toDense(h)).toEqual(table);
        expect(toDense(core.transpose(h))).toEqual(table[0].map((_, c) => table.map((row) => row[c])));
      }),
    );
  });

  test.each([
    [() => fromRows([[0, 3]], 3), /row 0 must be a whole number from 0 to 2, not 3/],
    [() => fromRows([[1, 0, 1]], 3), /row 0 lists column 1 twice/],
    [() => fromDense([[1, 2]]), /entry \(0, 1\) is 2/],
    [() => fromDense([[1, 0], [1]]), /row 1 has 1 entries/],
    [() => core.syndrome(fromDense([[1, 1]]), [1]), /1 bits, not 2/],
    [() => liftQc([[0, 1]], 1e9), /from 1 to 1000000, not 2000000000/],
    [() => liftQc([[0, -2]], 5), /exponent \(0, 1\)/],
  ])('refuse bad input: %#', (build, message) => expect(build).toThrow(message));
});

describe('lifting', () => {
  test("puts row r's one in column r + e, and nothing in a zero block", () => {
    expect(core.toRows(liftQc([[1, -1, 5]], 3))).toEqual([
      [1, 8],
      [2, 6],
      [0, 7],
    ]);
  });

  test('is undone by exponentsOf', () => {
    fc.assert(
      fc.property(exponentMatrices, ({ exponents, lift }) => {
        const h = liftQc(exponents, lift);
        const found = core.exponentsOf(h);
        expect(found.lift).toBeGreaterThanOrEqual(lift);
        expect(core.circulantSize(h)).toBeGreaterThanOrEqual(found.lift);
        expect(liftQc(found.exponents, found.lift)).toEqual(h);
      }),
    );
  });
});

describe('rank', () => {
  test('gives 2^k codewords, by brute force', () => {
    fc.assert(
      fc.property(tables(7, 9), (table) => {
        const h = fromDense(table);
        const words = range(0, 2 ** h.columns).map((word) => range(0, h.columns).map((i) => (word >> i) & 1));
        expect(words.filter((word) => core.isCodeword(h, word))).toHaveLength(2 ** core.dimension(h));
      }),
    );
  });

  test('agrees with dense elimination when the gap spans several words', () => {
    fc.assert(
      fc.property(tables(110, 130), (table) => {
        const h = fromDense([...table, ...table.slice(0, 5)]);
        expect(rank(h)).toBe(denseRank(h));
      }),
      { numRuns: 40 },
    );
  });

  test.each([
    ['qc:1,2,3:0,2,11,26,42,45:137', 413],
    ['qc:1,2,3:0,2,11,26,42,45:181', 545],
    ['qc:1,2,3:0,1,8,12,14,17:200', 604],
    ['qc:1,2,3:0,1,8,12,14,50:200', 604],
    ['qc:1,5,25:1,2,4,8,16:31', 64],
  ])('%s has dimension %i', (name, k) => expect(core.dimension(core.parseCode(name).h)).toBe(k));
});

describe('the systematic encoder', () => {
  test('gives codewords that show the message, for any H', () => {
    fc.assert(
      fc.property(tables(70, 90), fc.infiniteStream(fc.nat(1)), (table, bits) => {
        const h = fromDense(table);
        const { k, informationPositions, encode } = core.systematicEncoder(h);
        const message = [...bits.take(k)];
        const word = encode(message);
        expect(k).toBe(h.columns - denseRank(h));
        expect(core.isCodeword(h, word)).toBe(true);
        expect(informationPositions.map((position) => word[position])).toEqual(message);
      }),
    );
  });

  test('refuses a message of another length', () => {
    expect(() => core.systematicEncoder(fromDense([[1, 1, 1]])).encode([1])).toThrow(/1 bits, not 2/);
  });
});
