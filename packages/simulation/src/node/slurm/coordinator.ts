/** Runs the points of a simulation as a job array, and takes in its blocks. */
import { existsSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import type { ClusterRun } from '../../platform.js';
import type { Recorder } from '../../results/recorder.js';
import { requireSameRun, type ResultHeader } from '../../results/result.js';
import type { Experiment } from '../../runs/experiment.js';
import { gridFor } from './grid.js';
import { folderOf, JobArray } from './job-array.js';
import { Ledger } from './ledger.js';
import { PLAN_VERSION, planPath, readPlan, type Plan } from './plan.js';
import { pointFolder } from './point-files.js';
import { upgrade } from './version-1.js';

class Coordinator {
  private readonly array: JobArray;
  /** One for each point that has files, whether or not it is still asked for. */
  private ledgers: Ledger[] = [];

  constructor(
    private readonly recorder: Recorder,
    private readonly run: ClusterRun,
  ) {
    this.array = new JobArray(run);
  }

  private openLedgers(plan: Plan): void {
    const levels = Object.keys(plan.grids).map(Number);
    this.ledgers = levels.map(
      (level) => new Ledger(this.array.folder, plan, level, this.recorder.tally(level)),
    );
  }

  private harvest(levels: readonly number[]): void {
    for (const ledger of this.ledgers.filter(({ level }) => levels.includes(level))) {
      ledger.refresh();
      if (ledger.accepted.frames > this.recorder.tally(ledger.level).frames)
        this.run.record(ledger.level, ledger.accepted, true);
    }
  }

  /** The plan that an earlier command left, if it is for this experiment. */
  private async earlierPlan(): Promise<Plan | undefined> {
    const { array } = this;
    const plan = array.earlierPlan<Plan>(undefined);
    if (!plan) return undefined;
    requireSameRun(array.folder, plan.header, this.recorder.header);
    if (plan.version === PLAN_VERSION) return plan;
    await array.cancel(plan);
    return upgrade(array.folder, plan);
  }

  /** The jobs of an earlier command are adopted if they answer this request. Otherwise only their blocks are. */
  private async plan(experiment: Experiment): Promise<{ plan: Plan; isNew: boolean }> {
    const { array, recorder, run } = this;
    const { header, stop } = recorder;
    const earlier = await this.earlierPlan();
    if (earlier) {
      const planned = recorder.open().every((level) => earlier.levels.includes(level));
      const requested = earlier.levels.every((level) => recorder.levels.includes(level));
      if (planned && requested && array.suits(earlier) && isDeepStrictEqual(stop, earlier.stop))
        return { plan: earlier, isNew: false };
      await array.cancel(earlier);
      // The points that are no longer asked for keep the stop rule that they were run under.
      this.openLedgers(earlier);
      this.harvest(earlier.levels.filter((level) => !recorder.levels.includes(level)));
    }
    const levels = recorder.open();
    const grid = gridFor(experiment, header.backend, run.threads ?? 1);
    const grids = { ...Object.fromEntries(levels.map((level) => [level, grid])), ...earlier?.grids };
    return { plan: array.newPlan({ stop, experiment, header, levels, grids }), isNew: !earlier };
  }

  /** Keeps the finished frames that a later run can use, and tells whether there are any. */
  private async keepWaitingFrames(): Promise<boolean> {
    const { array, recorder, run } = this;
    const isFinished = ({ level, stopped }: Ledger): boolean => stopped && recorder.levels.includes(level);
    const waiting = this.ledgers.reduce(
      (sum, ledger) => sum + (isFinished(ledger) ? 0 : ledger.waitingFrames()),
      0,
    );
    if (waiting === 0 || run.out === undefined) return false;
    for (const { level } of this.ledgers.filter(isFinished))
      await array.remove(pointFolder(array.folder, level));
    array.say(
      `${waiting} finished frames wait for earlier ones in ${array.folder}, where the next run with --slurm finds them`,
    );
    return true;
  }

  async coordinate(experiment: Experiment): Promise<void> {
    const { plan, isNew } = await this.plan(experiment);
    this.openLedgers(plan);
    const ledgers = this.ledgers.filter(({ level }) => plan.levels.includes(level));
    await this.array.carryOut(plan, isNew, {
      harvest: () => this.harvest(plan.levels),
      isDone: () => this.recorder.open().length === 0,
      needsTask: () => ledgers.some((ledger) => ledger.needsTask()),
      frames: () => ledgers.reduce((sum, { accepted }) => sum + accepted.frames, 0),
      keepsFolder: () => this.keepWaitingFrames(),
    });
  }
}

/** What the jobs of an earlier command with this result file were asked to run, if it left any. */
export function plannedHeader(out: string): ResultHeader | undefined {
  const plan = existsSync(planPath(folderOf(out))) ? readPlan(folderOf(out)) : undefined;
  return plan?.kind ? undefined : plan?.header;
}

/** Runs the recorder's open points on Slurm. */
export async function runOnSlurm(experiment: Experiment, recorder: Recorder, run: ClusterRun): Promise<void> {
  await new Coordinator(recorder, run).coordinate(experiment);
}
