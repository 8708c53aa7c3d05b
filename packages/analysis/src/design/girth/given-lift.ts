import type { Random } from '@golomb-codes/core/internal';
import type { Annealed } from '../annealing.js';
import { leastLift } from './smallest.js';
import { tableProspects } from './tables.js';

const FIRST_EFFORT = 1e6;
const MOST_EFFORT = 3e7;
const MOST_ROWS = 6;
const MOST_PROSPECTS = 8;

/**
 * Returns the function that sieves multiplication tables at one P, for the girths from `lowest` up. A girth that it
 * misses gets more work in the next call. It yields each table, and nothing where it may be stopped.
 */
export function sieveAt(
  rows: number,
  columns: number,
  lift: number,
  random: Random,
): (lowest: number) => Generator<Annealed | void> {
  const efforts = new Map<number, number>();
  return function* (lowest) {
    for (
      let girth = lowest;
      rows <= MOST_ROWS && girth <= 12 && lift >= leastLift({ rows, columns, girth });
      girth += 2
    ) {
      const effort = efforts.get(girth) ?? FIRST_EFFORT;
      let any = false;
      for (const prospect of tableProspects({ rows, columns, girth })(lift, true).slice(0, MOST_PROSPECTS)) {
        const { found } = yield* prospect(effort, random);
        any ||= found !== null;
        if (found) yield found;
      }
      if (any) continue;
      efforts.set(girth, Math.min(MOST_EFFORT, 2 * effort));
      return;
    }
  };
}
