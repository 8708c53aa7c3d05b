/** Work in a Web Worker, which can be ended whatever it does. So no input can freeze the page, or run on unseen. */
import { wrap, type Remote } from 'comlink';

export interface Connection<Api> {
  /** Rejects if the worker fails or is ended first. */
  call<T>(job: (api: Remote<Api>) => Promise<T>): Promise<T>;
  end(reason: Error): void;
  /** Ends the worker if it is idle, and tells whether it was. */
  retire(): boolean;
}

/** The worker starts at the first call, and again after an end. */
export function connect<Api>(start: () => Worker): Connection<Api> {
  let current: { worker: Worker; api: Remote<Api> } | undefined;
  const pending = new Set<(reason: Error) => void>();

  function end(reason: Error): void {
    current?.worker.terminate();
    current = undefined;
    for (const reject of pending) reject(reason);
    pending.clear();
  }

  function open(): Remote<Api> {
    const worker = start();
    worker.onerror = ({ message }) =>
      end(new Error(`a Web Worker failed: ${message ?? 'its program could not be loaded'}`));
    current = { worker, api: wrap<Api>(worker) };
    return current.api;
  }

  return {
    end,
    retire() {
      if (pending.size > 0) return false;
      end(new Error('it was idle'));
      return true;
    },
    call: (job) =>
      new Promise((resolve, reject) => {
        pending.add(reject);
        job(current?.api ?? open())
          .finally(() => pending.delete(reject))
          .then(resolve, reject);
      }),
  };
}
