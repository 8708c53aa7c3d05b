/** The turns of a race in a Web Worker, which starts those that decode. Ending it ends them all. */
import { connect } from './remote.js';
import type { Result, Track } from './race.js';
import type { Runner } from './workers/runner.js';

export function workerTrack(): Track {
  let onCounts: (result: Result) => void = () => {};
  const runner = connect<Runner>(() => {
    const worker = new Worker(new URL('./workers/runner.js', import.meta.url), { type: 'module' });
    worker.addEventListener('message', ({ data }) => data.counts && onCounts(data.counts));
    return worker;
  });
  return {
    play(turn, listener) {
      onCounts = listener;
      return runner.call((api) => api.play(turn));
    },
    stop: () => runner.end(new Error('stopped')),
  };
}
