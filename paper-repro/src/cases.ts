/** Small tools on sequences, for the cases in which theorems are tried. */
import { isBhSequence, range } from '@golomb-codes/core';

/** Every B_h sequence that starts at 0, has this many marks and is at most this long. With h = 1, every set. */
export function allSequences(h: number, marks: number, maxLength: number): number[][] {
  let sequences = [[0]];
  while (sequences[0].length < marks) {
    sequences = sequences
      .flatMap((start) => range(start[start.length - 1] + 1, maxLength + 1).map((mark) => [...start, mark]))
      .filter((sequence) => h === 1 || isBhSequence(sequence, h));
  }
  return sequences;
}

export const lengthOf = (sequence: readonly number[]): number => sequence[sequence.length - 1] - sequence[0];

/** The short form of the multiplication-table code. */
export const qcName = (a: readonly number[], b: readonly number[], lift: number): string =>
  `qc:${a}:${b}:${lift}`;

/** C(s, 2) */
export const pairsOf = (s: number): number => (s * (s - 1)) / 2;

/** A closed tour as it reads from each start, in both directions. */
export const readingsOf = (tour: readonly number[]): number[][] =>
  [tour, [...tour].reverse()].flatMap((order) =>
    order.map((_, i) => [...order.slice(i), ...order.slice(0, i)]),
  );
