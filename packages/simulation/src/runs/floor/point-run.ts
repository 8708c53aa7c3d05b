/** The work on one Eb/N0, by importance sampling or by plain simulation, added to what an earlier run left. */
import type { Run } from '@golomb-codes/core/internal';
import { limitOf, type RunHeader } from '../../results/result.js';
import { emptyTally } from '../../results/tally.js';
import { saturationWarning } from '../../results/warnings.js';
import type { Experiment } from '../experiment.js';
import { limitWarnings, showsSaturation } from '../limit-check.js';
import type { AdaptiveSampler } from './adaptation/rounds.js';
import type { PlainSimulation } from './checks/cross-check.js';
import { coverageDoubts, disagreementDoubts, LEAST_EFFECTIVE, percent } from './checks/doubts.js';
import { codewordBound, lightCodewords, saturationBound } from './checks/lower-bound.js';
import { addSums, sumsOfCounts } from './estimator/sums.js';
import type { Pilot } from './pilot.js';
import { floorPointOf, type FloorPoint, type StoredPoint } from './point.js';

/** An interval can be narrow before the sets are found. So a point ends early only after the last search of the graph has had effect. */
const LEAST_ROUNDS = 16;
/** A round of plain simulation adds so many errors. */
const ERRORS_PER_ROUND = 200;

export interface PointRun {
  experiment: Experiment;
  header: RunHeader;
  ebn0: number;
  earlier?: FloorPoint;
  pilot: Pilot;
  precision: number;
  rounds: number;
  /** It begins after the pilot. */
  time: Run;
  /** Hears the point after each round, and the warning that the limit on messages makes its rate, if it does. */
  onRound(point: FloorPoint, warning?: string): void;
}

/** Whether more work on a point would be wasted. */
export function isFinished(point: FloorPoint, precision: number): boolean {
  if (point.ferHigh > (1 + precision) * point.fer) return false;
  if (point.method === 'monte-carlo') return true;
  return point.rounds >= LEAST_ROUNDS && coverageDoubts(point.sums, point.lowerBound).length === 0;
}

/**
 * Whether plain simulation should take over for the time that is left. It can miss nothing, so it does as soon as it
 * promises enough errors, and half the precision in variance.
 */
export function plainIsBetter(
  { fer, rounds, speedUp, plainFramesPerSecond }: FloorPoint,
  secondsLeft: number,
): boolean {
  const expected = fer * (plainFramesPerSecond ?? 0) * secondsLeft;
  return (
    secondsLeft < Infinity && rounds >= 4 && expected >= 2 * LEAST_EFFECTIVE && (speedUp ?? Infinity) < 2
  );
}

/** The doubts that stay with a point's samples when more are added. */
function lastingDoubts({ earlierDoubts, sums, lowerBound }: FloorPoint): string[] {
  const own = coverageDoubts(sums, lowerBound).map((doubt) => `an earlier run found that ${doubt}`);
  if (lowerBound === null) own.push('it pools samples of version 1, which could overlook sets');
  return [...new Set([...earlierDoubts, ...own])];
}

/** The fields that both methods fill in alike, after so many rounds. */
function effortOf(
  { ebn0, earlier, pilot, time }: PointRun,
  played: number,
): Omit<StoredPoint, 'method' | 'sums'> {
  return {
    ebn0,
    rounds: (earlier?.rounds ?? 0) + played,
    seconds: (earlier?.seconds ?? 0) + pilot.tally.seconds + time.elapsed,
    plainFramesPerSecond: pilot.framesPerSecond,
    lowerBound: null,
    earlierDoubts: [],
  };
}

function saturationWarningOf({ header, ebn0 }: PointRun, point: FloorPoint): string | undefined {
  const { saturationShare, effectiveFailures } = point;
  if (!showsSaturation(Math.floor(saturationShare * effectiveFailures), Math.ceil(effectiveFailures)))
    return undefined;
  const failures = `${percent(saturationShare)} of the failures`;
  return saturationWarning(`${ebn0} dB`, limitOf(header), header.code.name, failures);
}

/** Importance sampling. Returns whether plain simulation should take over. */
export async function samplePoint(run: PointRun, sampler: AdaptiveSampler): Promise<boolean> {
  const { experiment, ebn0, earlier, rounds, time } = run;
  let lowerBound = Math.max(earlier?.lowerBound ?? 0, saturationBound(experiment, limitOf(run.header), ebn0));
  let boundedAtEffort = 0;
  let played = 0;
  for await (const sums of sampler.rounds(ebn0, { played: earlier?.rounds ?? 0, rounds, time })) {
    played++;
    if (boundedAtEffort < sampler.searched) {
      boundedAtEffort = sampler.searched;
      const words = lightCodewords(experiment, sampler.catalogue);
      lowerBound = Math.max(lowerBound, codewordBound(experiment, words, ebn0));
    }
    // The first round of a resumed point knows too little to be pooled with the earlier ones.
    if (earlier && played === 1) continue;
    const stored: StoredPoint = {
      ...effortOf(run, played),
      method: 'importance-sampling',
      sums: earlier ? addSums([earlier.sums, sums]) : sums,
      lowerBound,
      earlierDoubts: earlier ? [...lastingDoubts(earlier), ...disagreementDoubts(earlier.sums, sums)] : [],
    };
    const point = floorPointOf(stored, undefined);
    run.onRound(point, saturationWarningOf(run, point));
    if (!earlier && plainIsBetter(point, time.secondsLeft)) return true;
    if (isFinished(point, run.precision)) break;
  }
  return false;
}

/** Plain simulation, in rounds of at most so many frames. */
export async function countPoint(run: PointRun, plain: PlainSimulation, frames: number): Promise<void> {
  const { ebn0, earlier, time } = run;
  let tally = earlier
    ? { ...emptyTally(), frames: earlier.samples, frameErrors: earlier.failures }
    : run.pilot.tally;
  if (tally.frames === 0) return;
  function pointAfter(played: number): FloorPoint {
    const sums = sumsOfCounts(tally.frames, tally.frameErrors);
    return floorPointOf({ ...effortOf(run, played), method: 'monte-carlo', sums }, undefined);
  }
  let point = pointAfter(0);
  for await (const round of time.rounds(run.rounds)) {
    if (isFinished(point, run.precision)) break;
    run.onRound(point);
    const stop = { errors: tally.frameErrors + ERRORS_PER_ROUND, maxFrames: tally.frames + frames, time };
    tally = await plain(ebn0, stop, tally);
    point = pointAfter(round + 1);
  }
  const [warning] = limitWarnings(run.experiment, {
    maxLlr: limitOf(run.header),
    points: [{ ...tally, ebn0 }],
  });
  run.onRound(point, warning);
}
