import { Run } from '@golomb-codes/core/internal';
import { platform } from '#platform';
import type { BatchResult } from './batch.js';
import type { Engine } from './engine.js';
import { accept, CHUNK, isStopped, type StopRule, type Tally } from '../results/tally.js';

const MAX_BATCH_FRAMES = 2 ** 19;
/** A batch that is no longer needed may finish within this time, which is cheaper than a new thread. */
const GRACE_MILLISECONDS = 800;

/** How long a batch may run past the time limit, and how long while the point has no frame at all. */
const OVERTIME_SECONDS = { usual: 0.3, empty: 1 };

interface PointOptions {
  stop: StopRule;
  signal?: AbortSignal;
  /** Hears of each batch as it is accepted. */
  onBatch?(tally: Tally, segments: readonly Tally[]): void;
}

/** The frames that the point will probably have when it stops. Few errors so far give a cautious guess. */
function expectedFrames({ frames, frameErrors }: Tally, stop: StopRule): number {
  return Math.min(stop.maxFrames, Math.max(frames, CHUNK) * Math.min(8, stop.errors / (frameErrors + 1)));
}

/**
 * Extends the counts at one channel level until the stop rule holds or the signal fires. Batches run side by
 * side and are accepted in order, so their sizes, which follow the clock, do not affect the counts.
 */
export async function runPoint(
  engine: Engine,
  level: number,
  start: Tally,
  options: PointOptions,
): Promise<Tally> {
  const { stop, onBatch } = options;
  const run = new Run({ signal: options.signal });
  const { signal } = run;
  const cancel = new AbortController();
  const interrupt = (): void => cancel.abort();
  signal?.addEventListener('abort', interrupt);

  const underWay: Promise<BatchResult>[] = [];
  let tally = start;
  let next = start.frames;
  // Only a time limit is worth batches so small that they leave lanes idle.
  const smallest = stop.maxSeconds < Infinity ? engine.smallestBatch : engine.fullBatch;
  let largest = smallest;
  const elapsed = (): number => start.seconds + run.elapsed;

  function dispatch(): void {
    const expected = expectedFrames(tally, stop);
    while (next < stop.maxFrames && underWay.length < engine.parallelism) {
      if (next >= expected && 2 * underWay.length >= engine.parallelism) return;
      const size = Math.min(
        largest,
        Math.max(engine.fullBatch, (expected - tally.frames) / engine.parallelism),
      );
      const unit = size < CHUNK ? 1 : CHUNK;
      const end = Math.min(stop.maxFrames, Math.floor((next + size) / unit) * unit);
      const result = engine.workers.run('decode', { level, first: next, count: end - next }, cancel.signal);
      result.catch(() => {}); // A failure is raised when its turn comes, if it ever does.
      underWay.push(result);
      next = end;
    }
  }

  /** The next batch, or nothing if it runs too far past the time limit. */
  async function inTime(batch: Promise<BatchResult>): Promise<BatchResult | undefined> {
    const left = stop.maxSeconds - elapsed() + OVERTIME_SECONDS[tally.frames > 0 ? 'usual' : 'empty'];
    // A timer cannot wait for more than 24 days.
    if (left > 2e6) return batch;
    let timer: ReturnType<typeof setTimeout>;
    const late = new Promise<undefined>(
      (resolve) => (timer = setTimeout(() => resolve(undefined), 1000 * left)),
    );
    return Promise.race([batch, late]).finally(() => clearTimeout(timer));
  }

  try {
    for await (const _ of run.rounds()) {
      if (isStopped(tally, stop)) break;
      dispatch();
      const batch = await inTime(underWay.shift()!);
      if (!batch) interrupt();
      const { segments = [], seconds = 1 } = batch ?? {};
      const before = tally.frames;
      tally = { ...accept(tally, segments, stop), seconds: elapsed() };
      const fitting = ((tally.frames - before) * engine.batchSeconds) / seconds;
      largest = Math.max(smallest, Math.min(fitting, MAX_BATCH_FRAMES));
      onBatch?.(tally, segments);
    }
  } catch (error) {
    if (!(signal?.aborted && (error as Error).name === 'AbortError')) throw error;
  } finally {
    signal?.removeEventListener('abort', interrupt);
    const grace = tally.seconds < stop.maxSeconds ? GRACE_MILLISECONDS : 1000 * OVERTIME_SECONDS.usual;
    if (underWay.length > 0) platform.later(interrupt, grace);
  }
  return tally;
}
