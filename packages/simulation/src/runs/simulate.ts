import { InputError, type Code, type SparseMatrix } from '@golomb-codes/core';
import {
  asCode,
  esn0OverEbn0,
  inOneObject,
  option,
  progressListener,
  Run,
  settle,
  SIGNAL,
  warnOnce,
  withContext,
  type Given,
} from '@golomb-codes/core/internal';
import { platform } from '#platform';
import { NOISE_VERSION } from '../link/noise.js';
import { levelField, LEVELS, type Levels } from '../link/settings.js';
import { readWholeResult } from '../results/file.js';
import { Recorder } from '../results/recorder.js';
import {
  headerOf,
  requireResult,
  type Level,
  type ResultHeader,
  type SimulationResult,
} from '../results/result.js';
import { binomialInterval } from '../results/statistics.js';
import { withStore } from '../results/store.js';
import { fractionDone, STOP, stopRule, type StopRule, type Tally } from '../results/tally.js';
import { noFrameWarning, without } from '../results/warnings.js';
import {
  backendFor,
  createEngine,
  ENGINE,
  GPU,
  type Engine,
  type EngineOptions,
  type GpuOptions,
} from './engine.js';
import { createExperiment, requireLevels, type Experiment, type ExperimentOptions } from './experiment.js';
import { limitWarnings } from './limit-check.js';
import { runPoint } from './monte-carlo.js';
import { readRunOptions } from './options.js';
import { requireSendable, SLURM, slurmOptions, type ClusterOptions } from './slurm-options.js';

/** The state of a run. It is reported at most ten times a second, and when a point ends. */
export interface SimulationProgress<L extends Level = { ebn0: number }> {
  /** The counts so far. */
  result: SimulationResult<L>;
  /** The place in the request of the point that is being worked on. */
  index: number;
  /** Its Eb/N0 or probability. */
  level: number;
  /** Its counts. */
  tally: Tally;
  /** How close that point is to its stop, from 0 to 1. */
  fraction: number;
  /** The same in words. */
  stage: string;
}

export const SIMULATION = {
  out: option
    .of<string>('path')
    .about('a result file that is saved every second; if it exists, the run continues from it'),
  resume: option
    .of<SimulationResult<Level>>('value')
    .about('an earlier result of the same experiment to continue from, where there is no file'),
  signal: SIGNAL.about(
    'ends the run early; the promise still resolves, with the counts so far and `complete: false`',
  ),
  onProgress: progressListener<(progress: never) => void>(),
};

/** The options of `simulate`, but for the levels. */
export interface SimulationOptions<L extends Level = { ebn0: number }>
  extends
    ExperimentOptions,
    Partial<StopRule>,
    EngineOptions,
    GpuOptions,
    ClusterOptions,
    Given<typeof SIMULATION> {
  /** The stop rule as a result has it, with null for no limit. A key at the top level prevails over the same key here. */
  stop?: Partial<SimulationResult['stop']>;
  /** Hears the counts as they grow. */
  onProgress?(progress: SimulationProgress<L>): void;
}

type Request = SimulationOptions<Level> & { ebn0?: Levels; esn0?: Levels; probability?: Levels };

export const ESN0 = {
  esn0: option.of<Levels>('levels').about('the values of Es/N0 in dB, in place of `ebn0`'),
};

const OPTIONS = { ...LEVELS, ...ESN0, ...STOP, ...ENGINE, ...GPU, ...SIMULATION, ...SLURM };
const SAVE_SECONDS = 1;
const PATIENCE_SECONDS = 60;
/** A longer set-up, as for the rank of a large code, is charged to the first point's time limit, up to half of that. */
const FREE_SET_UP_SECONDS = 0.5;

/** Returns the function that speaks up, ever more rarely, about a point that has no errors and nothing else to stop it. */
function endlessNotice(stop: StopRule, unit: string): (level: number, tally: Tally) => void {
  const due = new Map<number, number>();
  return (level, { frames, frameErrors, seconds }) => {
    if (frameErrors > 0 || Math.min(stop.maxFrames, stop.maxSeconds) < Infinity) return;
    if (seconds < (due.get(level) ?? PATIENCE_SECONDS)) return;
    due.set(level, 5 * seconds);
    warnOnce(
      `no error in ${frames} frames at ${level}${unit}, so the FER is below ${binomialInterval(0, frames).high.toExponential(1)} ` +
        '(95%). The point goes on until it has its errors: --max-frames or --max-seconds would end it, and ' +
        '`golomb floor` estimates rates that are out of reach.',
    );
  };
}

const unitOf = ({ header }: Recorder): string => (levelField(header.settings) === 'ebn0' ? ' dB' : '');

/** A run keeps its points by Eb/N0, however they were given. */
function levelsOf({ settings }: Experiment, options: Request): number[] {
  const { esn0, ebn0, probability } = options;
  if (esn0 === undefined) return requireLevels(settings, options);
  if (levelField(settings) !== 'ebn0') throw new InputError(`the ${settings.channel} channel has no Es/N0`);
  if ((ebn0 ?? probability) !== undefined)
    throw new InputError('give the levels as Es/N0 or in another way, and not both');
  const typed = withContext('Es/N0 is given like Eb/N0', () => requireLevels(settings, { ebn0: esn0 }));
  return requireLevels(settings, { ebn0: typed.map((level) => level - esn0OverEbn0(settings)) });
}

/** A run that was begun without a tie margin goes on so, to the counts that it would have had. */
function asBegun(experiment: Experiment, options: Request, begun?: ResultHeader): Experiment {
  const gainedMargin = begun && !begun.settings.tieMargin && experiment.settings.tieMargin;
  if (!gainedMargin || options.tieMargin !== undefined) return experiment;
  return createExperiment(experiment.code, { ...options, tieMargin: 0 });
}

