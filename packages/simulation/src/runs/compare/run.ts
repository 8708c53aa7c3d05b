/** The one run behind `compareCodes` and `findThreshold`: it shares out the searches, and saves and reports them. */
import { InputError, type Code } from '@golomb-codes/core';
import {
  describe,
  option,
  Run,
  settle,
  warnOnce,
  type Given,
  type Warnings,
} from '@golomb-codes/core/internal';
import pMap from 'p-map';
import { platform } from '#platform';
import { levelField } from '../../link/settings.js';
import { headerOf, type ResultHeader } from '../../results/result.js';
import { withStore } from '../../results/store.js';
import { CROSSING, type Goal } from '../crossing-search.js';
import {
  backendFor,
  createEngine,
  threadsOf,
  type Engine,
  type EngineOptions,
  type GpuOptions,
} from '../engine.js';
import { createExperiment, requireLevels, type Experiment, type ExperimentOptions } from '../experiment.js';
import { requireSendable, slurmOptions, type ClusterOptions } from '../slurm-options.js';
import { goalOf, requireSameComparison, type CodeComparison } from './comparison.js';
import { readComparison } from './file.js';
import { runSearch } from './search.js';
import { Searches, type Layout } from './searches.js';
import type { ThresholdSearch } from './state.js';

export const STORED = {
  out: option
    .of<string>('path')
    .about('a comparison file that is saved every second; if it exists, the run continues from it'),
  resume: option
    .of<CodeComparison>('value')
    .about('an earlier comparison with the same settings, whose searches are taken over'),
};

type Options = Given<typeof CROSSING & typeof STORED> &
  ExperimentOptions &
  EngineOptions &
  GpuOptions &
  ClusterOptions;

/** With two codes under way, no thread waits while one of them is between points. */
const CODES_AT_ONCE = 2;
/** A large file is saved so rarely that saving takes no more than this share of the time. */
const SAVING = { seconds: 1, share: 0.02 };

function experimentsFor(codes: readonly Code[], options: Options, { start }: Goal): Experiment[] {
  const experiments = codes.map((code) => createExperiment(code, options));
  const { settings } = experiments[0];
  if (levelField(settings) !== 'ebn0')
    throw new InputError(`a threshold is an Eb/N0, which the ${settings.channel} channel does not have`);
  requireLevels(settings, { ebn0: [start] });
  return experiments;
}

async function withEngine<T>(
  experiment: Experiment,
  options: EngineOptions & GpuOptions,
  work: (engine: Engine) => T | Promise<T>,
): Promise<T> {
  const engine = await createEngine(experiment, options);
  try {
    return await work(engine);
  } finally {
    engine.workers.close();
  }
}

/** Returns the function that takes the state of a search, and now and then reports and saves. */
function reporter(
  searches: Searches,
  run: Run,
  save: () => void,
): (search: ThresholdSearch, share: number, stage: string) => void {
  const shares = new Map<string, number>();
  const { distinct } = searches;
  let nextSave = SAVING.seconds;
  return (search, share, stage) => {
    searches.record(search);
    shares.set(search.result.code.hash, share);
    const open = searches.open();
    const done = distinct.length - open.length;
    const underWay = open.reduce((sum, { hash }) => sum + (shares.get(hash) ?? 0), 0);
    const which =
      distinct.length > 1 ? `${done} of ${distinct.length} codes done; ${search.result.code.name}: ` : '';
    run.report((done + underWay) / distinct.length, which + stage);
    if (run.elapsed < nextSave) return;
    const began = run.elapsed;
    save();
    nextSave = run.elapsed + Math.max(SAVING.seconds, (run.elapsed - began) / SAVING.share);
  };
}

/** Runs the open searches on this machine. The first error ends them all, and is thrown once they have stopped. */
async function runHere(
  searches: Searches,
  run: Run,
  optionsFor: (experiment: Experiment) => EngineOptions & GpuOptions,
  describes: boolean,
  onState: ReturnType<typeof reporter>,
): Promise<void> {
  const stop = new AbortController();
  const { signal } = stop;
  const interrupt = (): void => stop.abort();
  const errors: unknown[] = [];
  async function work(experiment: Experiment): Promise<void> {
    if (signal.aborted || run.isOver) return;
    const options = optionsFor(experiment);
    const given = {
      goal: searches.goal,
      earlier: searches.of(experiment),
      threads: threadsOf(options),
      describes,
      signal,
      onState,
    };
    await withEngine(experiment, options, (engine) => runSearch(engine, given)).catch((error) => {
      errors.push(error);
      interrupt();
    });
  }
  const open = searches.open();
  const isOnCpu = open.every((one) => !['gpu', 'auto'].includes(String(optionsFor(one).backend)));
  run.signal?.addEventListener('abort', interrupt);
  await pMap(open, work, { concurrency: isOnCpu ? CODES_AT_ONCE : 1 }).finally(() =>
    run.signal?.removeEventListener('abort', interrupt),
  );
  if (errors.length > 0) throw errors[0];
}

export async function runComparison(
  codes: readonly Code[],
  options: Options,
  warnings: Warnings,
  layout: Layout,
): Promise<{ comparison: CodeComparison; run: Run }> {
  const { signal, onProgress, ...goal } = settle(CROSSING, options);
  const { out, resume } = settle(STORED, options);
  const { threads, gpuApi } = options;
  const run = new Run({ signal, onProgress });
  const slurm = slurmOptions(options, warnings);
  const searches = new Searches(experimentsFor(codes, options, goal), goal, layout, warnings);
  if (slurm) requireSendable(searches.distinct[0], options);
  if (resume !== undefined && !Array.isArray(resume?.searches))
    throw new InputError(`resume takes what compareCodes gives, not ${describe(resume)}`);
  const cluster = slurm && (await platform.cluster());

  const optionsFor = (experiment: Experiment): EngineOptions & GpuOptions => ({
    backend: backendFor(options, searches.of(experiment)?.result),
    threads,
    gpuApi,
  });
  const headerFor = (experiment: Experiment): Promise<ResultHeader> =>
    withEngine(experiment, optionsFor(experiment), (engine) => headerOf(engine.experiment, engine.identity));

  async function takeOver(source: string, earlier?: CodeComparison): Promise<void> {
    if (!earlier) return;
    for (const search of earlier.searches) searches.record(search);
    const begun = searches.distinct.filter((experiment, i) => i === 0 || searches.of(experiment));
    const headers = await pMap(begun, headerFor, { concurrency: 1 });
    const stored = { goal: goalOf(earlier), headers: earlier.searches.map(({ result }) => result) };
    requireSameComparison(source, stored, { goal, headers });
  }

  return withStore(out, readComparison, async ({ earlier, save: store }) => {
    await takeOver(out!, earlier);
    await takeOver('the comparison to resume', resume);
    const save = (): void => (out === undefined ? undefined : store(searches.comparison()));
    const onState = reporter(searches, run, save);
    try {
      if (cluster) {
        const entries = await pMap(
          searches.distinct,
          async (experiment) => ({ experiment, header: await headerFor(experiment) }),
          { concurrency: 1 },
        );
        await cluster.compare(entries, searches, {
          ...slurm,
          out,
          threads,
          signal: run.signal,
          save,
          onState,
        });
      } else await runHere(searches, run, optionsFor, layout.describes, onState);
    } finally {
      // What was counted is saved even when the device fails.
      if (searches.distinct.some((experiment) => searches.of(experiment))) save();
    }
    for (const experiment of searches.distinct) searches.of(experiment)?.result.warnings?.forEach(warnOnce);
    return { comparison: searches.comparison(), run };
  });
}
