/** The file of a floor estimate. It has the header of a result file, but a format of its own, so it is never pooled with counts. */
import { z } from 'zod';
import type { RunHeader } from '../../results/result.js';
import { resultSchema, settingsSchema } from '../../results/schema.js';
import { readJsonFile } from '../../results/store.js';
import type { CrossCheck } from './checks/cross-check.js';
import { floorPointOf, type FloorPoint } from './point.js';

export const FLOOR_FORMAT = 'golomb-codes/floor';
/** Version 2 adds the lower bounds, the warnings, and the sums and doubts that go with them. */
export const FLOOR_VERSION = 2;

const VERSION_1_WARNING =
  'this floor file has estimates of version 1, which could overlook sets and be far too low without a doubt. ' +
  'Estimate them again in a new file.';

/** The outcome of `estimateFloor`. A floor file holds exactly this, as JSON. */
export interface FloorResult extends RunHeader {
  /** Tells a floor file from a result file. */
  format: 'golomb-codes/floor';
  /** The version of that format. */
  version: 1 | 2;
  /** False if the last run was interrupted, or if a point got no sample in its time. */
  complete: boolean;
  /** Absent if none was needed or asked for, and null if there was no time for it. */
  crossCheck?: CrossCheck | null;
  /** What the user should know before relying on the estimates. It is absent if there is nothing. */
  warnings?: string[];
  /** The most harmful sets, as columns of H, for a run that goes on from this one. */
  sets: number[][];
  /** One for each Eb/N0. */
  points: FloorPoint[];
}

const count = z.int().nonnegative();
const size = z.number().nonnegative();
const sums = z
  .object({
    samples: count.positive(),
    failures: count,
    weight: size,
    squares: size,
    heaviest: size,
    unknown: size,
    diffuse: size,
    saturated: size.default(0),
    unsampled: size.default(0),
    trainingSamples: count.default(0),
    trainingWeight: size.default(0),
    largest: z.array(size).default([]),
    classes: z.array(z.object({ a: count, b: count, weight: size })),
  })
  .refine(
    ({ samples, failures, weight, heaviest }) => failures <= samples && heaviest <= weight,
    'its sums contradict each other',
  );

const floorSchema = resultSchema
  .pick({
    software: true,
    code: true,
    backend: true,
    device: true,
    arithmetic: true,
    maxLlr: true,
    noise: true,
    complete: true,
    warnings: true,
  })
  .extend({
    format: z.literal(FLOOR_FORMAT),
    version: z.literal([1, FLOOR_VERSION]),
    settings: settingsSchema.strict(),
    crossCheck: z
      .object({
        ebn0: z.number(),
        frames: count,
        frameErrors: count,
        fer: size,
        ferLow: size,
        ferHigh: size,
        ratio: z.object({ low: size, high: size }).optional(),
        agrees: z.boolean(),
      })
      .nullish(),
    sets: z.array(z.array(count)),
    points: z.array(
      z.object({
        ebn0: z.number(),
        method: z.enum(['importance-sampling', 'monte-carlo']),
        lowerBound: size.nullable().default(null),
        earlierDoubts: z.array(z.string()).default([]),
        rounds: count,
        seconds: size,
        sums,
        plainFramesPerSecond: size.nullable(),
      }),
    ),
  });

/** `readFloor` for a caller who may have the file's text. */
export function parseFloor(path: string, text?: string): FloorResult {
  const { data } = readJsonFile(
    path,
    {
      what: 'a usable floor file',
      format: FLOOR_FORMAT,
      version: FLOOR_VERSION,
      schema: floorSchema,
    },
    text,
  );
  const points = data.points.map((point) => floorPointOf(point, data.crossCheck));
  const isSuperseded = data.version === 1 && points.some(({ method }) => method === 'importance-sampling');
  return { ...data, ...(isSuperseded && { warnings: [VERSION_1_WARNING] }), points };
}

/** Reads and checks a floor file. The rates, intervals and doubts are computed again from its sums. */
export function readFloor(path: string): FloorResult {
  return parseFloor(path);
}
