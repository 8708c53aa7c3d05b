/**
 * What the stop button does to code that lets events in. The toolkit's runs follow a signal that is published here, so
 * their workers really stop. The reader's code is compiled to look at it, and its timers and workers are ended.
 */
import { CHECKPOINTS } from './messages.js';

let controller = new AbortController();

/** It stays aborted from an interrupt until the next cell begins. */
export const currentSignal = (): AbortSignal => controller.signal;

/** Makes every run of the toolkit in this process follow the signal. */
export function publishSignal(): void {
  Object.defineProperty(globalThis, Symbol.for('golomb-codes.interrupt'), { get: currentSignal });
}

/** How to end each timer and worker that the reader's code has started. */
export const endings = new Map<unknown, () => void>();

/** How to wake each `await` that is pending. */
const waiting = new Set<() => void>();

export function interrupt(): void {
  // A run hands over its `result` on the reason, and Firefox's own reason has a field of that name.
  controller.abort(Object.assign(new Error('This operation was aborted'), { name: 'AbortError' }));
  for (const end of endings.values()) end();
  endings.clear();
}

/** Makes every pending `await` throw, so that its `finally` runs. What it waited for can then hand over nothing. */
export function stopWaiting(): void {
  for (const wake of waiting) wake();
}

export function renewSignal(): void {
  if (controller.signal.aborted) controller = new AbortController();
}

const ROUNDS_BETWEEN_LOOKS = 32;
let rounds = 0;
let look = (): void => {};

/** Where nothing can break a loop off, the reader's loops and the toolkit's call this function, which may throw. */
export function onLoops(checkpoint: () => void): void {
  look = checkpoint;
  Reflect.set(globalThis, Symbol.for('golomb-codes.checkpoint'), checkpoint);
}

const checkpoints = {
  loop(): void {
    if (++rounds < ROUNDS_BETWEEN_LOOKS) return;
    rounds = 0;
    look();
  },
  check: (): void => controller.signal.throwIfAborted(),
  async after(promise: unknown): Promise<unknown> {
    const { signal } = controller;
    let result: unknown;
    let wake = (): void => {};
    const woken = new Promise<void>((resolve) => (wake = resolve));
    waiting.add(wake);
    try {
      result = await Promise.race([promise, woken]);
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      waiting.delete(wake);
    }
    if (!signal.aborted) return result;
    // A run that has a signal of its own returns what it has, where the others throw it.
    throw Object(result).complete === false ? Object.assign(signal.reason, { result }) : signal.reason;
  },
  async *each(items: AsyncIterable<unknown>): AsyncGenerator<unknown> {
    const { signal } = controller;
    for await (const item of items) {
      signal.throwIfAborted();
      yield item;
    }
  },
};

/** Compiled code finds the checkpoints under a global name. */
export function publishCheckpoints(): void {
  Reflect.defineProperty(globalThis, CHECKPOINTS, { value: checkpoints });
}

export type Start<Timer> = (callback: (...args: unknown[]) => void, ...rest: never[]) => Timer;

/** What cells and helpers get in the place of a timer: one that an interrupt ends. */
export function endableTimer<Timer>(
  start: Start<Timer>,
  clear: (timer: Timer) => void,
  repeats: boolean,
): Start<Timer> {
  const wrapped: Start<Timer> = (callback, ...rest) => {
    if (typeof callback !== 'function') return start(callback, ...rest);
    const { signal } = controller;
    const timer = start(
      function (this: unknown, ...args) {
        if (!repeats) endings.delete(timer);
        if (signal.aborted) clear(timer);
        else callback.apply(this, args);
      },
      ...rest,
    );
    endings.set(timer, () => clear(timer));
    return timer;
  };
  // `promisify` finds the promise form of a timer among these.
  return Object.setPrototypeOf(wrapped, start);
}
