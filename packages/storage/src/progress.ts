import { setImmediate } from 'node:timers/promises';

/** The options of `shard`, `repair` and `restore`. */
export interface StorageOptions {
  /** Stops the work with an `AbortError`, and leaves no unfinished file. */
  signal?: AbortSignal;
  onProgress?: (fraction: number, stage: string) => void;
}

/** Reports progress between two stripes, and lets signals and other work through. */
export async function pause(
  { signal, onProgress }: StorageOptions,
  fraction: number,
  stage: string,
): Promise<void> {
  onProgress?.(Math.min(1, fraction), stage);
  await setImmediate();
  signal?.throwIfAborted();
}
