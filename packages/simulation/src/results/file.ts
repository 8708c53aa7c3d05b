import { warnOnce } from '@golomb-codes/core/internal';
import type { z } from 'zod';
import { levelField } from '../link/settings.js';
import { readJsonFile, writeJsonFile } from './store.js';
import {
  hasEsn0,
  levelOf,
  pointOf,
  requireResult,
  RESULT_FORMAT,
  RESULT_VERSION,
  withEsn0,
  type Level,
  type SimulationResult,
} from './result.js';
import { resultSchema } from './schema.js';

/** The first field of a file that reading it has dropped. */
function droppedField(stored: unknown, read: unknown): string | undefined {
  if (typeof stored !== 'object' || stored === null) return undefined;
  for (const [key, value] of Object.entries(stored)) {
    if (!Object.hasOwn(read as object, key)) return key;
    const inner = droppedField(value, (read as Record<string, unknown>)[key]);
    if (inner !== undefined) return `${key}.${inner}`;
  }
  return undefined;
}

const TIES_WARNING =
  'rounding settled ties on the BSC in favour of the word sent, so the error rates may be too low. ' +
  'A run into a new file counts them as errors.';

/** Before ties were exact, the rounding of the SIMD sum-product settled them for the all-zero word. */
function favoursZero({ settings, arithmetic }: SimulationResult<Level>): boolean {
  const { channel, source, algorithm } = settings;
  return channel === 'bsc' && source === 'zero' && algorithm === 'sum-product' && arithmetic === 'wasm-1';
}

/** A result from its checked fields, with the rates computed again. A field of `kept` that it would lose is refused. */
export function resultFrom(
  data: z.infer<typeof resultSchema>,
  kept: object,
  refuse: (reason: string) => Error,
): SimulationResult<Level> {
  const field = levelField(data.settings);
  const points = data.points.map((point, i) => {
    const level = point[field];
    if (level === undefined) throw refuse(`point ${i} has no ${field}`);
    return pointOf(data, level, point, point.seeds);
  });
  if (new Set(points.map(levelOf)).size < points.length) throw refuse(`two points have the same ${field}`);
  const result = { ...data, points: hasEsn0(data.points) ? withEsn0(data, points) : points };
  const unknown = droppedField(kept, result);
  if (unknown !== undefined)
    throw refuse(`"${unknown}" is unknown here; a newer release may have written it`);
  return result;
}

function read(path: string, whole: boolean): SimulationResult<Level> {
  const { data, json, refuse } = readJsonFile(path, {
    what: 'a usable result file',
    format: RESULT_FORMAT,
    version: RESULT_VERSION,
    schema: resultSchema,
  });
  const result = resultFrom(data, whole ? json : { settings: json.settings }, refuse);
  if (!favoursZero(result)) return result;
  warnOnce(`in ${path}, ${TIES_WARNING}`);
  return { ...result, warnings: [...new Set([...(result.warnings ?? []), TIES_WARNING])] };
}

/**
 * Reads and checks a result file. The rates and intervals are computed again from its raw counts. A setting that this
 * release does not know is refused.
 */
export function readResult(path: string): SimulationResult<Level> {
  return read(path, false);
}

/** The same for a file that is to be merged or written again, where no field at all may be lost. */
export function readWholeResult(path: string): SimulationResult<Level> {
  return read(path, true);
}

/** Writes a result file atomically, with one line for each point. */
export function writeResult(path: string, result: SimulationResult<Level>): void {
  writeJsonFile(path, requireResult('writeResult', result));
}
