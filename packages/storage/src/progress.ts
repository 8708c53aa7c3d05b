import { LIMITS, nextTurn, SIGNAL, type Given, type Run } from '@golomb-codes/core/internal';

export const STORAGE = {
  signal: SIGNAL.about('stops the work with an `AbortError`, and leaves no unfinished file'),
  onProgress: LIMITS.onProgress.about('hears the share of a stage that is done, from 0 to 1, and its name'),
};

/** The options of `shard`, `repair` and `restore`. */
export interface StorageOptions extends Given<typeof STORAGE> {}

/** Reports progress between two stripes, and lets signals and other work through. */
export async function pause(run: Run, fraction: number, stage: string): Promise<void> {
  run.report(fraction, stage);
  await nextTurn();
  run.signal?.throwIfAborted();
}
