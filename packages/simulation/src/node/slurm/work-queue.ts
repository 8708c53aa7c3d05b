/**
 * How a task finds the earliest unfinished block of a point, with no process in charge. The tasks share a cursor: the
 * counts of the finished blocks in order, the frontier of the blocks that were taken, and a sweep between the two for
 * blocks that were given up. Each task moves it a few steps, so its file operations do not depend on the number of tasks.
 */
import { addTallies, CHUNK, emptyTally, isStopped, type Tally } from '../../results/tally.js';
import type { Plan } from './plan.js';
import { PointFiles, type OpenBlock, type StoredBlock } from './point-files.js';
import { LEASE_MILLISECONDS } from './shared-files.js';

interface Cursor {
  reached: Tally;
  sweep: number;
  frontier: number;
}

/** Each turn adds one block, so more steps than one catch up. */
const COUNTING_STEPS = 8;
const SWEEPING_STEPS = 4;

const further = (a: Tally, b: Tally | null | undefined): Tally => (b && b.frames > a.frames ? b : a);

/** A block that this task holds. */
export class Claim {
  private readonly saved: Tally[];
  private readonly unsaved: Tally[] = [];
  /** The point's counts are at least these, up to frame `known.frames`. */
  known: Tally;

  constructor(
    private readonly files: PointFiles,
    readonly open: OpenBlock,
  ) {
    this.saved = [...open.segments];
    this.known = open.known;
  }

  /** Adds the next frames. Segments are joined where the point cannot stop between them, which keeps the file small. */
  add(segments: readonly Tally[], seconds: number): void {
    const frames = segments.reduce((sum, segment) => sum + segment.frames, 0);
    for (const counts of segments) {
      const last = this.unsaved.at(-1);
      const segment = { ...counts, seconds: (seconds * counts.frames) / frames };
      const joins =
        last?.frameErrors === 0 && last.seconds < 0.5 && (this.known.frames - last.frames) % CHUNK === 0;
      this.unsaved.push(joins ? addTallies(this.unsaved.pop()!, segment) : segment);
      this.known = addTallies(this.known, segment);
    }
  }

  stored(held: boolean): StoredBlock {
    this.saved.push(...this.unsaved.splice(0));
    return {
      first: this.open.first,
      segments: this.saved,
      heldUntil: held ? Date.now() + LEASE_MILLISECONDS : 0,
    };
  }

  /** Saves the counts so far, and either renews the lease or lets the block go. */
  save(held: boolean): void {
    this.files.write(this.open.block, this.stored(held));
  }
}

export class WorkQueue {
  private readonly files: PointFiles;
  private accepted = emptyTally();
  private cursor: Cursor = { reached: emptyTally(), sweep: 0, frontier: 0 };
  private finished = false;

  constructor(
    folder: string,
    private readonly plan: Plan,
    readonly level: number,
  ) {
    this.files = new PointFiles(folder, plan, level);
  }

  private catchUp(): void {
    const { files, plan } = this;
    const shared = files.read<Cursor>(plan.jobName) ?? this.cursor;
    this.accepted = further(this.accepted, files.read<Tally>('accepted'));
    let reached = [this.cursor.reached, shared.reached].reduce(further, this.accepted);
    for (let step = 0; step < COUNTING_STEPS && !isStopped(reached, plan.stop); step++) {
      const next = files.extended(reached);
      if (files.headOf(next) === files.headOf(reached) && !isStopped(next, plan.stop)) break;
      reached = next;
    }
    const frontier = Math.max(this.cursor.frontier, shared.frontier, files.headOf(reached));
    this.cursor = { reached: { ...reached, failures: [] }, sweep: shared.sweep, frontier };
  }

  private claim(block: number): Claim | undefined {
    const open = this.files.open(block, this.accepted, this.cursor.reached);
    if (!open) return undefined;
    const claim = new Claim(this.files, open);
    if (!open.isNew) claim.save(true);
    else if (!this.files.create(block, claim.stored(true))) return undefined;
    this.cursor.frontier = Math.max(this.cursor.frontier, block + 1);
    return claim;
  }

  private sweep(head: number): Claim | undefined {
    const { cursor } = this;
    for (let step = 0; step < Math.min(SWEEPING_STEPS, cursor.frontier - head - 1); step++) {
      if (++cursor.sweep <= head || cursor.sweep >= cursor.frontier) cursor.sweep = head + 1;
      const claim = this.claim(cursor.sweep);
      if (claim) return claim;
    }
  }

  /** In a crowd, or with a stale cursor, the strides grow. The sweep finds the blocks that they skip. */
  private advance(): Claim | undefined {
    const { cursor, files } = this;
    for (let misses = 0; !files.isPastLimit(cursor.frontier); misses++) {
      const leap = cursor.frontier + Math.floor(Math.random() * 2 ** Math.min(misses - 1, 10));
      const block = files.isPastLimit(leap) ? cursor.frontier : leap;
      const claim = this.claim(block);
      if (claim) return claim;
      cursor.frontier = block + 1;
    }
  }

  /** The earliest block that was found to need a task. */
  take(): Claim | undefined {
    if (this.finished) return undefined;
    this.catchUp();
    const { files, accepted, cursor, plan } = this;
    const head = files.headOf(cursor.reached);
    const stopped = isStopped(cursor.reached, plan.stop);
    // The command may be stuck at a file that was damaged after the cursor had passed it.
    let claim = this.claim(files.headOf(accepted));
    if (!claim && !stopped) claim = this.claim(head);
    // With enough errors, the point stops at the end of the chunk, and needs no later block.
    if (!claim && !stopped && cursor.reached.frameErrors < plan.stop.errors)
      claim = this.sweep(head) ?? this.advance();
    this.finished = stopped && !claim;
    files.write(plan.jobName, cursor);
    return claim;
  }

  /** Whether the block may still count. */
  needs({ open }: Claim): boolean {
    this.catchUp();
    const { reached } = this.cursor;
    return (
      this.accepted.frames < open.stop.maxFrames &&
      !(isStopped(reached, this.plan.stop) && reached.frames <= open.first)
    );
  }
}
