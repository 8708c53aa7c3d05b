/** Random small matrices, and the slow definitions that the analysis is compared with. */
import { fromDense, isCodeword, liftQc, range, toRows, fromRows } from '@golomb-codes/core';
import { seededRandom } from '@golomb-codes/core/internal';
import fc from 'fast-check';

const table = (rows, columns, cell) =>
  fc.array(fc.array(cell, { minLength: columns, maxLength: columns }), { minLength: rows, maxLength: rows });
const between = (min, max) => fc.integer({ min, max });

const unstructured = fc
  .tuple(between(1, 6), between(2, 10))
  .chain(([rows, columns]) => table(rows, columns, between(0, 1)))
  .map(fromDense);

const permutationBlocks = fc
  .tuple(between(2, 3), between(2, 3), between(2, 4))
  .chain(([rows, columns, lift]) =>
    table(rows, columns, between(-1, lift - 1)).map((shifts) => liftQc(shifts, lift)),
  );

/** One block row of two circulants of any weight. */
const heavyBlocks = between(2, 6).chain((lift) =>
  table(1, 2, fc.subarray(range(0, lift), { maxLength: 2 })).map(([blocks]) =>
    fromRows(
      range(0, lift).map((r) =>
        blocks.flatMap((shifts, j) => shifts.map((e) => j * lift + ((r + e) % lift))),
      ),
      2 * lift,
    ),
  ),
);

export const smallMatrices = fc.oneof(unstructured, permutationBlocks, heavyBlocks);

/** Every non-empty set of columns that each row meets an acceptable number of times, the smallest first. */
export function supportsWhere(h, accept) {
  const rows = toRows(h);
  return range(1, 2 ** h.columns)
    .map((mask) => range(0, h.columns).filter((c) => (mask >> c) & 1))
    .filter((set) => rows.every((row) => accept(row.filter((c) => set.includes(c)).length)))
    .sort((a, b) => a.length - b.length);
}

export const codewordsOf = (h) => supportsWhere(h, (times) => times % 2 === 0);
export const stoppingSetsOf = (h) => supportsWhere(h, (times) => times !== 1);

/** A random matrix with these column and row weights, less the few edges that fall twice. */
export function randomRegular(columnWeight, rowWeight, n) {
  const random = seededRandom(1);
  const sockets = range(0, n * columnWeight).map((i) => i % n);
  for (let i = sockets.length - 1; i > 0; i--) {
    const j = random.below(i + 1);
    [sockets[i], sockets[j]] = [sockets[j], sockets[i]];
  }
  const row = (r) => [...new Set(sockets.slice(r * rowWeight, (r + 1) * rowWeight))];
  return fromRows(range(0, sockets.length / rowWeight).map(row), n);
}

/** Whether these columns make a codeword. */
export const holds = (h, support) =>
  isCodeword(
    h,
    range(0, h.columns).map((c) => Number(support.includes(c))),
  );
