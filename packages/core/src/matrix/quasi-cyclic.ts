import { gcd, mod, range } from '../arithmetic.js';
import { InputError, requireInteger } from '../errors.js';
import { requireSize, rowSupport, type SparseMatrix } from './sparse.js';

/** A table of shifts. Shift e puts row r's one in column (r + e) mod P, and −1 is a zero block. */
export type ExponentMatrix = readonly (readonly number[])[];

/** The exponent matrix e(i, j) = aᵢ·bⱼ of two sequences of non-negative integers. */
export function multiplicationTable(a: readonly number[], b: readonly number[]): number[][] {
  for (const term of [...a, ...b]) requireInteger('a term of a sequence', term, 0);
  requireSize(a.length, b.length, a.length * b.length);
  return a.map((x) => b.map((y) => requireInteger(`the product ${x}·${y}`, x * y, 0)));
}

/** The matrix with a P × P circulant permutation, or a zero block, in place of each exponent. */
export function liftQc(exponents: ExponentMatrix, lift: number): SparseMatrix {
  requireInteger('the circulant size P', lift, 1);
  const width = exponents[0]?.length ?? 0;
  let blocks = 0;
  exponents.forEach((row, i) => {
    if (row.length !== width) {
      throw new InputError(`row ${i} of the exponent matrix has ${row.length} entries, not ${width}`);
    }
    blocks += row.filter((shift, j) => requireInteger(`exponent (${i}, ${j})`, shift, -1) >= 0).length;
  });
  requireSize(exponents.length * lift, width * lift, blocks * lift);
  const rowStart = new Int32Array(exponents.length * lift + 1);
  const columnIndex = new Int32Array(blocks * lift);
  let [rows, ones] = [0, 0];
  for (const shifts of exponents) {
    const used = range(0, width).filter((j) => shifts[j] >= 0);
    const reduced = shifts.map((shift) => shift % lift);
    for (let r = 0; r < lift; r++) {
      for (const j of used) columnIndex[ones++] = j * lift + ((r + reduced[j]) % lift);
      rowStart[++rows] = ones;
    }
  }
  return { rows, columns: width * lift, rowStart, columnIndex };
}

/** Whether H is unchanged when the rows and the columns of each P × P block rotate by one place. */
function isCirculant({ rows, columns, rowStart, columnIndex }: SparseMatrix, lift: number): boolean {
  const rotate = (index: number): number => (index % lift === lift - 1 ? index + 1 - lift : index + 1);
  const rotatedFrom = new Int32Array(columns).fill(-1);
  for (let r = 0; r < rows; r++) {
    const next = rotate(r);
    if (rowStart[r + 1] - rowStart[r] !== rowStart[next + 1] - rowStart[next]) return false;
    for (let e = rowStart[r]; e < rowStart[r + 1]; e++) rotatedFrom[rotate(columnIndex[e])] = r;
    for (let e = rowStart[next]; e < rowStart[next + 1]; e++)
      if (rotatedFrom[columnIndex[e]] !== r) return false;
  }
  return true;
}

/** Every P for which H consists of P × P circulants, largest first. The last one is 1. */
function circulantSizes(h: SparseMatrix): number[] {
  const side = gcd(h.rows, h.columns);
  return range(1, side + 1)
    .filter((lift) => side % lift === 0 && (lift === 1 || isCirculant(h, lift)))
    .reverse();
}

/**
 * The largest P for which H consists of P × P circulants of any weight, or 1 when it has no such symmetry.
 * It is found from the entries, so it also holds for a matrix that was read from a file.
 */
export function circulantSize(h: SparseMatrix): number {
  return circulantSizes(h)[0];
}

/**
 * The inverse of `liftQc`: the exponents of H for the largest P at which every block is zero or a circulant
 * permutation, and which `accept` allows. P = 1 describes any matrix.
 */
export function exponentsOf(
  h: SparseMatrix,
  accept: (lift: number) => boolean = () => true,
): { exponents: number[][]; lift: number } {
  const firstRows = (lift: number): Int32Array[] =>
    range(0, h.rows / lift).map((i) => rowSupport(h, i * lift));
  const permutationsOnly = (lift: number): boolean =>
    firstRows(lift).every(
      (row) => new Set(row.map((column) => Math.floor(column / lift))).size === row.length,
    );
  const lift = circulantSizes(h).find((size) => accept(size) && permutationsOnly(size)) ?? 1;
  if ((h.rows / lift) * (h.columns / lift) > 1e7) {
    throw new InputError(
      `with P = ${lift}, the exponent matrix would have ${h.rows / lift} × ${h.columns / lift} entries; ` +
        'the limit is 10 million',
    );
  }
  const exponents = firstRows(lift).map((row) => {
    const shifts = new Array<number>(h.columns / lift).fill(-1);
    for (const column of row) shifts[Math.floor(column / lift)] = mod(column, lift);
    return shifts;
  });
  return { exponents, lift };
}
