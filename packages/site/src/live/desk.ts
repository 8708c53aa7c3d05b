/** Questions to one worker, one at a time. Of each kind only the latest is answered. */
import type { Remote } from 'comlink';
import { keyOf } from './experiment.js';
import { connect } from './remote.js';
import type { Questions } from './workers/questions.js';

const MAX_SECONDS = 20;
/** An answer that nobody waits for may take this long, which is cheaper than a new worker. */
const PATIENCE_MILLISECONDS = 700;

/** A worker that is asked all the time is replaced this often. Left alone, it frees its garbage only at some 100 MB. */
const LIFE_MILLISECONDS = 45_000;

const SUPERSEDED = new Error('it is no longer needed');

type Kind = keyof Questions;
type Request<K extends Kind> = Parameters<Questions[K]>[0];

/** The latest answer. While `isBusy`, it is that of an earlier request. */
export interface Answer<K extends Kind> {
  value?: Awaited<ReturnType<Questions[K]>>;
  error?: string;
  isBusy: boolean;
}

interface Topic extends Answer<Kind> {
  key: string;
  request: unknown;
}

export class Desk {
  private readonly worker = connect<Questions>(
    () => new Worker(new URL('./workers/desk.js', import.meta.url), { type: 'module' }),
  );
  private readonly topics = new Map<Kind, Topic>();
  private running?: { kind: Kind; timers: ReturnType<typeof setTimeout>[] };
  private born = performance.now();

  /** With `keepsUp`, requests follow each other so fast that a late answer is still shown. */
  constructor(
    private readonly onAnswer: () => void,
    private readonly keepsUp = false,
  ) {}

  /** Gives what is known now, and asks the worker if the request is a new one. */
  answer<K extends Kind>(kind: K, request: Request<K>): Answer<K> {
    const key = keyOf(request);
    const known = this.topics.get(kind);
    if (known?.key !== key) {
      this.topics.set(kind, { value: known?.value, error: known?.error, key, request, isBusy: true });
      if (this.running?.kind === kind && !this.keepsUp)
        this.running.timers.push(setTimeout(() => this.worker.end(SUPERSEDED), PATIENCE_MILLISECONDS));
      void this.work();
    }
    return this.topics.get(kind) as Answer<K>;
  }

  /** A question outside the queue, such as for a download. */
  ask<T>(job: (questions: Remote<Questions>) => Promise<T>): Promise<T> {
    return this.worker.call(job);
  }

  private async work(): Promise<void> {
    const [kind, asked] = [...this.topics].find(([, { isBusy }]) => isBusy) ?? [];
    if (this.running || !kind || !asked) return;
    const tooLong = new Error(
      `this takes more than ${MAX_SECONDS} s, which is the limit of this page; the command has none`,
    );
    const timers = [setTimeout(() => this.worker.end(tooLong), 1000 * MAX_SECONDS)];
    this.running = { kind, timers };
    const outcome = await this.worker
      .call((questions): Promise<unknown> => questions[kind](asked.request as never))
      .then(
        (value) => ({ value: value as Topic['value'], error: undefined }),
        (error: Error) => ({ value: undefined, error: error.message }),
      );
    timers.forEach(clearTimeout);
    this.running = undefined;
    if (this.keepsUp && performance.now() > this.born + LIFE_MILLISECONDS && this.worker.retire())
      this.born = performance.now();
    const latest = this.topics.get(kind)!;
    // A request that was given up may have been made again meanwhile.
    const isCurrent = latest.key === asked.key && outcome.error !== SUPERSEDED.message;
    if (isCurrent || this.keepsUp) this.topics.set(kind, { ...latest, ...outcome, isBusy: !isCurrent });
    this.onAnswer();
    void this.work();
  }
}
