// The library on a page's own thread.
import { designCode, designForGirth, designIrregularCode } from '@golomb-codes/analysis';
import { parseCode } from '@golomb-codes/core';
import { checkClaims } from '@golomb-codes/paper-repro';
import { designTrials, estimateFloor, findThreshold, simulate } from '@golomb-codes/simulation';

const code = parseCode('qc:1,2,3:0,2,11,26,42,45:181');
const { measure, rank } = designTrials();

const RUNS = {
  simulate: (signal) => simulate(code, { ebn0: [2, 5], signal }),
  findThreshold: (signal) => findThreshold(code, { fer: 1e-5, signal }),
  estimateFloor: (signal) => estimateFloor(code, { ebn0: 4, signal }),
  designCode: (signal) => designCode({ rows: 3, columns: 6, lift: 181, seconds: 60, measure, signal }),
  designIrregularCode: (signal) =>
    designIrregularCode({ n: 256, k: 128, seconds: 60, measure, rank, signal }),
  designForGirth: (signal) => designForGirth({ rows: 3, columns: 8, girth: 10, seconds: 60, signal }),
  checkClaims: (signal) => checkClaims(['qc-figure-3', 'qc-figure-4', 'qc-figure-1'], { signal }),
};

/** The longest time for which a run let no timer in, and how long after an abort it ended. */
async function pausesOf(name, seconds) {
  const stop = new AbortController();
  let last = performance.now();
  let longest = 0;
  const tick = () => {
    longest = Math.max(longest, performance.now() - last);
    last = performance.now();
  };
  const ticks = setInterval(tick, 5);
  const due = last + 1000 * seconds;
  setTimeout(() => stop.abort(), 1000 * seconds);
  await RUNS[name](stop.signal).catch((error) => {
    if (!stop.signal.aborted) throw error;
  });
  tick();
  clearInterval(ticks);
  return { longest, toEnd: last - due };
}

Object.assign(globalThis, {
  runs: Object.keys(RUNS),
  pausesOf,
  pointOf: async (name, options) => (await simulate(parseCode(name), options)).points[0],
});
