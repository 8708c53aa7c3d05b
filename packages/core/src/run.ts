/** Work that can take long. Every search, simulation and estimate keeps its time, signal and progress here. */
import { option, type Given, type Option } from './option.js';

/** The option `onProgress`, for a listener of this type. */
export const progressListener = <Listener>(): Option<Listener> =>
  option.hook('onProgress', 'a function', (value) => typeof value === 'function');

export const SIGNAL = option.hook<AbortSignal>(
  'the signal',
  "an AbortSignal, such as a controller's `signal`",
  (value) => 'aborted' in Object(value),
);

export const LIMITS = {
  seconds: option
    .number('the time limit', 'above 0 seconds', (x) => x > 0)
    .orText()
    .otherwise('none')
    .about('the time limit in seconds'),
  onProgress: progressListener<(fraction: number, stage: string) => void>().about(
    'hears about ten times a second a rough share of the current stage that is done, and its name',
  ),
};

/** The options of every search that can run long. */
export interface SearchLimits extends Given<typeof LIMITS> {}

/** Progress is a share from 0 to 1, and a stage in words. A run that has results so far adds them as its detail. */
type OnProgress = (fraction: number, stage: string, ...detail: object[]) => void;

/** For the released listeners of `simulate` and `estimateFloor`, which take all of that as one object. */
export function inOneObject<Progress>(listener?: (progress: Progress) => void): OnProgress | undefined {
  return listener && ((fraction, stage, detail) => listener({ ...detail, fraction, stage } as Progress));
}

interface RunOptions {
  seconds?: number;
  signal?: AbortSignal;
  onProgress?: OnProgress;
  /** The `performance.now()` from which the time counts, if that is not now. */
  started?: number;
}

const REPORT_MILLISECONDS = 100;
/** A function that is handed a time limit refuses one of 0. */
const LEAST_SECONDS = 1e-3;

/**
 * A notebook cannot cancel the promise that a cell awaits. So its kernel keeps a signal here that fires on an
 * interrupt, and every run follows that one as well as its own.
 */
export const hostSignal = (): AbortSignal | undefined =>
  Reflect.get(globalThis, Symbol.for('golomb-codes.interrupt'));

/** In a browser nothing can break off work that lets no event in. So there the kernel keeps a function here that throws. */
const hostCheckpoint = (): void => Reflect.get(globalThis, Symbol.for('golomb-codes.checkpoint'))?.();

function withHostSignal(own: AbortSignal | undefined): AbortSignal | undefined {
  const host = hostSignal();
  return host && own instanceof AbortSignal && own !== host ? AbortSignal.any([own, host]) : (own ?? host);
}

/** Lets waiting events in, such as Ctrl-C. A timer would wait for a second in a browser's tab that is out of view. */
export function nextTurn(): Promise<void> {
  if (typeof setImmediate === 'function') return new Promise((resolve) => setImmediate(resolve));
  return new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(null);
  });
}

export class Run {
  /** The budget. */
  readonly seconds: number;
  readonly signal?: AbortSignal;
  /** Whether `goesOn` has said no, to this run or to one of its parts. */
  wasCutShort = false;
  private readonly started: number;
  private reported = -Infinity;

  constructor(
    private readonly options: RunOptions = {},
    private readonly whole?: Run,
  ) {
    const { seconds = Infinity, signal, started = performance.now() } = options;
    this.seconds = seconds;
    this.signal = whole ? signal : withHostSignal(signal);
    this.started = started;
    hostCheckpoint();
  }

  /** In seconds. */
  get elapsed(): number {
    return (performance.now() - this.started) / 1000;
  }

  get secondsLeft(): number {
    return Math.max(0, this.seconds - this.elapsed);
  }

  /** Whether the time is spent, or the signal has fired. */
  get isOver(): boolean {
    return this.elapsed >= this.seconds || this.signal?.aborted === true;
  }

  /** A stage that may take a share of the time that is left. */
  part(share: number): Run {
    const { onProgress } = this.options;
    return new Run({ seconds: share * this.secondsLeft, signal: this.signal, onProgress }, this);
  }

  /** The same share, as options for a public function. */
  limits(share = 1): SearchLimits & { seconds: number } {
    return {
      seconds: Math.max(LEAST_SECONDS, share * this.secondsLeft),
      onProgress: this.options.onProgress,
    };
  }

  /** Is true about ten times a second. */
  isReportDue(): boolean {
    const now = performance.now();
    if (now - this.reported < REPORT_MILLISECONDS) return false;
    this.reported = now;
    return true;
  }

  report(fraction: number, stage: string, ...detail: object[]): void {
    this.options.onProgress?.(Math.min(1, fraction), stage, ...detail);
  }

  /**
   * The loop of every run that awaits its work. It counts rounds from 0, lets waiting events in after each, and begins
   * none once the run is over, but for the `least`. The caller's body is the step, and its `break` the stop rule.
   */
  async *rounds(most = Infinity, least = 0): AsyncGenerator<number> {
    for (let round = 0; round < most && (round < least || !this.isOver); round++) {
      yield round;
      await nextTurn();
    }
  }

  /**
   * For work that does not await, every few thousand steps: reports progress if that is due, and tells whether time is
   * left. It ignores the signal, which cannot fire meanwhile. So a run that is ending can still get a rank or a girth.
   */
  goesOn(fraction: number, stage: string): boolean {
    if (this.isReportDue()) {
      hostCheckpoint();
      this.report(fraction, stage);
    }
    if (this.secondsLeft > 0) return true;
    this.cutShort();
    return false;
  }

  private cutShort(): void {
    this.wasCutShort = true;
    this.whole?.cutShort();
  }

  /** Returns the result. The host's interrupt must end the cell, so it throws instead, and its error carries the result. */
  end<Result>(result: Result): Result {
    if (!this.options.signal && this.signal?.aborted) throw Object.assign(this.signal.reason, { result });
    return result;
  }
}
