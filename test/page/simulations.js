// These run in the page and in Node, and must give the same numbers in both.
import { designCode, designForGirth, designIrregularCode } from '@golomb-codes/analysis';
import { bestRulers, parseCode } from '@golomb-codes/core';
import { checkClaims, fullEffortCounts, storedFloors } from '@golomb-codes/paper-repro';
import {
  compareCodes,
  createLink,
  designTrials,
  estimateFloor,
  findThreshold,
  simulate,
} from '@golomb-codes/simulation';

const countsOf = ({ code, points }) => [
  code.hash,
  ...points.map(({ frames, frameErrors, bitErrors, failures }) => ({
    frames,
    frameErrors,
    bitErrors,
    failures,
  })),
];

export async function simulations() {
  const code = parseCode('qc:1,2,3:0,1,8,12,14,17:37');
  const onWorkers = await simulate(code, { ebn0: [1, 2.5], errors: 50, threads: 2 });

  const stop = new AbortController();
  const endless = { ebn0: 20, threads: 2, signal: stop.signal, onProgress: () => stop.abort() };
  const { complete } = await simulate(code, endless);

  const channel = (symbols, { normals }) => ({
    values: normals().map((z, i) => symbols[i] + z),
    variance: 1,
  });
  const onThisThread = await simulate(code, { ebn0: 0, errors: 5, channel });
  const threshold = await findThreshold(code, { fer: 0.05, errors: 20 });
  const { rows } = await compareCodes([code, parseCode('peg:222:111:3')], { fer: 0.05, errors: 20 });
  const floor = await estimateFloor(parseCode('lrc:0,1,4,6:13'), { ebn0: 10, rounds: 2, crossCheck: false });
  return {
    onWorkers: countsOf(onWorkers),
    complete,
    onThisThread: countsOf(onThisThread),
    threshold: threshold.ebn0.toFixed(6),
    compared: rows.map(({ girth, lightest, gapToLimit }) => [girth, lightest, gapToLimit.toFixed(6)]),
    floor: floor.points[0].fer.toPrecision(6),
  };
}

export async function searches() {
  const { measure, rank } = designTrials();
  const stop = new AbortController();
  const endless = { rows: 3, columns: 8, girth: 10, seconds: 1e6, signal: stop.signal };
  setTimeout(() => stop.abort(), 300);
  const stopped = await designForGirth(endless).then(
    ({ girth }) => girth,
    ({ name }) => name,
  );
  const array = await designCode({ rows: 3, columns: 5, lift: 31, ebn0: 2.5, rounds: 1, measure });
  const irregular = await designIrregularCode({ n: 64, k: 32, ebn0: [2], rounds: 1, measure, rank });
  return {
    wasStopped: stop.signal.aborted && stopped !== undefined,
    rulers: bestRulers(7).rulers,
    forGirth: (await designForGirth({ rows: 3, columns: 4, girth: 8, rounds: 1 })).exponents,
    array: array.exponents,
    irregular: irregular.exponents,
    claims: (await checkClaims(['lrc-example-1', 'qc-table-2'])).map(({ verdict, computed }) => [
      verdict,
      computed,
    ]),
    stored: [Object.keys(fullEffortCounts('qc-figure-3').curves), Object.keys(storedFloors())],
  };
}

/** Chromium has 124 WebAssembly memories for a page and its workers, and this makes some thousands of instances. */
export async function manyDecoders() {
  const code = parseCode('qc:1,2,3:0,1,4,6:13');
  const errors = [];
  for (let seed = 0; seed < 150; seed++) {
    const link = {
      seed,
      modulation: ['bpsk', 'qpsk'][seed % 2],
      algorithm: ['sum-product', 'min-sum'][(seed >> 1) % 2],
    };
    createLink(code, { ...link, ebn0: 1 });
    const { points } = await simulate(code, {
      ...link,
      ebn0: 2,
      errors: Infinity,
      maxFrames: 1024,
      threads: 8,
    });
    errors.push(points[0].bitErrors);
  }
  return errors;
}

/** What each option that needs Node is answered with. */
export function refusals() {
  const refusalOf = (options) =>
    simulate(parseCode('ccsds:128'), { ebn0: 1, ...options }).catch((error) => String(error));
  return Promise.all([{ out: 'run.json' }, { slurm: 2 }].map(refusalOf));
}
