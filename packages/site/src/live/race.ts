/**
 * Entrants take turns, one point at a time, and the one that has had the least time goes next. So each has the whole
 * device while its speed is measured. The counts do not depend on the turns, or on how often the race is stopped.
 */
import { levelOf, type Level, type Point, type SimulationResult } from '@golomb-codes/simulation';
import { keyOf, type Fields, type Source } from './experiment.js';

export type Result = SimulationResult<Level>;

/** All that decides one curve. */
export interface Entry {
  source: Source;
  decoder: Fields;
  race: Fields;
}

export interface Turn extends Entry {
  /** How many of the points are to be finished after it. */
  points: number;
  earlier?: Result;
}

/** Where the turns are played. */
export interface Track {
  /** The result is `complete` once all points of the entry are. */
  play(turn: Turn, onCounts: (result: Result) => void): Promise<Result>;
  /** Ends the turn at once, which then rejects. */
  stop(): void;
}

/** So many frames were decoded in so many seconds, at one level. */
export interface Speed {
  level: number;
  frames: number;
  seconds: number;
}

export interface Lane {
  entry: Entry;
  finished: number;
  result?: Result;
  /** The longest stretch that was timed. It begins with a turn's first counts, and so leaves out the start of workers. */
  speed?: Speed;
  error?: string;
  isDone: boolean;
}

/** The counts of so many entries that are no longer in the race are kept, so that a change can be taken back. */
const KEPT_LANES = 32;

const LEAST_TIMED_SECONDS = 0.1;

const secondsOf = ({ result }: Lane): number =>
  result?.points.reduce((sum, point) => sum + point.seconds, 0) ?? 0;

/** What has been added between two states of one turn. */
function speedBetween(first: Result, last: Result): Speed | undefined {
  const earlier = (point: Point<Level>): Point<Level> | undefined =>
    first.points.find((other) => levelOf(other) === levelOf(point));
  const point = last.points.find((one) => one.frames > (earlier(one)?.frames ?? Infinity));
  if (!point) return undefined;
  const { frames, seconds } = earlier(point)!;
  return { level: levelOf(point), frames: point.frames - frames, seconds: point.seconds - seconds };
}

export class Race {
  lanes: Lane[] = [];
  /** The lane whose turn it is. */
  playing?: Lane;
  /** Whether it stopped because its time was up. */
  isOutOfTime = false;
  private readonly known = new Map<string, Lane>();
  private timer?: ReturnType<typeof setTimeout>;
  private starts = 0;

  constructor(
    private readonly track: Track,
    private readonly onChange: () => void,
  ) {}

  get isFinished(): boolean {
    return this.lanes.every(({ isDone }) => isDone);
  }

  get hasFailure(): boolean {
    return this.lanes.some(({ error }) => error !== undefined);
  }

  /** Sets the entrants, and tells whether they are others than before. Those that stay keep their counts. */
  enter(entries: readonly Entry[]): boolean {
    const lanes = entries.map((entry) => {
      const key = keyOf(entry);
      const lane = this.known.get(key) ?? { entry, finished: 0, isDone: false };
      this.known.delete(key);
      this.known.set(key, lane);
      return lane;
    });
    for (const key of [...this.known.keys()].slice(0, -KEPT_LANES - lanes.length)) this.known.delete(key);
    const isNew = lanes.length !== this.lanes.length || lanes.some((lane, i) => lane !== this.lanes[i]);
    this.lanes = lanes;
    return isNew;
  }

  /** Runs until every entrant is done, or for so many seconds. */
  async start(seconds?: number): Promise<void> {
    this.stop();
    const start = this.starts;
    const isCurrent = (): boolean => start === this.starts;
    if (seconds !== undefined) this.timer = setTimeout(() => this.stop(true), 1000 * seconds);
    while (isCurrent() && !this.isFinished) {
      const [lane] = this.lanes.filter(({ isDone }) => !isDone).sort((a, b) => secondsOf(a) - secondsOf(b));
      this.playing = lane;
      await this.playTurn(lane, isCurrent);
    }
    if (!isCurrent()) return;
    this.playing = undefined;
    this.stop();
  }

  /** Goes on with no time limit. An entrant that has failed gets another try, since a device may be back. */
  resume(): Promise<void> {
    for (const lane of this.lanes) if (lane.error) Object.assign(lane, { error: undefined, isDone: false });
    return this.start();
  }

  stop(isOutOfTime = false): void {
    this.starts++;
    clearTimeout(this.timer);
    if (this.playing) this.track.stop();
    this.playing = undefined;
    this.isOutOfTime = isOutOfTime;
    this.onChange();
  }

  private async playTurn(lane: Lane, isCurrent: () => boolean): Promise<void> {
    const turn = { ...lane.entry, points: lane.finished + 1, earlier: lane.result };
    let first: Result | undefined;
    const onCounts = (result: Result): void => {
      if (!isCurrent()) return;
      first ??= result;
      const speed = speedBetween(first, result);
      if (speed && speed.seconds > (lane.speed?.seconds ?? LEAST_TIMED_SECONDS)) lane.speed = speed;
      lane.result = result;
      this.onChange();
    };
    try {
      const result = await this.track.play(turn, onCounts);
      if (isCurrent()) Object.assign(lane, { result, finished: turn.points, isDone: result.complete });
    } catch (error) {
      if (isCurrent()) Object.assign(lane, { error: (error as Error).message, isDone: true });
    }
    this.onChange();
  }
}
