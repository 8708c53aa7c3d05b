/** A job array and its folder: it is submitted or taken over, followed until its work is done, and cleared up. */
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@golomb-codes/core';
import { requireInteger } from '@golomb-codes/core/internal';
import { attempt } from '@golomb-codes/core/node/internal';
import type { ArrayRun } from '../../platform.js';
import { BusyError, cancel, clustersOf, queuedTasks, requireSbatchOptions } from './commands.js';
import { PLAN_VERSION, planPath, readPlan, writePlan, type ArrayPlan } from './plan.js';
import { printStatus } from './status.js';
import { Submitter } from './submitter.js';

/** What the tasks are doing, as the command sees it. */
export interface Work {
  /** Takes in what they have stored, and saves it. */
  harvest(): void;
  isDone(): boolean;
  /** Whether another task would find something to do. */
  needsTask(): boolean;
  /** The frames that were taken in. */
  frames(): number;
  /** Tells whether the folder must stay for a later run, after the jobs have ended. */
  keepsFolder?(): Promise<boolean>;
}

export const folderOf = (out: string): string => resolve(`${out}.slurm`);

/** The nodes must share the folder and this installation. */
export class JobArray {
  readonly folder: string;
  readonly say: (message: string) => void;
  private readonly request: Pick<ArrayPlan, 'tasks' | 'sbatch' | 'clusters'>;

  /** No more than `most` tasks could find work. */
  constructor(
    private readonly run: ArrayRun,
    most = Infinity,
  ) {
    const tasks = Math.min(requireInteger('the number of Slurm tasks', run.tasks, 1, 1000), most);
    requireSbatchOptions(run.sbatch ?? []);
    const sbatch = [...(run.threads ? [`--cpus-per-task=${run.threads}`] : []), ...(run.sbatch ?? [])];
    this.request = { tasks, sbatch, clusters: clustersOf(sbatch) };
    this.folder = folderOf(run.out ?? `golomb-${randomUUID().slice(0, 8)}`);
    this.say = run.onStatus ?? printStatus;
  }

  /** The plan that an earlier command left. It must be of this kind. */
  earlierPlan<P extends ArrayPlan>(kind: P['kind']): P | undefined {
    const { folder } = this;
    const plan: ArrayPlan | undefined = existsSync(planPath(folder)) ? readPlan(folder) : undefined;
    const isForeign = plan
      ? plan.kind !== kind
      : existsSync(folder) && readdirSync(folder).some((name) => !name.startsWith('.plan.bin.'));
    if (isForeign) throw new InputError(`${folder} is in the way of the job's folder`);
    return plan as P | undefined;
  }

  /** Whether the jobs of a plan have the resources that are asked for now. */
  suits(plan: ArrayPlan): boolean {
    return Object.entries(this.request).every(([key, value]) =>
      isDeepStrictEqual(value, plan[key as keyof ArrayPlan]),
    );
  }

  /** Writes the plan of new jobs. */
  newPlan<Fields extends object>(fields: Fields): Omit<ArrayPlan, 'kind'> & Fields {
    const plan = {
      version: PLAN_VERSION,
      jobName: `golomb-${randomUUID().slice(0, 8)}`,
      ...this.request,
      ...fields,
    };
    attempt('create', this.folder, () => mkdirSync(this.folder, { recursive: true }));
    writePlan(this.folder, plan);
    return plan;
  }

  /** A job that cannot be cancelled is reported, and takes nothing from the result. */
  async cancel(plan: ArrayPlan): Promise<void> {
    for (let tries = 1; ; tries++) {
      try {
        return await cancel(plan);
      } catch (error) {
        if (error instanceof BusyError && tries < 4) await setTimeout(500 * tries);
        else return this.say(`${(error as Error).message}; cancel the jobs named ${plan.jobName} yourself`);
      }
    }
  }

  /** Returns when the work is done or the signal fires, and otherwise says why Slurm cannot go on. */
  private async follow(work: Work, submitter: Submitter): Promise<unknown> {
    const { signal } = this.run;
    const started = performance.now();
    // The pauses grow with the run. The controller is asked at most twice a minute in the end.
    const pause = (least: number, most: number): number =>
      Math.min(least + (performance.now() - started) / 20, most);
    for (let nextLook = 0; ; await setTimeout(pause(100, 2000), undefined, { signal }).catch(() => {})) {
      work.harvest();
      if (work.isDone() || signal?.aborted) return undefined;
      if (performance.now() < nextLook) continue;
      const queue = await submitter.look().catch((error: Error) => error);
      if (queue instanceof Error) return queue;
      nextLook = performance.now() + pause(500, 30_000);
      if (!queue) continue;
      // Whatever a task wrote before it left the queue is in the files by now.
      work.harvest();
      const failure = await submitter
        .replenish(queue, work.needsTask, work.frames())
        .catch((error: Error) => error);
      if (failure) return failure;
    }
  }

  /** Gives cancelled tasks a moment to save their blocks. */
  private async waitForTasks(plan: ArrayPlan): Promise<void> {
    const patience = AbortSignal.timeout(5000);
    while ((await queuedTasks(plan, patience).catch(() => [])).length > 0) await setTimeout(250);
  }

  /**
   * Cancelled tasks write on for a moment, and NFS keeps the files that they hold open. The plan goes last, so that a
   * later run can use a folder that stays.
   */
  async remove(folder: string): Promise<void> {
    for (let tries = 1; existsSync(folder); tries++) {
      try {
        const paths = readdirSync(folder).map((name) => join(folder, name));
        for (const path of [...paths.filter((one) => one !== planPath(folder)), folder])
          rmSync(path, { recursive: true, force: true });
      } catch (error) {
        if (tries === 10)
          return this.say(
            `${folder} is no longer needed, but could not be removed (${(error as NodeJS.ErrnoException).code})`,
          );
        await setTimeout(100 * tries);
      }
    }
  }

  /** Removes the folder, unless it has work that a later run can use, or the logs of a failure. */
  private async clearUp(plan: ArrayPlan, work: Work, failed: boolean): Promise<void> {
    const { folder } = this;
    if (await work.keepsFolder?.()) return;
    if (!failed || !readdirSync(folder).some((name) => name.startsWith('task-'))) await this.remove(folder);
    else this.say(`the logs of ${plan.jobName} are in ${folder}`);
  }

  /** `isNew` says that no earlier command can have submitted jobs. */
  async carryOut(plan: ArrayPlan, isNew: boolean, work: Work): Promise<void> {
    const { run } = this;
    const submitter = new Submitter(this.folder, plan, this.say, run.signal);
    submitter.mayHaveJobs = !isNew;
    // Jobs can be taken over only by way of a file. With one, they outlive an error such as a full disk.
    const failure = await this.follow(work, submitter).catch(async (error: unknown) => {
      if (run.out === undefined) return error;
      this.say(`the jobs named ${plan.jobName} run on, and the same command takes them over`);
      throw error;
    });
    const isUnfinished = !work.isDone();
    if (
      isUnfinished &&
      run.out !== undefined &&
      submitter.mayHaveJobs &&
      (run.signal?.reason?.detach || failure instanceof BusyError)
    ) {
      this.say(`the jobs named ${plan.jobName} run on, and the same command takes them over`);
    } else {
      if (submitter.mayHaveJobs) await this.cancel(plan);
      if (submitter.mayHaveJobs && isUnfinished) await this.waitForTasks(plan);
      work.harvest();
      await this.clearUp(plan, work, failure !== undefined);
    }
    if (failure) throw failure;
  }
}
