/**
 * What the simulator needs from the platform that it runs on. `#platform` is node/platform.ts in Node, and
 * browser/platform.ts anywhere else. No other code of this package knows which.
 */
import { option, type Given } from '@golomb-codes/core/internal';
import type { Recorder } from './results/recorder.js';
import type { ResultHeader } from './results/result.js';
import type { Tally } from './results/tally.js';
import type { ThresholdSearch } from './runs/compare/state.js';
import type { Searches } from './runs/compare/searches.js';
import type { Experiment } from './runs/experiment.js';

/** A worker thread, which answers messages as workers/serve.ts says. */
export interface Thread {
  post(message: unknown): void;
  /** An idle thread must not keep a program from ending. */
  setBusy(busy: boolean): void;
  terminate(): void;
}

export interface ThreadListeners {
  onMessage(message: unknown): void;
  /** Hears that the thread did not start, or has died. */
  onError(error: Error): void;
}

/** The right to write one file. */
export interface Lock {
  /** Throws if another writer took over while this process was suspended. */
  check(): void;
  release(): void;
}

export interface Files {
  exists(path: string): boolean;
  read(path: string): string;
  /** A crash leaves either the old text or the new one. */
  write(path: string, text: string): void;
  /** Refuses if someone else has the lock. */
  lock(path: string): Promise<Lock>;
}

export const JOB_ARRAY = {
  tasks: option.of<number>('integer').required().about('the size of the job array, at most 1000'),
  sbatch: option
    .of<readonly string[]>('repeated')
    .about('passed on to `sbatch`, such as `--partition=short`'),
  onStatus: option
    .of<(message: string) => void>('value')
    .otherwise('a line on standard error')
    .about("hears of the jobs' ids, their states and the reasons why they wait"),
};

/** How a simulation is shared out as a Slurm job array. */
export interface SlurmOptions extends Given<typeof JOB_ARRAY> {}

export interface ArrayRun extends SlurmOptions {
  out?: string;
  threads?: number;
  /** If its reason has `detach` set, the jobs run on. */
  signal?: AbortSignal;
}

export interface ClusterRun extends ArrayRun {
  record(level: number, tally: Tally, last?: boolean): void;
}

export interface ClusterComparison extends ArrayRun {
  onState(search: ThresholdSearch, share: number, stage: string): void;
  save(): void;
}

/** A code of a comparison, and what its results must say of themselves. */
export interface Entry {
  experiment: Experiment;
  header: ResultHeader;
}

export interface Cluster {
  /** What the jobs of an earlier command with this result file were asked to run, if it left any. */
  plannedHeader(out: string): ResultHeader | undefined;
  /** Runs the recorder's open points. */
  run(experiment: Experiment, recorder: Recorder, run: ClusterRun): Promise<void>;
  /** Runs the open searches of a comparison. */
  compare(entries: Entry[], searches: Searches, run: ClusterComparison): Promise<void>;
}

export interface Platform {
  /** The CPUs that a run may use. */
  defaultThreads(): number;
  startThread(listeners: ThreadListeners): Thread;
  /** Starts a timer that keeps no program from ending, and returns the function that cancels it. */
  later(action: () => void, milliseconds: number): () => void;
  files: Files;
  /** It is loaded at its first use. */
  cluster(): Promise<Cluster>;
}
