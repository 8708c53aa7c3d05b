/**
 * What the tasks of a job array share, and where it lies in the job's folder. A folder of version 2 holds:
 *
 *     plan.bin                    the plan, in the format of `v8.serialize`
 *     job.sh                      the script for sbatch
 *     task-T.log                  the output of task T
 *     task-T.worked               empty; it shows that the task has saved frames since it was last submitted
 *     point-LEVEL/B.json          the counts of block B, from the task that holds it (point-files.ts)
 *     point-LEVEL/accepted.json   the counts of the frames that the command has accepted
 *     point-LEVEL/JOBNAME.json    a hint of where to look for work (work-queue.ts)
 *     HASH.json                   in a comparison, in place of the points: one code's search (comparison.ts)
 *
 * version-1.ts reads the journals of version 1.
 */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize, serialize } from 'node:v8';
import { InputError } from '@golomb-codes/core';
import { attempt, writeFileAtomic } from '@golomb-codes/core/node/internal';
import type { Entry } from '../../platform.js';
import type { ResultHeader } from '../../results/result.js';
import type { StopRule } from '../../results/tally.js';
import type { ThresholdSearch } from '../../runs/compare/state.js';
import type { Goal } from '../../runs/crossing-search.js';
import type { Experiment } from '../../runs/experiment.js';
import type { Grid } from './grid.js';

export const PLAN_VERSION = 2;

/** What a job array is, whatever its tasks do. */
export interface ArrayPlan {
  version: number;
  /** It is absent for the points of a simulation. */
  kind?: 'comparison';
  /** Unique, and so the handle for `squeue` and `scancel`. */
  jobName: string;
  /** What `sbatch` got for `--clusters`. The other commands must look there too. */
  clusters?: string;
  sbatch: readonly string[];
  tasks: number;
}

export interface ComparisonPlan extends ArrayPlan {
  kind: 'comparison';
  goal: Goal;
  /** The codes that were open when it was made, each with its search so far. */
  entries: (Entry & { earlier?: ThresholdSearch })[];
}

export interface Plan extends ArrayPlan {
  kind?: undefined;
  experiment: Experiment;
  header: ResultHeader;
  stop: StopRule;
  /** The points to simulate, in order. */
  levels: number[];
  /** By level. A point keeps its grid when the request changes, so that its blocks stay of use. */
  grids: Record<number, Grid>;
}

export const planPath = (folder: string): string => join(folder, 'plan.bin');
export const logPath = (folder: string, task: number): string => join(folder, `task-${task}.log`);
/** A task makes this file once it has saved some frames. */
export const workedPath = (folder: string, task: number): string => join(folder, `task-${task}.worked`);

export function writePlan(folder: string, plan: ArrayPlan): void {
  writeFileAtomic(planPath(folder), serialize(plan));
}

/** The plan as it was written. One of version 1 has only some of these fields. */
export function readPlan(folder: string): Plan | ComparisonPlan {
  const path = planPath(folder);
  const bytes = attempt('read', path, () => readFileSync(path));
  let plan: Plan | ComparisonPlan;
  try {
    plan = deserialize(bytes) as typeof plan;
  } catch {
    throw new InputError(`${path} is damaged, or was written by a newer version of Node`);
  }
  if (!(plan.version <= PLAN_VERSION)) throw new InputError(`${path} was written by a newer release`);
  return plan;
}
