import type { Address } from './kernels.js';
import type { Workspace } from './workspace.js';

/** How a schedule lays out its messages, and which kernels make up one iteration. */
export interface Schedule {
  space: Workspace;
  /** Moves the workspace's frame into a lane. Returns 0 if the frame holds a NaN. */
  load(lane: number): number;
  /** Brings the decisions up to date. Under flooding it also turns the messages around. */
  updateVariables(): void;
  /** The other half of an iteration. `fresh` are the lanes among `busy` that have had none yet. */
  updateChecks(busy: number, fresh: number): void;
  /** Keeps what `posterior` will need. Call it before `updateVariables`. */
  remember(): void;
  /** The posterior LLRs of a lane that was loaded with `llr` and has had at least one iteration. */
  posterior(lane: number, llr: Float32Array): Float32Array;
}

/** Consecutive nodes of equal degree, which one kernel call updates. */
interface Run {
  degree: number;
  count: number;
  firstNode: number;
  firstEdge: number;
}

export function runsOf(degrees: readonly number[]): Run[] {
  const runs: Run[] = [];
  let firstEdge = 0;
  degrees.forEach((degree, firstNode) => {
    if (runs.at(-1)?.degree === degree) runs[runs.length - 1].count++;
    else runs.push({ degree, count: 1, firstNode, firstEdge });
    firstEdge += degree;
  });
  return runs;
}

/** Puts a list of runs into memory. `locate` gives the kernel's arguments for a run's nodes and messages. */
export function uploadRuns(space: Workspace, runs: Run[], locate: (run: Run) => [number, number]): Address {
  return space.upload([...runs.flatMap((run) => [run.degree, run.count, ...locate(run)]), 0, 0]);
}
