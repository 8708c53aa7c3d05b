import { InputError } from '@golomb-codes/core';
import { readTextFile, writeFileAtomic } from '@golomb-codes/core/node/internal';
import { z } from 'zod';
import {
  levelOf,
  pointOf,
  RESULT_FORMAT,
  RESULT_VERSION,
  type Level,
  type SimulationResult,
} from './result.js';

const count = z.int().nonnegative();
const limit = z.number().positive().nullable();

const pointSchema = z
  .object({
    ebn0: z.number().optional(),
    probability: z.number().optional(),
    frames: count.positive(),
    frameErrors: count,
    undetected: count,
    bitErrors: count,
    iterations: count,
    seconds: z.number().nonnegative(),
    seeds: z.array(count).min(1),
    failures: z.array(count),
  })
  .refine(
    (p) => p.undetected <= p.frameErrors && p.frameErrors <= Math.min(p.frames, p.bitErrors),
    'its counts contradict each other',
  );

const resultSchema = z.object({
  format: z.literal(RESULT_FORMAT),
  version: z.literal(RESULT_VERSION),
  software: z.string(),
  code: z.object({
    name: z.string(),
    hash: z.string(),
    n: count,
    k: count,
    checks: count,
    transmitted: count,
  }),
  settings: z.object({
    algorithm: z.enum(['sum-product', 'min-sum']),
    schedule: z.enum(['flooding', 'layered']),
    iterations: count,
    scale: z.number(),
    offset: z.number(),
    channel: z.enum(['awgn', 'bsc', 'bec']),
    source: z.enum(['zero', 'random']),
    count: z.enum(['information', 'codeword']),
    rate: z.number(),
    seed: count.nullable(),
  }),
  backend: z.enum(['reference', 'wasm', 'gpu']),
  device: z.string(),
  arithmetic: z.string(),
  noise: z.string(),
  stop: z.object({ errors: limit, maxFrames: limit, maxSeconds: limit }).nullable(),
  complete: z.boolean(),
  points: z.array(pointSchema),
});

/** Reads and checks a result file. The rates and intervals are computed again from its raw counts. */
export function readResult(path: string): SimulationResult<Level> {
  const refuse = (reason: string): InputError =>
    new InputError(`${path} is not a usable result file: ${reason}`);
  const text = readTextFile(path);
  let json: { format?: unknown; version?: unknown } | null;
  try {
    json = JSON.parse(text);
  } catch {
    throw refuse('it is not complete JSON');
  }
  if (json?.format !== RESULT_FORMAT) throw refuse(`its "format" is not "${RESULT_FORMAT}"`);
  if (Number(json.version) > RESULT_VERSION)
    throw refuse(`format version ${json.version} needs a newer release`);
  const { data, error } = resultSchema.safeParse(json);
  if (!data) throw refuse(`${error.issues[0].path.join('.')}: ${error.issues[0].message}`);

  const field = data.settings.channel === 'awgn' ? 'ebn0' : 'probability';
  const points = data.points.map((point, i) => {
    const level = point[field];
    if (level === undefined) throw refuse(`point ${i} has no ${field}`);
    return pointOf(data, level, point, point.seeds);
  });
  if (new Set(points.map(levelOf)).size < points.length) throw refuse(`two points have the same ${field}`);
  return { ...data, points };
}

/** Writes a result file atomically, with one line for each point. */
export function writeResult(path: string, { points, ...header }: SimulationResult<Level>): void {
  const fields = Object.entries(header).map(([key, value]) => `  "${key}": ${JSON.stringify(value)},\n`);
  const lines = points.map((point) => `\n    ${JSON.stringify(point)}`);
  writeFileAtomic(path, `{\n${fields.join('')}  "points": [${lines.join(',')}\n  ]\n}\n`);
}
