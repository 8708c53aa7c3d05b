/** The shape of a comparison file. */
import { z } from 'zod';
import { resultFrom } from '../../results/file.js';
import type { SimulationResult } from '../../results/result.js';
import { resultSchema } from '../../results/schema.js';
import { readJsonFile } from '../../results/store.js';
import { COMPARISON_FORMAT, type CodeComparison } from './comparison.js';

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
