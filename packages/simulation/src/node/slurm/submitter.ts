/** Keeps the array's tasks in the queue while there is work for them. Slurm does the scheduling. */
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { InputError, range } from '@golomb-codes/core';
import { BusyError, partitionLimits, queuedTasks, submit, type QueuedTask } from './commands.js';
import { logPath, workedPath, type ArrayPlan } from './plan.js';
import { describeQueue, isBarred, isHopeless } from './status.js';

const MAX_FRUITLESS_SUBMISSIONS = 3;
/** Before the controller has answered once, it may be that there is none. */
const MAX_UNANSWERED_AT_START = 6;
/** A reason can be wrong for a moment, until the scheduler has looked at the job. */
const BARRED_POLLS = 5;
const STATUS_MILLISECONDS = 60_000;

export class Submitter {
  /** Whether a job may exist. */
  mayHaveJobs = false;
  private readonly fruitless: number[];
  private answered = false;
  private failures = 0;
  private barredPolls = 0;
  private nextSubmission = 0;
  private shown = { text: '', time: -Infinity };
  private framesAtLastRound = 0;

  constructor(
    private readonly folder: string,
    private readonly plan: ArrayPlan,
    private readonly say: (message: string) => void,
    private readonly signal?: AbortSignal,
  ) {
    this.fruitless = new Array<number>(plan.tasks).fill(0);
  }

  /** The tasks in the queue, or undefined if the controller does not say. */
  async look(): Promise<QueuedTask[] | undefined> {
    try {
      const queue = await queuedTasks(this.plan, this.signal);
      this.answered = true;
      this.mayHaveJobs ||= queue.length > 0;
      this.show(describeQueue(queue));
      return queue;
    } catch (error) {
      if (this.signal?.aborted) return undefined;
      if (!this.answered && !(error instanceof BusyError && ++this.failures < MAX_UNANSWERED_AT_START))
        throw error;
      this.show(`${(error as Error).message}; trying again`);
    }
  }

  /** A new job, state or reason is shown at once, and a mere change of numbers once a minute. */
  private show(text: string): void {
    const kind = (line: string): string => line.replace(/\d+ (?=[a-z])/g, '');
    const isDue =
      kind(text) !== kind(this.shown.text) || performance.now() > this.shown.time + STATUS_MILLISECONDS;
    if (text === '' || text === this.shown.text || !isDue) return;
    this.shown = { text, time: performance.now() };
    this.say(text);
  }

  private lastWords(task: number): string {
    const log = logPath(this.folder, task);
    if (!existsSync(log)) return 'it never started; the nodes must see this folder and this installation';
    return (
      readFileSync(log, 'utf8').trim().slice(-500) ||
      'its log is empty; it may have run out of time or memory'
    );
  }

  /** A task starts in whichever of its partitions can take it. Their time limits can be looked up; the rest cannot. */
  private async willNeverStart(queue: readonly QueuedTask[]): Promise<boolean> {
    const mayBeShortened = this.plan.sbatch.some((option) => option.startsWith('--time-m'));
    for (const task of new Map(queue.map((one) => [`${one.cluster} ${one.job}`, one])).values()) {
      if (isHopeless(task)) continue;
      if (task.reason !== 'PartitionTimeLimit' || mayBeShortened) return false;
      const limits = await partitionLimits(task, this.signal);
      if (!limits.every((limit) => limit < task.seconds)) return false;
    }
    return true;
  }

  /** Submits the tasks that are missing from the queue, and throws if the run cannot go on. `frames` are those accepted. */
  async replenish(queue: readonly QueuedTask[], needsTask: () => boolean, frames: number): Promise<void> {
    this.barredPolls = queue.length > 0 && queue.every(isBarred) ? this.barredPolls + 1 : 0;
    if (this.barredPolls === BARRED_POLLS && (await this.willNeverStart(queue)))
      throw new InputError(`Slurm will never start ${describeQueue(queue)}. Change the options for sbatch.`);
    const queued = new Set(queue.map(({ task }) => task));
    const missing = range(0, this.plan.tasks).filter((task) => !queued.has(task));
    if (missing.length === 0 || performance.now() < this.nextSubmission || !needsTask()) return;

    for (const task of missing.filter((one) => existsSync(workedPath(this.folder, one)))) {
      this.fruitless[task] = 0;
      rmSync(workedPath(this.folder, task), { force: true });
    }
    const tasks = missing.filter((task) => this.fruitless[task] < MAX_FRUITLESS_SUBMISSIONS);
    if (tasks.length > 0) return this.submit(tasks, queue.length > 0);
    if (queue.length > 0) return;
    if (frames === this.framesAtLastRound)
      throw new Error(
        `every Slurm task ended ${MAX_FRUITLESS_SUBMISSIONS} times without progress. Task 0: ${this.lastWords(0)}`,
      );
    this.framesAtLastRound = frames;
    this.fruitless.fill(0);
  }

  private async submit(tasks: readonly number[], othersGoOn: boolean): Promise<void> {
    const hadJobs = this.mayHaveJobs;
    this.mayHaveJobs = true;
    try {
      const id = await submit(this.folder, this.plan, tasks, this.signal);
      this.say(
        `submitted job ${id}, of ${tasks.length} task${tasks.length === 1 ? '' : 's'}, named ${this.plan.jobName}`,
      );
      for (const task of tasks) this.fruitless[task]++;
      this.failures = 0;
    } catch (error) {
      if (this.signal?.aborted) return;
      if (!(error instanceof BusyError) && !othersGoOn) {
        this.mayHaveJobs = hadJobs;
        throw error;
      }
      // The submission may still go through. The pause lets it show in the queue, and a task too many does no harm.
      this.nextSubmission = performance.now() + Math.min(2000 * 2 ** this.failures++, 300_000);
      this.show(`${(error as Error).message}; trying again`);
    }
  }
}
