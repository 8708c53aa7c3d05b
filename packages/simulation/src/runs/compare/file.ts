/** A comparison, as it is returned and stored. */
import { InputError } from '@golomb-codes/core';
import { z } from 'zod';
import { resultFrom } from '../../results/file.js';
import {
  differencesBetween,
  requireSameRun,
  type RunHeader,
  type SimulationResult,
} from '../../results/result.js';
import { resultSchema } from '../../results/schema.js';
import { readJsonFile } from '../../results/store.js';
import type { Goal } from '../crossing-search.js';
import type { ComparisonRow } from './rows.js';
import type { ThresholdSearch } from './search.js';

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

const count = z.int().nonnegative();
const known = z.number().nullable();
const structure = { girth: known, cycles: known, lightest: known, limit: known };
const crossing = <T>(type: T): Record<'ebn0' | 'low' | 'high' | 'standardError', T> => ({
  ebn0: type,
  low: type,
  high: type,
  standardError: type,
});

const schema = z.strictObject({
  format: z.literal(COMPARISON_FORMAT.format),
  version: z.literal(COMPARISON_FORMAT.version),
  fer: z.number().positive(),
  goal: z.strictObject({ errors: count, precision: z.number().positive().nullable(), start: z.number() }),
  method: z.string(),
  baseline: count,
  complete: z.boolean(),
  warnings: z.array(z.string()).optional(),
  rows: z.array(
    z.strictObject({
      code: z.string(),
      label: z.string().optional(),
      hash: z.string(),
      n: count,
      k: count,
      transmitted: count,
      rate: z.number(),
      ...structure,
      ...crossing(known),
      gapToLimit: known,
      difference: known,
      differenceLow: known,
      differenceHigh: known,
      failure: z.string().optional(),
    }),
  ),
  searches: z.array(
    z.strictObject({
      result: resultSchema,
      steps: z.array(z.tuple([z.number(), count, count])),
      crossing: z.strictObject(crossing(z.number())).optional(),
      failure: z.string().optional(),
      structure: z.strictObject(structure).optional(),
    }),
  ),
});

/** Reads and checks the file of `compareCodes` or `findThreshold`. */
export function readComparison(path: string): CodeComparison {
  const { data, json, refuse } = readJsonFile(path, {
    what: 'a usable comparison file',
    ...COMPARISON_FORMAT,
    schema,
  });
  if (data.baseline >= data.rows.length) throw refuse(`it has no row ${data.baseline} for its baseline`);
  const stored = json.searches as { result: object }[];
  const searches = data.searches.map((search, i) => ({
    ...search,
    result: resultFrom(search.result, stored[i].result, refuse) as SimulationResult,
  }));
  return { ...data, searches };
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
