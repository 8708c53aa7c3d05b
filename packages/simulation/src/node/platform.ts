/** Node's threads and files, and Slurm. */
import { existsSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import { readTextFile, writeFileAtomic } from '@golomb-codes/core/node/internal';
import type { Platform, Thread, ThreadListeners } from '../platform.js';
import { lockFile } from './lock.js';

function startThread({ onMessage, onError }: ThreadListeners): Thread {
  // The program's own flags, such as --input-type, are not meant for a worker.
  const worker = new Worker(new URL('thread.js', import.meta.url), { execArgv: [] });
  worker.on('message', onMessage);
  worker.on('error', onError);
  worker.on('exit', (status) => onError(new Error(`a worker thread ended with status ${status}`)));
  return {
    post: (message) => worker.postMessage(message),
    setBusy: (busy) => (busy ? worker.ref() : worker.unref()),
    terminate() {
      worker.terminate();
    },
  };
}

export const platform: Platform = {
  defaultThreads() {
    const granted = Number(process.env.SLURM_CPUS_PER_TASK ?? process.env.SLURM_CPUS_ON_NODE);
    return granted >= 1 ? granted : availableParallelism();
  },
  startThread,
  later(action, milliseconds) {
    const timer = setTimeout(action, milliseconds).unref();
    return () => clearTimeout(timer);
  },
  files: { exists: existsSync, read: readTextFile, write: writeFileAtomic, lock: lockFile },
  async cluster() {
    const { plannedHeader, runOnSlurm } = await import('./slurm/coordinator.js');
    const { compareOnSlurm } = await import('./slurm/comparison.js');
    return { plannedHeader, run: runOnSlurm, compare: compareOnSlurm };
  },
};
