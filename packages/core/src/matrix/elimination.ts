/**
 * Gaussian elimination for large sparse matrices over GF(2). Most rows are brought into triangular form
 * without any fill-in, and only the g rows of the gap are eliminated as dense bit vectors.
 */
import { unlessIndex } from '../arguments.js';
import { InputError } from '../errors.js';
import { readOptions } from '../options.js';
import { LIMITS, Run, type SearchLimits } from '../run.js';
import { eliminateGap, type Round } from './gap.js';
import { matrixOf, type MatrixOrCode, type SparseMatrix } from './sparse.js';
import { triangulate, type Triangulation } from './triangulation.js';

export interface Elimination extends Triangulation {
  rounds: Round[];
  /** The columns that the other bits of a codeword determine. There are rank(H) of them. */
  parity: number[];
}

const MAX_GAP = 16_384;
const MAX_DENSE_BITS = 2 ** 32;

// Both are remembered for as long as H lives, so that a refusal is not worked out twice either.
const triangulations = new WeakMap<SparseMatrix, Triangulation>();
const eliminations = new WeakMap<SparseMatrix, Elimination>();

/** Eliminates H once. Throws an `InputError` if the gap is too large, or when time runs out. */
export function eliminate(h: SparseMatrix, limits: SearchLimits = {}): Elimination {
  const run = new Run(limits);
  const known = eliminations.get(h);
  if (known) return known;
  const matrix = `this ${h.rows} × ${h.columns} matrix`;
  function tick(fraction = 0): void {
    if (run.goesOn(fraction, 'finding the rank')) return;
    throw new InputError(`the rank of ${matrix} was not found within ${limits.seconds} s`);
  }
  const triangle = triangulations.get(h) ?? triangulate(h, tick);
  triangulations.set(h, triangle);
  const g = triangle.gap.length;
  const limit = Math.min(MAX_GAP, Math.floor(MAX_DENSE_BITS / h.columns));
  if (g > limit)
    throw new InputError(`${matrix} leaves ${g} rows for dense elimination; the limit is ${limit}`);

  const rounds = eliminateGap(h, triangle, tick);
  const gapPivots = rounds.flatMap(({ columns, pivots }) => pivots.map(({ leading }) => columns[leading]));
  const result = { ...triangle, rounds, parity: triangle.pivots.concat(gapPivots) };
  eliminations.set(h, result);
  return result;
}

/**
 * The rank of H over GF(2). Most rows are triangulated greedily, and only the rest are eliminated densely. Throws an
 * `InputError` if more than 16,384 or 2³²/n rows are left for that, or when the time limit runs out. A random code with
 * column weight 3 and n = 64,800 leaves about a thousand.
 */
export function rank(h: MatrixOrCode, limits?: SearchLimits): number {
  const { options } = readOptions('rank', unlessIndex(limits), LIMITS);
  return eliminate(matrixOf(h, 'rank'), options).parity.length;
}

/** The dimension k = n − rank(H) of the code with parity-check matrix H. */
export function dimension(h: MatrixOrCode, limits?: SearchLimits): number {
  const matrix = matrixOf(h, 'dimension');
  return matrix.columns - rank(matrix, readOptions('dimension', unlessIndex(limits), LIMITS).options);
}
