/** The multiplication tables of one shape and girth, at any P. */
import { multiplicationTable, range } from '@golomb-codes/core';
import type { Random } from '@golomb-codes/core/internal';
import type { Annealed } from '../annealing.js';
import { equationsOf, inverses, shortWalks, symmetricRows, type Walk } from './equations.js';
import { sift } from './sieve.js';

/** A full array of circulants, and the girth that it must have. */
export interface Shape {
  /** The block rows, which is the column weight. */
  rows: number;
  /** The block columns, which is the row weight. */
  columns: number;
  /** No cycle may be shorter. */
  girth: number;
}

export interface Attempt {
  found: Annealed | null;
  /** How near it came. Larger is nearer, and the number of columns is success. */
  reached: number;
  exhausted: boolean;
}

/** One way to look for a matrix at one P. It takes the work for each column, and yields now and then. */
export type Prospect = (effort: number, random: Random) => Generator<void, Attempt>;

/** Returns the function that lists the prospects at a P: those of the symmetric a, and if asked one of random a. */
export function tableProspects({
  rows,
  columns,
  girth,
}: Shape): (lift: number, unsymmetric: boolean) => Prospect[] {
  const walks: Walk[] = shortWalks(rows, columns, girth);
  return (lift, unsymmetric) => {
    const prospectOf = (given?: number[]): Prospect =>
      function* (effort, random) {
        const a = given ?? [0, 1, ...range(2, rows).map(() => random.below(lift))];
        const inverse = inverses(lift);
        const equations = equationsOf(walks, a, lift, inverse);
        const {
          marks: b,
          reached,
          exhausted,
        } = equations
          ? yield* sift({ equations, lift, inverse }, columns, effort, random)
          : { marks: null, reached: 0, exhausted: true };
        const exponents = b && multiplicationTable(a, b).map((row) => row.map((e) => e % lift));
        const found: Annealed | null = exponents && { family: 'table', exponents, table: { a, b } };
        return { found, reached, exhausted: exhausted && (given !== undefined || rows === 2) };
      };
    return [...symmetricRows(rows, lift).map((a) => prospectOf(a)), ...(unsymmetric ? [prospectOf()] : [])];
  };
}
