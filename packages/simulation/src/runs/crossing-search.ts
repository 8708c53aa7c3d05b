/** Where to measure next, until the crossing of a target error rate is known well enough. */
import { InputError } from '@golomb-codes/core';
import { LIMITS, option, SIGNAL, type Given, type Run, type Settled } from '@golomb-codes/core/internal';
import { fitCrossing, type Counts, type Crossing, type Line } from './crossing.js';

export const CROSSING = {
  fer: option
    .number('the target FER', 'above 0 and at most 0.2', (x) => x > 0 && x <= 0.2)
    .orText()
    .default(1e-3)
    .about('the frame error rate to reach, at most 0.2'),
  errors: option
    .integer('the number of errors', 1)
    .default(100)
    .about('the least number of frame errors at the crossing'),
  precision: option
    .number('the precision', 'above 0 dB', (x) => x > 0)
    .orText()
    .default(Infinity, 'any')
    .about('goes on until both ends of the 95% interval are within this many dB of the estimate'),
  start: option.of<number>('number').default(2).about('the Eb/N0 in dB at which the search begins'),
  signal: SIGNAL.about('ends the search, and rejects the promise'),
  onProgress: LIMITS.onProgress.about(
    'hears an estimate of the share that is done, from 0 to 1, and the stage',
  ),
};

/** What a search for a threshold aims at. */
export interface CrossingOptions extends Given<typeof CROSSING> {}

/** All that decides which frames a search decodes. */
export type Goal = Omit<Settled<typeof CROSSING>, 'signal' | 'onProgress'>;

/** The code has no threshold that can be located. */
export class NoCrossingError extends InputError {}

/** Extends the counts at an Eb/N0 until they have this many frames or this many errors in all. */
export type Measure = (ebn0: number, maxFrames: number, errors: number) => Promise<Counts>;

const LOWEST = -20;
const HIGHEST = 30;
const MAX_STEPS = 200;

/**
 * The FERs, as multiples of the target, at which the search measures, and the errors to collect there: a share of
 * those at the crossing, and at least enough for a slope.
 */
const PLACEMENTS = [
  { ratio: 3.5, share: 1 / 8, least: 24 },
  { ratio: 1, share: 1, least: 6 },
  { ratio: 1 / 2, share: 1 / 8, least: 0 },
];

/**
 * The interval's width rests on the slope, so the search goes on until that is known to this relative error. It need
 * be no better than the count at the crossing, but past 0.2 the interval starts to cover too little.
 */
const slopeTolerance = (errors: number): number => Math.max(0.16, Math.min(1 / Math.sqrt(errors), 0.2));

/** Walks in cheap steps until the target lies between two points, and returns their middle. */
async function bracket(measure: Measure, target: number, start: number): Promise<number> {
  let previous: { ebn0: number; above: boolean } | undefined;
  for (let ebn0 = start; ebn0 >= LOWEST && ebn0 <= HIGHEST;) {
    const { frames, frameErrors } = await measure(ebn0, Math.ceil(4 / target), 16);
    const above = frameErrors > target * frames;
    if (previous && previous.above !== above) return (previous.ebn0 + ebn0) / 2;
    previous = { ebn0, above };
    ebn0 += !above ? -0.5 : frameErrors > 50 * target * frames ? 0.5 : 0.25;
  }
  throw new NoCrossingError(
    `the frame error rate does not cross ${target} between ${LOWEST} and ${HIGHEST} dB`,
  );
}

/** Moves a guess towards a better one, but not far, since an early fit can be wild. */
function towards(guess: Line, better: Line, points: readonly Counts[], target: number): Line {
  const step = Math.max(-0.5, Math.min(better.ebn0 - guess.ebn0, 0.5));
  const clearlyBelow = points.filter((p) => target * p.frames > 8 + 3 * p.frameErrors);
  return {
    ebn0: Math.min(guess.ebn0 + step, ...clearlyBelow.map((p) => p.ebn0 - 0.05)),
    slope: Math.max(-40, 2 * guess.slope, Math.min(better.slope, guess.slope / 2, -0.7)),
  };
}

/** The placement that has the least of its share when the crossing is to get `wanted` errors, and what to add there. */
function nextMeasurement(
  points: readonly Counts[],
  guess: Line,
  wanted: number,
): { point: Counts; ratio: number; errors: number } {
  const candidates = PLACEMENTS.map(({ ratio, share, least }) => {
    const ebn0 = guess.ebn0 + Math.log(ratio) / guess.slope;
    const within = (offset: number): Counts[] =>
      points.filter((p) => Math.abs(guess.slope * (p.ebn0 - ebn0)) < offset);
    const have = within(0.35).reduce((sum, p) => sum + p.frameErrors, 0);
    const goal = Math.max(least, share * wanted);
    const point = within(0.08)[0] ?? { ebn0, frames: 0, frameErrors: 0 };
    return { point, ratio, errors: Math.ceil(Math.max(goal - have, goal / 4)), filled: (have + 2) / goal };
  });
  return candidates.reduce((a, b) => (b.filled < a.filled ? b : a));
}

/**
 * Brackets the crossing, then measures in growing steps: mostly at the estimate, and a little on each side. It fits
 * again after every step, so that few frames go where a stale estimate pointed.
 */
export async function searchCrossing(measureOnce: Measure, goal: Goal, run: Run): Promise<Crossing> {
  const { fer: target, errors, precision, start } = goal;
  const points = new Map<number, Counts>();
  const measure: Measure = async (ebn0, ...limits) => {
    const rounded = Number(ebn0.toFixed(3)) + 0;
    const counts = await measureOnce(rounded, ...limits);
    points.set(rounded, counts);
    return counts;
  };

  let guess: Line = { ebn0: await bracket(measure, target, start), slope: -5 };
  for await (const step of run.rounds(MAX_STEPS)) {
    const counts = [...points.values()];
    const crossing = fitCrossing(counts, target, guess);
    const { centralErrors, slopeError } = crossing;
    const width = Math.max(crossing.high - crossing.ebn0, crossing.ebn0 - crossing.low);
    if (centralErrors >= errors && width < precision && slopeError < slopeTolerance(errors)) return crossing;

    const forPrecision = width === Infinity ? 0 : 1.05 * centralErrors * (width / precision) ** 2;
    const needed = Math.max(errors, forPrecision);
    run.report(centralErrors / needed, `locating FER ${target}`);
    // Where counts are sparse, the fit can swing between two answers. Taking turns gets both measured.
    guess = towards(guess, step % 2 === 0 ? crossing.centre : crossing, counts, target);
    const next = nextMeasurement(counts, guess, Math.min(needed, 2 * centralErrors));
    await measure(
      next.point.ebn0,
      next.point.frames + Math.ceil((next.errors + 2) / (target * next.ratio)),
      next.point.frameErrors + Math.ceil(1.5 * next.errors) + 4,
    );
  }
  run.signal?.throwIfAborted();
  throw new NoCrossingError(`the curve is too flat near FER ${target} for its crossing to be located`);
}
