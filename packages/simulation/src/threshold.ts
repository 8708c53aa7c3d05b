import { InputError, type Code } from '@golomb-codes/core';
import { requireInteger } from '@golomb-codes/core/internal';
import { fitCrossing, type Counts, type Crossing } from './crossing.js';
import { createEngine, type EngineOptions } from './engine.js';
import { createExperiment, requireLevels, type SimulationSettings } from './experiment.js';
import { hostSignal } from './host-signal.js';
import { runPoint } from './monte-carlo.js';
import { Recorder } from './results/recorder.js';
import { headerOf, type SimulationResult } from './results/result.js';
import { stopRule } from './tally.js';

interface SearchOptions {
  /** The frame error rate to reach, at most 0.2. Default: 10⁻³. */
  fer?: number;
  /** The least number of errors to collect at the crossing. Default: 100. */
  errors?: number;
  /** Goes on until both ends of the interval are within this many dB of the estimate. */
  precision?: number;
  /** The Eb/N0 at which the search begins. Default: 2 dB. */
  start?: number;
  /** Hears an estimate of the share that is done, from 0 to 1. */
  onProgress?(fraction: number): void;
}

export interface ThresholdOptions
  extends SearchOptions, Partial<Omit<SimulationSettings, 'channel'>>, EngineOptions {
  /** Ends the search, and rejects the promise. */
  signal?: AbortSignal;
}

/** The Eb/N0 in dB at which a code reaches a frame error rate. */
export interface Threshold {
  fer: number;
  ebn0: number;
  /** The 95% interval. */
  low: number;
  high: number;
  standardError: number;
  /** Every point that the search simulated. */
  result: SimulationResult;
}

/** Extends the counts at an Eb/N0 until they have this many frames or this many errors in all. */
export type Measure = (ebn0: number, maxFrames: number, errors: number) => Promise<Counts>;

const [LOWEST, HIGHEST] = [-20, 30];
const MAX_ROUNDS = 60;

/**
 * The FER, as a multiple of the target, at which each round measures, and the errors to collect there: a share of
 * those at the crossing, and at least enough for a slope.
 */
const PLACEMENTS = [
  { ratio: 3, share: 1 / 4, least: 40 },
  { ratio: 1, share: 1, least: 0 },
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
  throw new InputError(`the frame error rate does not cross ${target} between ${LOWEST} and ${HIGHEST} dB`);
}

/** Brackets the crossing, then measures in growing rounds: mostly at the estimate, and a little on each side. */
export async function searchCrossing(measureOnce: Measure, options: SearchOptions): Promise<Crossing> {
  const { fer: target = 1e-3, errors = 100, precision = Infinity, start = 2, onProgress } = options;
  if (!(target > 0 && target <= 0.2))
    throw new InputError(`the target FER must be above 0 and at most 0.2, not ${target}`);
  if (!(precision > 0)) throw new InputError(`the precision must be above 0 dB, not ${precision}`);
  requireInteger('the number of errors', errors, 1);
  const points = new Map<number, Counts>();
  const measure: Measure = async (ebn0, ...limits) => {
    const rounded = Number(ebn0.toFixed(3)) + 0;
    return points.set(rounded, await measureOnce(rounded, ...limits)).get(rounded)!;
  };

  let guess = { ebn0: await bracket(measure, target, start), slope: -5 };
  let wanted = 12;
  let idle = false;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    // A round that follows one with nothing to measure adds a little everywhere, which gets the search moving.
    const atLeast: number = idle ? 8 + wanted / 20 : 0;
    idle = true;
    for (const { ratio, share, least } of PLACEMENTS) {
      const offset = (p: Counts): number => Math.abs(guess.slope * (p.ebn0 - guess.ebn0) - Math.log(ratio));
      const near = [...points.values()].filter((p) => offset(p) < 0.35);
      const have = near.reduce((sum, p) => sum + p.frameErrors, 0);
      const missing = Math.ceil(Math.max(wanted * share - have, least - have, atLeast));
      if (missing <= 0) continue;
      idle = false;
      const ideal = { ebn0: guess.ebn0 + Math.log(ratio) / guess.slope, frames: 0, frameErrors: 0 };
      const point = near.find((p) => offset(p) < 0.08) ?? ideal;
      await measure(
        point.ebn0,
        point.frames + Math.ceil((missing + 2) / (target * ratio)),
        point.frameErrors + 2 * missing + 8,
      );
    }
    const crossing = fitCrossing([...points.values()], target, guess);
    const width = Math.max(crossing.high - crossing.ebn0, crossing.ebn0 - crossing.low);
    if (crossing.centralErrors >= errors && width < precision && crossing.slopeError < slopeTolerance(errors))
      return crossing;

    const forPrecision =
      width === Infinity ? wanted : 1.1 * crossing.centralErrors * (width / precision) ** 2;
    const needed = Math.max(errors, forPrecision);
    onProgress?.(Math.min(1, crossing.centralErrors / needed));
    wanted = Math.min(needed, 3 * Math.max(crossing.centralErrors, 4));
    const step = Math.max(-0.5, Math.min(crossing.ebn0 - guess.ebn0, 0.5));
    // However poor an early fit is, the crossing lies before any point that is clearly below the target.
    const below = [...points.values()].filter((p) => target * p.frames > 8 + 3 * p.frameErrors);
    guess = {
      ebn0: Math.min(guess.ebn0 + step, ...below.map((p) => p.ebn0 - 0.05)),
      slope: Math.max(-40, Math.min(crossing.slope, guess.slope / 2, -0.7)),
    };
  }
  throw new InputError(`the curve is too flat near FER ${target} for its crossing to be located`);
}

/**
 * Finds the Eb/N0 at which the frame error rate on the AWGN channel equals a target, with a 95% interval.
 * Most frames are spent at the crossing itself. A seed gives the same answer on any number of threads.
 */
export async function findThreshold(code: Code, options: ThresholdOptions = {}): Promise<Threshold> {
  const { signal = hostSignal(), fer = 1e-3 } = options;
  const experiment = createExperiment(code, options);
  requireLevels(experiment.settings.channel, { ebn0: [options.start ?? 2] });
  const engine = await createEngine(experiment, options);
  const recorder = new Recorder(headerOf(experiment, engine.identity), [], stopRule({}));
  const measure: Measure = async (ebn0, maxFrames, errors) => {
    const tally = await runPoint(engine, ebn0, recorder.tally(ebn0), {
      stop: stopRule({ errors, maxFrames }),
      signal,
    });
    signal?.throwIfAborted();
    recorder.record(ebn0, tally);
    return { ...tally, ebn0 };
  };
  try {
    const { ebn0, low, high, standardError } = await searchCrossing(measure, options);
    return {
      fer,
      ebn0,
      low,
      high,
      standardError,
      result: { ...(recorder.result() as SimulationResult), stop: null },
    };
  } finally {
    engine.close();
  }
}
