/** The work on one code of a comparison. It can be stored at any moment, and goes on from there to the same counts. */
import { InputError } from '@golomb-codes/core';
import { Run } from '@golomb-codes/core/internal';
import { Recorder } from '../../results/recorder.js';
import { headerOf, type SimulationResult } from '../../results/result.js';
import { stopRule } from '../../results/tally.js';
import { onThreads } from '../../workers/index.js';
import { NoCrossingError, searchCrossing, type Goal, type Measure } from '../crossing-search.js';
import type { Engine } from '../engine.js';
import type { Experiment } from '../experiment.js';
import { limitWarnings } from '../limit-check.js';
import { runPoint } from '../monte-carlo.js';
import { hasEnded, type ThresholdSearch } from './state.js';
import type { Structure } from './structure.js';

export interface SearchRun {
  goal: Goal;
  earlier?: ThresholdSearch;
  /** Whether the structure is wanted. */
  describes: boolean;
  threads: number;
  signal?: AbortSignal;
  /** Hears the state about ten times a second, and at the end however that comes. */
  onState(search: ThresholdSearch, share: number, stage: string): void;
}

async function structureOf(
  { code, settings, k, kIsLowerBound }: Experiment,
  { goal, threads, signal }: SearchRun,
): Promise<Structure> {
  const hasLimit =
    settings.channel === 'awgn' && (settings.modulation ?? 'qpsk') === 'qpsk' && !kIsLowerBound;
  const workers = onThreads('structure', code, threads);
  const request = { k, fer: goal.fer, errors: goal.errors, rate: hasLimit ? settings.rate : undefined };
  return workers.run('describe', request, signal).finally(workers.close);
}

/** Runs a search to its end, or until the signal fires. */
export async function runSearch(engine: Engine, given: SearchRun): Promise<void> {
  const { goal, earlier, describes, signal, onState } = given;
  const { experiment } = engine;
  const recorder = new Recorder(headerOf(experiment, engine.identity), [], stopRule({}));
  if (earlier) recorder.resume('the search to resume', earlier.result);
  recorder.warnings = earlier?.result.warnings ?? [];
  const { result: _, ...known } = earlier ?? { result: undefined, steps: [] };
  const state: Omit<ThresholdSearch, 'result'> = { ...known, steps: [...known.steps] };
  // One point can take minutes, so its batches repeat the search's last estimate of the share.
  let share = 0;
  function tell(fraction: number, stage: string): void {
    share = fraction;
    const complete = (state.crossing ?? state.failure) !== undefined;
    const result = { ...(recorder.result() as SimulationResult), stop: null, complete };
    onState({ result, ...state, steps: [...state.steps] }, share, stage);
  }
  const run = new Run({ signal, onProgress: tell });

  let step = 0;
  const measure: Measure = async (ebn0, maxFrames, errors) => {
    if (step === state.steps.length) {
      const { frames, frameErrors } = await runPoint(engine, ebn0, recorder.tally(ebn0), {
        stop: stopRule({ errors, maxFrames }),
        signal,
        onBatch(tally) {
          recorder.record(ebn0, tally);
          if (run.isReportDue()) run.report(share, `measuring at ${ebn0} dB`);
        },
      });
      run.signal?.throwIfAborted();
      state.steps.push([ebn0, frames, frameErrors]);
    }
    const [level, frames, frameErrors] = state.steps[step++];
    if (level !== ebn0)
      throw new InputError(
        `the stored search for ${experiment.code.name} took other steps, so it cannot be continued`,
      );
    return { ebn0, frames, frameErrors };
  };

  async function locate(): Promise<void> {
    try {
      const { ebn0, low, high, standardError } = await searchCrossing(measure, goal, run);
      const nearby = recorder.result().points.filter((point) => point.fer <= 4 * goal.fer);
      recorder.warnings = limitWarnings(experiment, { ...recorder.result(), points: nearby }).slice(-1);
      state.crossing = { ebn0, low, high, standardError };
    } catch (error) {
      if (!(error instanceof NoCrossingError)) throw error;
      state.failure = error.message;
    }
  }

  try {
    if (!earlier || !hasEnded(earlier)) await locate();
    if (describes) state.structure ??= await structureOf(experiment, given);
    share = 1;
  } catch (error) {
    if (!(run.signal?.aborted && error === run.signal.reason)) throw error;
  } finally {
    tell(share, `locating FER ${goal.fer}`);
  }
}
