import { emptyTally, isStopped, type StopRule, type Tally } from './tally.js';
import {
  hasEsn0,
  levelOf,
  pointOf,
  requireSameRun,
  withEsn0,
  type Level,
  type Point,
  type ResultHeader,
  type SimulationResult,
} from './result.js';

/** Holds the counts of a run as they grow, on top of those of an earlier run. */
export class Recorder {
  private readonly points = new Map<number, Point<Level>>();
  warnings: string[] = [];
  /** Whether the points give their Es/N0 too. */
  givesEsn0 = false;

  constructor(
    readonly header: ResultHeader,
    readonly levels: readonly number[],
    readonly stop: StopRule,
  ) {}

  /** Starts from the counts of a file, which must describe the same experiment. */
  resume(path: string, earlier: SimulationResult<Level>): void {
    requireSameRun(path, earlier, this.header);
    this.givesEsn0 ||= hasEsn0(earlier.points);
    for (const point of earlier.points) this.points.set(levelOf(point), point);
  }

  tally(level: number): Tally {
    return this.points.get(level) ?? emptyTally();
  }

  /** Keeps the tally if it goes further than the one held. */
  record(level: number, tally: Tally): void {
    const held = this.tally(level);
    if (tally.frames === 0 || (tally.frames - held.frames || tally.seconds - held.seconds) <= 0) return;
    this.points.set(level, pointOf(this.header, level, tally, [this.header.settings.seed!]));
  }

  /** The requested levels that have not met the stop rule. */
  open(): number[] {
    return this.levels.filter((level) => !isStopped(this.tally(level), this.stop));
  }

  /** Every point that has frames, those of the earlier run included, in ascending order. */
  result(): SimulationResult<Level> {
    const [errors, maxFrames, maxSeconds] = [this.stop.errors, this.stop.maxFrames, this.stop.maxSeconds].map(
      (limit) => (limit === Infinity ? null : limit),
    );
    const points = [...this.points.values()].sort((a, b) => levelOf(a) - levelOf(b));
    return {
      ...this.header,
      stop: { errors, maxFrames, maxSeconds },
      complete: this.open().length === 0,
      ...(this.warnings.length > 0 && { warnings: this.warnings }),
      points: this.givesEsn0 ? withEsn0(this.header, points) : points,
    };
  }
}
