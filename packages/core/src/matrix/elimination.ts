/**
 * Gaussian elimination for large sparse matrices over GF(2). Most rows are brought into triangular form
 * without any fill-in, and only the g rows of the gap are eliminated as dense bit vectors, in O(g³) steps.
 */
import { range } from '../arithmetic.js';
import { InputError } from '../errors.js';
import { rowSupport, type SparseMatrix } from './sparse.js';
import { triangulate, type Triangulation } from './triangulation.js';

/** A bit that the gap determines: the sum of the gap's syndrome bits that `combination` selects. */
interface GapPivot {
  column: number;
  combination: Int32Array;
}

export interface Elimination extends Triangulation {
  gapPivots: GapPivot[];
}

const SMALL_GAP = 2048;
const MAX_GAP = 16_384;
const MAX_DENSE_BITS = 2 ** 32;

/** The inner product over GF(2) of two packed bit vectors. */
export function dot(a: Int32Array, b: Int32Array): number {
  let x = 0;
  for (let i = 0; i < a.length; i++) x ^= a[i] & b[i];
  x ^= x >>> 16;
  x ^= x >>> 8;
  x ^= x >>> 4;
  return (0x6996 >>> (x & 15)) & 1;
}

function addTo(target: Int32Array, source: Int32Array): void {
  for (let i = 0; i < target.length; i++) target[i] ^= source[i];
}

/** Prefers parity bits at the end of the word, where the standards put them, unless that is expensive. */
function chooseTriangulation(h: SparseMatrix): Triangulation {
  const atTheEnd = triangulate(h, Math.max(0, h.columns - h.rows));
  if (atTheEnd.gap.length <= SMALL_GAP) return atTheEnd;
  const anywhere = triangulate(h, 0);
  return anywhere.gap.length < atTheEnd.gap.length ? anywhere : atTheEnd;
}

/** Column c of the Schur complement: the gap's syndrome when bit c flips and the pivots follow it. */
function schurColumns(h: SparseMatrix, { rows, pivots, gap }: Triangulation): (c: number) => Int32Array {
  const words = Math.ceil(gap.length / 32);
  const bits = new Int32Array(h.columns * words);
  const column = (c: number): Int32Array => bits.subarray(c * words, (c + 1) * words);
  gap.forEach((r, i) => rowSupport(h, r).forEach((c) => (bits[c * words + (i >>> 5)] |= 1 << i)));
  for (let i = rows.length - 1; i >= 0; i--) {
    const pivot = column(pivots[i]);
    for (const c of rowSupport(h, rows[i])) if (c !== pivots[i]) addTo(column(c), pivot);
  }
  return column;
}

/** Gauss–Jordan elimination of the gap, taking pivots from the right. */
function eliminateGap(h: SparseMatrix, triangle: Triangulation): GapPivot[] {
  const g = triangle.gap.length;
  if (g === 0) return [];
  if (g > MAX_GAP || g * h.columns > MAX_DENSE_BITS) {
    throw new InputError(
      `this ${h.rows} × ${h.columns} matrix leaves ${g} rows for dense elimination; ` +
        `the limit is ${Math.min(MAX_GAP, Math.floor(MAX_DENSE_BITS / h.columns))}`,
    );
  }
  const schur = schurColumns(h, triangle);
  const taken = new Set(triangle.pivots);
  const unused = range(0, g).map((i): Int32Array => {
    const unit = new Int32Array(Math.ceil(g / 32));
    unit[i >>> 5] = 1 << i;
    return unit;
  });
  const found: GapPivot[] = [];
  for (let column = h.columns - 1; column >= 0 && unused.length > 0; column--) {
    if (taken.has(column)) continue;
    const vector = schur(column);
    const index = unused.findIndex((combination) => dot(combination, vector));
    if (index < 0) continue;
    const [combination] = unused.splice(index, 1);
    for (const other of unused.slice(index)) if (dot(other, vector)) addTo(other, combination);
    for (const other of found) if (dot(other.combination, vector)) addTo(other.combination, combination);
    found.push({ column, combination });
  }
  return found;
}

const eliminations = new WeakMap<SparseMatrix, Elimination>();

/** Eliminates H once, and remembers the result for as long as H lives. */
export function eliminate(h: SparseMatrix): Elimination {
  let result = eliminations.get(h);
  if (!result) {
    const triangle = chooseTriangulation(h);
    result = { ...triangle, gapPivots: eliminateGap(h, triangle) };
    eliminations.set(h, result);
  }
  return result;
}

/** The rank of H over GF(2). */
export function rank(h: SparseMatrix): number {
  const { pivots, gapPivots } = eliminate(h);
  return pivots.length + gapPivots.length;
}

/** The dimension k = n − rank(H) of the code with parity-check matrix H. */
export function dimension(h: SparseMatrix): number {
  return h.columns - rank(h);
}
