import { range } from './arithmetic.js';
import { dot, eliminate } from './matrix/elimination.js';
import { requireBits, rowParity, type SparseMatrix } from './matrix/sparse.js';

/** A systematic encoder: message bit i appears unchanged at `informationPositions[i]`. */
export interface Encoder {
  readonly k: number;
  readonly informationPositions: readonly number[];
  /** The codeword, one bit for each column of H, that carries these k message bits. */
  encode(message: ArrayLike<number>): Uint8Array;
}

/**
 * A systematic encoder for the null space of any H, rank deficient or not. When the last n − k columns of a
 * full-rank H are independent and close to triangular, as in the standards, the message comes first.
 */
export function systematicEncoder(h: SparseMatrix): Encoder {
  const { rows, pivots, gap, gapPivots } = eliminate(h);
  const parity = new Set([...pivots, ...gapPivots.map(({ column }) => column)]);
  const informationPositions = range(0, h.columns).filter((column) => !parity.has(column));
  const k = informationPositions.length;

  function substitute(word: Uint8Array): void {
    for (let i = 0; i < rows.length; i++) word[pivots[i]] ^= rowParity(h, rows[i], word);
  }

  function encode(message: ArrayLike<number>): Uint8Array {
    requireBits('the message', message, k);
    const word = new Uint8Array(h.columns);
    for (let i = 0; i < k; i++) word[informationPositions[i]] = message[i];
    substitute(word);
    if (gapPivots.length === 0) return word;
    // Only the gap rows can be unsatisfied now. The gap pivots cancel their syndrome.
    const unsatisfied = new Int32Array(Math.ceil(gap.length / 32));
    gap.forEach((r, i) => (unsatisfied[i >>> 5] |= rowParity(h, r, word) << i));
    for (const { column, combination } of gapPivots) word[column] = dot(combination, unsatisfied);
    substitute(word);
    return word;
  }

  return { k, informationPositions, encode };
}
