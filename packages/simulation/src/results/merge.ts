import { InputError } from '@golomb-codes/core';
import { describe, requireInteger } from '@golomb-codes/core/internal';
import { DEVICE_NOISE } from '@golomb-codes/decoder/internal';
import { NOISE_VERSION } from '../link/noise.js';
import { SETTINGS } from '../link/settings.js';
import { addTallies } from './tally.js';
import { readWholeResult } from './file.js';
import {
  differencesBetween,
  hasEsn0,
  levelOf,
  limitOf,
  pointOf,
  requireResult,
  RESULT_VERSION,
  withEsn0,
  type Level,
  type Point,
  type ResultHeader,
  type SimulationResult,
} from './result.js';
import { withStore } from './store.js';

const generatorsOf = ({ noise }: ResultHeader): string[] => noise.split(' and ');

/** The host's generator and a GPU's draw from one distribution, so their counts may be pooled. */
function differencesToPool(a: ResultHeader, b: ResultHeader): string[] {
  const gaussian = [a, b]
    .flatMap(generatorsOf)
    .every((name) => name === NOISE_VERSION || name === DEVICE_NOISE);
  return differencesBetween(a, b, gaussian ? ['seed', 'noise'] : ['seed']);
}

/**
 * Pools results of the same code and settings. Every run starts at frame 0 of its seed, so two runs share frames
 * exactly when they share a seed and a point, and that is refused. `names` label the results in messages.
 */
export function mergeResults<L extends Level>(
  results: readonly SimulationResult<L>[],
  names?: readonly string[],
): SimulationResult<L> {
  if (!Array.isArray(results as unknown))
    throw new InputError(`mergeResults takes a list of results, not ${describe(results)}`);
  names = Array.isArray(names) ? names : results.map((_, i) => `result ${i}`);
  requireInteger('the number of results', results.length, 1);
  const [first] = results;
  const pooled = new Map<number, Point<L>>();
  const countedBy = new Map<string, string>();
  results.forEach((result, i) => {
    const unknown = Object.keys(requireResult('mergeResults', result).settings).find(
      (key) => !(key in SETTINGS),
    );
    if (unknown !== undefined)
      throw new InputError(
        `${names[i]} has the unknown setting "${unknown}"; a newer release may have written it`,
      );
    const differences = differencesToPool(first, result);
    if (differences.length > 0) {
      throw new InputError(`${names[0]} and ${names[i]} cannot be merged: ${differences.join('; ')}`);
    }
    for (const point of result.points) {
      const level = levelOf(point);
      for (const frames of point.seeds.map((seed) => `seed ${seed} at ${level}`)) {
        if (countedBy.has(frames)) {
          throw new InputError(
            `${countedBy.get(frames)} and ${names[i]} hold the same frames (${frames}), which must not be ` +
              'counted twice; give each run a seed of its own',
          );
        }
        countedBy.set(frames, names[i]);
      }
      const earlier = pooled.get(level);
      // An index names a frame only together with its seed, so a pooled point keeps none.
      const sum = earlier && { ...addTallies(earlier, point), failures: [] };
      pooled.set(
        level,
        sum ? { ...point, ...pointOf(first, level, sum, [...earlier.seeds, ...point.seeds]) } : point,
      );
    }
  });
  const oneSeed = results.every(({ settings }) => settings.seed === first.settings.seed);
  const warnings = [...new Set(results.flatMap((result) => result.warnings ?? []))];
  const points = [...pooled.values()].sort((a, b) => levelOf(a) - levelOf(b));
  return {
    ...first,
    version: RESULT_VERSION,
    maxLlr: limitOf(first),
    noise: [...new Set(results.flatMap(generatorsOf))].sort().join(' and '),
    ...(warnings.length > 0 && { warnings }),
    settings: { ...first.settings, seed: oneSeed ? first.settings.seed : null },
    stop: null,
    complete: results.every(({ complete }) => complete),
    points: results.some((result) => hasEsn0(result.points)) ? withEsn0(first, points) : points,
  };
}

/** Whether every frame that `old` counts is among those of `merged`, as far as the counts can tell. */
function covers(merged: SimulationResult<Level>, old: SimulationResult<Level>): boolean {
  return (
    differencesToPool(merged, old).length === 0 &&
    old.points.every((point) => {
      const match = merged.points.find((other) => levelOf(other) === levelOf(point));
      return match && match.frames >= point.frames && point.seeds.every((seed) => match.seeds.includes(seed));
    })
  );
}

/** Merges result files into `out`. An existing `out` is replaced only if none of its counts would be lost. */
export async function mergeResultFiles(
  paths: readonly string[],
  out: string,
): Promise<SimulationResult<Level>> {
  return withStore(out, readWholeResult, ({ earlier, save }) => {
    const merged = mergeResults(paths.map(readWholeResult), paths);
    if (earlier && !covers(merged, earlier)) {
      throw new InputError(
        `${out} holds other counts, which would be lost; list it as an input or choose another name`,
      );
    }
    save(merged);
    return merged;
  });
}
