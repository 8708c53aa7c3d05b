/** Slurm's own programs. They are started without a shell, so no path or option needs quoting. */
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { InputError } from '@golomb-codes/core';
import { writeFileAtomic } from '@golomb-codes/core/node/internal';
import type { ArrayPlan } from './plan.js';

const TASK_PROGRAM = fileURLToPath(new URL('task.js', import.meta.url));
const JOB_SCRIPT = '#!/bin/sh\nexec "$@" >>"task-$SLURM_ARRAY_TASK_ID.log" 2>&1\n';

/** Settings of the user's shell that would hide jobs, make sbatch wait for their end, or give a task another job's CPUs. */
const MISLEADING_VARIABLE = /^(SQUEUE_|SCANCEL_|SINFO_|SBATCH_WAIT$|SLURM_CPUS_PER_TASK$)/;
const BUSY =
  /timed out|unable to contact|temporarily|try again|zero bytes|connection (refused|reset|failure)|standby/i;
const PATIENCE_MILLISECONDS = 120_000;

/** The controller did not answer. It may have carried out the request all the same. */
export class BusyError extends Error {}

type Job = Pick<ArrayPlan, 'jobName' | 'clusters'>;

async function run(program: string, args: readonly string[], signal?: AbortSignal): Promise<string> {
  const env = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !MISLEADING_VARIABLE.test(name)),
  );
  try {
    return (await promisify(execFile)(program, args, { env, signal, timeout: PATIENCE_MILLISECONDS })).stdout;
  } catch (error) {
    const { code, stderr, message, killed } = error as Error & {
      code?: string;
      stderr?: string;
      killed?: boolean;
    };
    if (code === 'ENOENT')
      throw new InputError(`${program} is not on the PATH; run this where Slurm jobs are submitted`);
    const said = stderr?.trim() || (killed ? 'it did not answer' : message);
    throw new (killed || BUSY.test(said) ? BusyError : InputError)(`${program} failed: ${said}`);
  }
}

export function requireSbatchOptions(options: readonly string[]): void {
  const stray = options.find((option) => !option.startsWith('-'));
  if (stray !== undefined)
    throw new InputError(`an option for sbatch has the form --name=value, unlike ${stray}`);
  const unfit = options.find((option) => /^(-W|--wait|--test-only|--wrap=.*)$/.test(option));
  if (unfit)
    throw new InputError(`${unfit} cannot be passed to sbatch, since the jobs could not be followed`);
}

/** The clusters that sbatch will submit to, if its options or its environment name any. */
export function clustersOf(options: readonly string[]): string | undefined {
  const named = options
    .map((option) => /^(?:-M|--clusters?=)(.+)/.exec(option)?.[1].trim())
    .findLast(Boolean);
  return named ?? (process.env.SBATCH_CLUSTERS || process.env.SLURM_CLUSTERS || undefined);
}

/** Submits these tasks as one array, and returns its id. The options that the run depends on come last, so they prevail. */
export async function submit(
  folder: string,
  plan: ArrayPlan,
  tasks: readonly number[],
  signal?: AbortSignal,
): Promise<string> {
  const script = join(folder, 'job.sh');
  writeFileAtomic(script, JOB_SCRIPT);
  const fixed = [
    '--parsable',
    `--array=${tasks}`,
    `--job-name=${plan.jobName}`,
    `--chdir=${folder}`,
    '--ntasks=1',
  ];
  const args = ['--output=/dev/null', ...plan.sbatch, ...fixed, script, process.execPath, TASK_PROGRAM];
  const [, id = '?', cluster] = /(\d+)(?:;(\S+))?\s*$/.exec(await run('sbatch', args, signal)) ?? [];
  return cluster ? `${id} on ${cluster}` : id;
}

/** A time as Slurm prints it, [[days-]hours:]minutes:seconds. Any other text gives NaN, unless it means no limit. */
function secondsOf(time: string): number {
  if (/^(infinite|unlimited)$/i.test(time)) return Infinity;
  const [, days = 0, hours = 0, minutes, seconds] = /^(?:(\d+)-)?(?:(\d+):)?(\d+):(\d+)$/.exec(time) ?? [];
  return 60 * (60 * (24 * Number(days) + Number(hours)) + Number(minutes)) + Number(seconds);
}

/** A task that has not ended. */
export interface QueuedTask {
  /** The id of its array. */
  job: string;
  task: number;
  state: string;
  cpus: number;
  /** Slurm gives one reason, even if the task waits in several partitions. */
  reason: string;
  partitions: string[];
  /** Its time limit. */
  seconds: number;
  cluster?: string;
}

export async function queuedTasks({ jobName, clusters }: Job, signal?: AbortSignal): Promise<QueuedTask[]> {
  // Without its header, the listing of several clusters would not name them.
  const where = clusters ? [`--clusters=${clusters}`] : ['--noheader'];
  const listing = await run(
    'squeue',
    [...where, '--all', '--array', `--name=${jobName}`, '--format=%F|%K|%T|%C|%r|%P|%l'],
    signal,
  );
  let cluster: string | undefined;
  return listing.split('\n').flatMap((line) => {
    cluster = /^CLUSTER: (\S+)/.exec(line)?.[1] ?? cluster;
    if (!/^\s*\d+\|\d+\|\w+\|\d+\|/.test(line)) return [];
    const [job, task, state, cpus, reason, partitions = '', time = ''] = line
      .split('|')
      .map((field) => field.trim());
    return {
      job,
      task: Number(task),
      state,
      cpus: Number(cpus),
      reason,
      partitions: partitions.split(','),
      seconds: secondsOf(time),
      cluster,
    };
  });
}

/** The time limit of each of a task's partitions, in seconds. It is NaN where Slurm does not say. */
export async function partitionLimits(
  { partitions, cluster }: QueuedTask,
  signal?: AbortSignal,
): Promise<number[]> {
  const where = cluster ? [`--clusters=${cluster}`] : [];
  const listing = await run('sinfo', [...where, '--all', '--noheader', '--format=%R|%l'], signal).catch(
    () => '',
  );
  const rows = listing.split('\n').map((line) => line.trim().split('|'));
  return partitions.map((name) => secondsOf(rows.find(([partition]) => partition === name)?.[1] ?? ''));
}

/** scancel takes one cluster at a time. */
export async function cancel(job: Job): Promise<void> {
  const isSeveral = /,|^all$/.test(job.clusters ?? '');
  const clusters = isSeveral ? (await queuedTasks(job)).map(({ cluster }) => cluster) : [job.clusters];
  for (const cluster of new Set(clusters)) {
    await run('scancel', [...(cluster ? [`--clusters=${cluster}`] : []), '--quiet', `--name=${job.jobName}`]);
  }
}
