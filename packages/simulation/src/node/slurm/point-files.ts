/**
 * The files of one point: a file for each block that a task has taken, and the counts that the command has accepted.
 * Any run of a block gives the same counts, so a race, a stale read or a torn file can only cause work to be done twice.
 */
import { join } from 'node:path';
import { accept, isStopped, type StopRule, type Tally } from '../../results/tally.js';
import { blockAt, blockStart, type Grid } from './grid.js';
import type { Plan } from './plan.js';
import { SharedFiles } from './shared-files.js';

/** The counts of a block so far, from frame `first` on. */
export interface StoredBlock {
  first: number;
  segments: Tally[];
  /** The time until which its task holds it, or 0 once the task has finished or given up. */
  heldUntil: number;
}

/** A block that is neither held nor finished. */
export interface OpenBlock {
  block: number;
  /** Whether it has no file yet. */
  isNew: boolean;
  first: number;
  /** What an earlier task left. */
  segments: Tally[];
  /** At least these counts will have been reached before the next frame, which is `known.frames`. */
  known: Tally;
  /** The point's stop rule, with the block's end as the last frame. */
  stop: StopRule;
}

export const pointFolder = (folder: string, level: number): string => join(folder, `point-${level}`);

/** The stored segments from a frame on, as far as the frame limit. There are none unless one starts at that frame. */
function segmentsFrom(stored: StoredBlock | undefined, frame: number, { maxFrames }: StopRule): Tally[] {
  let at = stored?.first ?? 0;
  let found = false;
  return (stored?.segments ?? []).filter(({ frames }) => {
    found ||= at === frame;
    at += frames;
    return found && at <= maxFrames;
  });
}

export class PointFiles extends SharedFiles {
  readonly grid: Grid;
  readonly stop: StopRule;

  constructor(jobFolder: string, plan: Plan, level: number) {
    super(pointFolder(jobFolder, level));
    this.grid = plan.grids[level];
    this.stop = plan.stop;
  }

  /** The earliest block that these counts do not cover. */
  headOf({ frames }: Tally): number {
    return blockAt(this.grid, frames);
  }

  isPastLimit(block: number): boolean {
    return blockStart(this.grid, block) >= this.stop.maxFrames;
  }

  /** The counts, with what is stored of the block that follows them. */
  extended(tally: Tally): Tally {
    const stored = this.read<StoredBlock>(this.headOf(tally)) ?? undefined;
    return accept(tally, segmentsFrom(stored, tally.frames, this.stop), this.stop);
  }

  /** The block, if it needs a task. `accepted` is the command's count, and `reached` may go further. */
  open(block: number, accepted: Tally, reached = accepted): OpenBlock | undefined {
    const stop = { ...this.stop, maxFrames: Math.min(this.stop.maxFrames, blockStart(this.grid, block + 1)) };
    const first = Math.max(accepted.frames, blockStart(this.grid, block));
    const before = { ...(reached.frames <= first ? reached : accepted), frames: first };
    if (isStopped(before, stop)) return undefined;
    const stored = this.read<StoredBlock>(block);
    if (this.isHeld(block, stored)) return undefined;
    const segments = segmentsFrom(stored ?? undefined, first, stop);
    const known = accept(before, segments, stop);
    return isStopped(known, stop)
      ? undefined
      : { block, isNew: stored === undefined, first, segments, known, stop };
  }
}
