/** A comparison, as it is returned and stored, and whether it may be continued. */
import { InputError } from '@golomb-codes/core';
import { differencesBetween, requireSameRun, type RunHeader } from '../../results/result.js';
import type { Goal } from '../crossing-search.js';
import type { ComparisonRow } from './rows.js';
import type { ThresholdSearch } from './state.js';

export const COMPARISON_FORMAT = { format: 'golomb-codes/comparison', version: 1 } as const;

/** The outcome of `compareCodes`. A comparison file holds exactly this, as JSON. */
export interface CodeComparison {
  /** Marks a file as a comparison. */
  format: 'golomb-codes/comparison';
  /** Of the file's format. */
  version: 1;
  /** The frame error rate at which the codes are compared. */
  fer: number;
  /** The other options of the search. A precision of null is any. */
  goal: { errors: number; precision: number | null; start: number };
  /** The decoder and the link, in words. It is empty before the first counts. */
  method: string;
  /** The place of the baseline among the rows. */
  baseline: number;
  /** False if the run was interrupted. */
  complete: boolean;
  /** What the user should know before relying on the table. It is absent if there is nothing. */
  warnings?: string[];
  /** One for each code, in the order given. */
  rows: ComparisonRow[];
  /** The counts behind the rows, and those of any code that an earlier run into the same file had. */
  searches: ThresholdSearch[];
}

export const goalOf = ({ fer, goal }: CodeComparison): Goal => ({
  fer,
  ...goal,
  precision: goal.precision ?? Infinity,
});

/** The goal of some searches, and what each of them simulates. */
export interface Identity {
  goal: Goal;
  headers: readonly RunHeader[];
}

/** Refuses stored searches unless a fresh run would repeat them. Those of other codes must have the same settings. */
export function requireSameComparison(path: string, stored: Identity, asked: Identity): void {
  const shown = (value: number): number | string => (value === Infinity ? 'any' : value);
  const differences = (Object.keys(asked.goal) as (keyof Goal)[])
    .filter((key) => stored.goal[key] !== asked.goal[key])
    .map((key) => `${key} ${shown(stored.goal[key])} against ${shown(asked.goal[key])}`);
  const [first] = asked.headers;
  if (stored.headers.length > 0)
    differences.push(
      ...differencesBetween({ ...stored.headers[0], code: first.code }, first, [
        'rate',
        'backend',
        'arithmetic',
        'noise',
      ]),
    );
  if (differences.length > 0)
    throw new InputError(`${path} holds a different run (${differences.join('; ')}), so it is left as it is`);
  for (const header of asked.headers) {
    const same = stored.headers.find(({ code }) => code.hash === header.code.hash);
    if (same) requireSameRun(path, same, header);
  }
}
