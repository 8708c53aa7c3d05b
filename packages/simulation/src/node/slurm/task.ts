/** The program that each task of a job array runs, in the job's folder. */
import { writeFileSync } from 'node:fs';
import type { Entry } from '../../platform.js';
import { differencesBetween, headerOf } from '../../results/result.js';
import { runSearch } from '../../runs/compare/search.js';
import { framesOf, laterOf } from '../../runs/compare/state.js';
import { createEngine, threadsOf, type Engine } from '../../runs/engine.js';
import { runPoint } from '../../runs/monte-carlo.js';
import { isFinished, type StoredSearch } from './comparison.js';
import { PLAN_VERSION, readPlan, workedPath, type ComparisonPlan, type Plan } from './plan.js';
import { LEASE_MILLISECONDS, SharedFiles } from './shared-files.js';
import { WorkQueue, type Claim } from './work-queue.js';

const FIRST_SAVE_MILLISECONDS = 1000;

/** Calls `save` ever more rarely, but three times in a lease. Returns the function that ends this. */
function keepSaving(save: () => void): () => void {
  let timer: NodeJS.Timeout;
  function saveAfter(pause: number): void {
    timer = setTimeout(() => {
      saveAfter(Math.min(3 * pause, LEASE_MILLISECONDS / 3));
      save();
    }, pause);
  }
  saveAfter(FIRST_SAVE_MILLISECONDS);
  return () => clearTimeout(timer);
}

async function engineFor({ experiment, header }: Entry): Promise<Engine> {
  // The other back ends have one arithmetic, and each node takes the fastest that it can run.
  const engine = await createEngine(experiment, {
    backend: header.backend === 'reference' ? 'reference' : undefined,
  });
  const differences = differencesBetween(header, headerOf(experiment, engine.identity));
  if (differences.length > 0) throw new Error(`this node has another release: ${differences.join('; ')}`);
  return engine;
}

/** Runs a block until it ends, is not needed any more, or the task is told to leave. */
async function runBlock(
  engine: Engine,
  queue: WorkQueue,
  claim: Claim,
  leaving: AbortSignal,
  onSave: () => void,
): Promise<void> {
  const done = new AbortController();
  const end = (): void => done.abort();
  const save = (held: boolean): void => {
    claim.save(held);
    if (claim.known.frames > claim.open.known.frames) onSave();
  };
  const stopSaving = keepSaving(() => {
    save(true);
    if (!queue.needs(claim)) end();
  });
  leaving.addEventListener('abort', end);
  const { stop } = claim.open;
  await runPoint(engine, queue.level, claim.known, {
    // A batch that overran the time limit would be dropped, and the next task would try it again.
    stop: { ...stop, maxSeconds: stop.maxSeconds < Infinity ? Number.MAX_VALUE : Infinity },
    signal: done.signal,
    onBatch({ seconds }, segments) {
      claim.add(segments, seconds - claim.known.seconds);
      if (claim.known.seconds >= stop.maxSeconds) end();
    },
  }).finally(() => {
    stopSaving();
    leaving.removeEventListener('abort', end);
    save(false);
  });
}

async function runBlocks(plan: Plan, leaving: AbortSignal, onSave: () => void): Promise<void> {
  const engine = await engineFor(plan);
  const queues = plan.levels.map((level) => new WorkQueue('.', plan, level));
  for (let i = 0; i < queues.length && !leaving.aborted;) {
    const claim = queues[i].take();
    if (claim) await runBlock(engine, queues[i], claim, leaving, onSave);
    i = claim ? 0 : i + 1;
  }
}

async function runSearches(
  { goal, entries }: ComparisonPlan,
  leaving: AbortSignal,
  onSave: () => void,
): Promise<void> {
  const files = new SharedFiles('.');
  for (const entry of entries) {
    if (leaving.aborted) return;
    const { hash } = entry.experiment;
    const stored = files.read<StoredSearch>(hash);
    if (files.isHeld(hash, stored) || isFinished(stored?.search)) continue;
    const earlier = stored?.search ? laterOf(entry.earlier, stored.search) : entry.earlier;
    let state = { search: earlier, share: stored?.share ?? 0 };
    const lease = (): StoredSearch => ({ ...state, heldUntil: Date.now() + LEASE_MILLISECONDS });
    if (stored !== undefined) files.write(hash, lease());
    else if (!files.create(hash, lease())) continue;

    function save(value: StoredSearch): void {
      files.write(hash, value);
      if (framesOf(state.search) > framesOf(earlier)) onSave();
    }
    const stopSaving = keepSaving(() => save(lease()));
    try {
      const engine = await engineFor(entry);
      await runSearch(engine, {
        goal,
        earlier,
        describes: true,
        threads: threadsOf({}),
        signal: leaving,
        onState: (search, share) => (state = { search, share }),
      }).finally(engine.workers.close);
    } finally {
      stopSaving();
      save({ ...state, heldUntil: 0 });
    }
  }
}

async function work(task: number): Promise<void> {
  const plan = readPlan('.');
  if (plan.version < PLAN_VERSION)
    throw new Error('an older release made this job; run its command again to take it over');

  // Slurm sends this at the time limit, and when it cancels or preempts a job.
  const leaving = new AbortController();
  process.on('SIGTERM', () => leaving.abort());
  let worked = false;
  const onSave = (): void => {
    if (!worked) writeFileSync(workedPath('.', task), '');
    worked = true;
  };
  if (plan.kind) await runSearches(plan, leaving.signal, onSave);
  else await runBlocks(plan, leaving.signal, onSave);
  console.log(leaving.signal.aborted ? 'Slurm ended it, perhaps at its time limit' : 'it found no work left');
}

work(Number(process.env.SLURM_ARRAY_TASK_ID)).then(
  () => process.exit(),
  (error: Error) => {
    console.error(error.message);
    process.exit(1);
  },
);