/** Takes the counts of a point as they grow. `last` says that no more may follow. */
type OnCounts = (level: number, tally: Tally, last?: boolean) => void;

/** Returns the function that records counts, and now and then reports and saves them. */
function reporter(recorder: Recorder, run: Run, save: () => void): OnCounts {
  const { levels, stop } = recorder;
  const notice = endlessNotice(stop, unitOf(recorder));
  let saved = -Infinity;
  return (level, tally, last = false) => {
    recorder.record(level, tally);
    notice(level, tally);
    if (run.isReportDue() || last) {
      const index = levels.indexOf(level);
      const counts = `${tally.frameErrors} errors in ${tally.frames.toLocaleString('en')} frames`;
      const where = recorder.givesEsn0 ? `Eb/N0 ${level.toFixed(3)}` : level;
      const stage = `point ${index + 1} of ${levels.length}, ${where}${unitOf(recorder)}: ${counts}`;
      run.report(fractionDone(tally, stop), stage, { result: recorder.result(), index, level, tally });
    }
    if (last || run.elapsed - saved > SAVE_SECONDS) {
      save();
      saved = run.elapsed;
    }
  };
}

/** Runs the recorder's open points on this machine, one after another. */
async function runHere(engine: Engine, recorder: Recorder, run: Run, record: OnCounts): Promise<void> {
  const { stop } = recorder;
  const { signal } = run;
  let setUp = Math.max(run.elapsed - FREE_SET_UP_SECONDS, 0);
  for (const level of recorder.open()) {
    let tally = recorder.tally(level);
    if (stop.maxSeconds < Infinity)
      tally = { ...tally, seconds: tally.seconds + Math.min(setUp, stop.maxSeconds / 2) };
    setUp = 0;
    const onBatch = (next: Tally): void => {
      tally = next;
      record(level, tally);
    };
    // What was counted is saved even when the device fails.
    await runPoint(engine, level, tally, { stop, signal, onBatch }).finally(() => record(level, tally, true));
    if (signal?.aborted) return;
    const where = `${level}${unitOf(recorder)}`;
    if (tally.frames === 0) recorder.warnings.push(noFrameWarning(where, stop.maxSeconds));
  }
}

/**
 * Measures frame and bit error rates by Monte Carlo simulation, at each Eb/N0 in dB or, on the `bsc` and `bec`
 * channels, at each probability. A seed gives the same counts on any number of threads or machines.
 */
export function simulate(
  code: Code | SparseMatrix,
  options: SimulationOptions & { ebn0: Levels },
): Promise<SimulationResult>;
/** The same at each Es/N0 = R·m·Eb/N0, for symbols of m bits. The points give both. */
export function simulate(
  code: Code | SparseMatrix,
  options: SimulationOptions & { esn0: Levels },
): Promise<SimulationResult>;
/** The same at each probability. */
export function simulate(
  code: Code | SparseMatrix,
  options: SimulationOptions<{ probability: number }> & { probability: Levels },
): Promise<SimulationResult<{ probability: number }>>;
/** The same where the kind of level is known only at run time. */
export function simulate(
  code: Code | SparseMatrix,
  options: SimulationOptions<Level> & { ebn0?: Levels; esn0?: Levels; probability?: Levels },
): Promise<SimulationResult<Level>>;
export async function simulate(
  source: Code | SparseMatrix,
  given: Request,
): Promise<SimulationResult<Level>> {
  const started = performance.now();
  const code = asCode(source, 'simulate');
  const { options, warnings } = readRunOptions('simulate', given, OPTIONS, code);
  const { out, resume, signal, onProgress } = settle(SIMULATION, options);
  const { threads, gpuApi } = options;
  const run = new Run({ signal, onProgress: inOneObject(onProgress), started });
  const stop = stopRule(options);
  const slurm = slurmOptions(options, warnings);
  const asked = createExperiment(code, options);
  const levels = levelsOf(asked, options);
  if (slurm) requireSendable(asked, options);
  if (resume !== undefined && (out !== undefined || slurm))
    throw new InputError(
      'resume is for a run without a file and without Slurm; with out, the file is continued',
    );
  if (resume !== undefined) requireResult('resume', resume);
  const cluster = slurm && (await platform.cluster());

  return withStore(out, readWholeResult, async ({ earlier = resume, save }) => {
    const begun = earlier ?? (out === undefined ? undefined : cluster?.plannedHeader(out));
    const wanted = asBegun(asked, options, begun);
    // A run that was begun on the host's noise keeps it, even on a GPU.
    if (earlier?.noise === NOISE_VERSION) wanted.deviceNoise = false;
    const engine = await createEngine(wanted, { backend: backendFor(options, earlier), threads, gpuApi });
    try {
      const { experiment, identity } = engine;
      const recorder = new Recorder(headerOf(experiment, identity), levels, stop);
      recorder.givesEsn0 = options.esn0 !== undefined;
      if (earlier) recorder.resume(out ?? 'the result to resume', earlier);
      // The counts of an earlier run stay, and so does what was said of them.
      recorder.warnings = [...new Set([...without(earlier?.warnings ?? [], 'noFrame'), ...warnings.list])];
      const record = reporter(recorder, run, () => save(recorder.result()));
      if (cluster)
        await cluster.run(experiment, recorder, { ...slurm, out, threads, signal: run.signal, record });
      else await runHere(engine, recorder, run, record);

      recorder.warnings = [
        ...without(recorder.warnings, 'saturation'),
        ...limitWarnings(experiment, recorder.result()),
      ];
      recorder.warnings.forEach(warnOnce);
      save(recorder.result());
      return run.end(recorder.result());
    } finally {
      engine.workers.close();
    }
  });
}
