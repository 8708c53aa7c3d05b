/** A page's Web Workers. They share no memory, so the page needs no special headers. */
import { InputError } from '@golomb-codes/core';
import { fileExists, readTextFile, writeFileAtomic } from '@golomb-codes/core/files/internal';
import type { Lock, Platform, Thread, ThreadListeners } from '../platform.js';

/** A worker holds up to a dozen WebAssembly memories, and Chromium gives a page 124. */
const MAX_DEFAULT_THREADS = 8;

function startThread({ onMessage, onError }: ThreadListeners): Thread {
  // Bundlers find the worker's program by exactly this form.
  const worker = new Worker(new URL('./thread.js', import.meta.url), { type: 'module' });
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = (event) => {
    event.preventDefault();
    onError(new Error(`a Web Worker failed: ${event.message ?? 'its program could not be loaded'}`));
  };
  return {
    post: (message) => worker.postMessage(message),
    setBusy() {},
    terminate: () => worker.terminate(),
  };
}

const locked = new Set<string>();

/** A page has files only where its host has mounted a disk, which no other program writes to. */
async function lock(path: string): Promise<Lock> {
  if (locked.has(path)) throw new InputError(`another run is writing ${path}`);
  locked.add(path);
  return { check() {}, release: () => locked.delete(path) };
}

export const platform: Platform = {
  defaultThreads: () => Math.min(MAX_DEFAULT_THREADS, navigator.hardwareConcurrency || 1),
  startThread,
  later(action, milliseconds) {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  },
  files: { exists: fileExists, read: readTextFile, write: writeFileAtomic, lock },
  cluster: () => Promise.reject(new InputError('Slurm needs Node, and cannot be reached from a browser')),
};
