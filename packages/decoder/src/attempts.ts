/**
 * More attempts at a frame that did not converge. Each is a layered decoding of the channel's LLRs, with every magnitude
 * raised or lowered a little. Nothing depends on a sign, so adding a codeword to the input adds it to the output.
 *
 * For perturbed decoding, compare Leduc-Primeau, Hemati, Mannor and Gross, "Dithered belief propagation decoding", IEEE
 * Trans. Commun. 60, 2012. Repeating checks is the augmented decoder of Rigby, Olivier and Jarvis, "Modified belief
 * propagation decoders for quantum low-density parity-check codes", Phys. Rev. A 100, 012330, 2019.
 *
 * The constants were chosen by simulation. They decide how many frames are saved, and cannot bias a count. Gaussian and
 * multiplicative noise do no better than steps of one size, feeding back the posteriors does worse, and other orders of the
 * rows change nothing. Repeated checks halve the errors of the shortest codes, but only if several codewords are compared.
 */
import { fromRows, range, type SparseMatrix } from '@golomb-codes/core';
import { seededRandom } from '@golomb-codes/core/internal';
import type { Frame, Kernel } from './decoder.js';
import { costOf, noneYet, offer, type Best } from './likeliest.js';
import { LLR_LIMIT } from './rules/rule.js';
import type { DecoderSettings } from './settings.js';

/** A magnitude moves by this share of the median one, over n^¼: the longer the code, the less noise it can spare. */
const STRENGTH = 0.82;
/** Sum-product is overconfident on a graph with cycles, and fails less often on smaller LLRs. Min-sum has its scale for that. */
const SUM_PRODUCT_GAIN = 0.9;
/** A check that is listed twice counts twice, which pushes the decoder towards some codeword. The graphs take turns. */
const GRAPHS = 8;
const REPEATED_CHECKS = 5;
/** With more checks that gains little, and the graph keeps its circulants, which are decoded faster. */
const MOST_CHECKS_TO_REPEAT = 512;
/** The first codeword may be a wrong one, so the attempts go on until the likeliest has been found so often. */
const FINDS = 2;

/** What the attempts at one frame have found, and what they took. */
export interface Attempted {
  best: Best;
  attempts: number;
  iterations: number;
}

/** The end of one attempt. It has no word if it did not converge. */
export interface Attempt {
  iterations: number;
  word?: Uint8Array;
}

/** Decodes LLRs on a graph, where `frames[i]` is the frame that `llrs[i]` was made from. */
export type AttemptRunner = (kernel: Kernel, llrs: Float32Array[], frames: Frame[]) => Attempt[];

interface Progress extends Attempted {
  frame: Frame;
  shift: number;
  finds: number;
  /** By their number, the attempts that have been run, some of them ahead of their turn. */
  ended: Attempt[];
}

function graphsOf(h: SparseMatrix): SparseMatrix[] {
  if (h.rows > MOST_CHECKS_TO_REPEAT || h.rows === 0) return [h];
  const rows = range(0, h.rows).map((r) => [...h.columnIndex.subarray(h.rowStart[r], h.rowStart[r + 1])]);
  const random = seededRandom(1);
  return range(0, GRAPHS).map(() =>
    fromRows([...rows, ...range(0, REPEATED_CHECKS).map(() => rows[random.below(h.rows)])], h.columns),
  );
}

/** How far the magnitudes of a frame move. Erased and certain bits have no say, and with only those it is 0. */
function shiftOf(llr: Float32Array): number {
  const magnitudes = new Float32Array(llr.length);
  let count = 0;
  for (const x of llr) if (x !== 0 && Math.abs(x) < LLR_LIMIT) magnitudes[count++] = Math.abs(x);
  if (count === 0) return 0;
  return (STRENGTH * magnitudes.subarray(0, count).sort()[count >> 1]) / Math.sqrt(Math.sqrt(llr.length));
}

function record(progress: Progress, { iterations, word }: Attempt): void {
  progress.attempts++;
  progress.iterations += iterations;
  if (!word) return;
  const cost = costOf(word, progress.frame.llr);
  if (cost < progress.best.cost) progress.finds = 0;
  if (cost <= progress.best.cost) progress.finds++;
  offer(progress.best, cost, word);
}

/** Returns the function that makes the attempts at some frames. The result for one does not depend on the others. */
export function attempter(
  h: SparseMatrix,
  settings: DecoderSettings,
  create: (graph: SparseMatrix, settings: DecoderSettings) => Kernel,
): (frames: Frame[], run: AttemptRunner) => Attempted[] {
  const n = h.columns;
  const { attempts = 0, algorithm } = settings;
  const gain = algorithm === 'sum-product' ? SUM_PRODUCT_GAIN : 1;
  const graphs = graphsOf(h);
  const kernels: Kernel[] = [];
  const random = seededRandom(2);
  // Attempt a moves bit c in direction a + c.
  const directions = new Int8Array(n + attempts).map(() => 1 - 2 * random.below(2));

  function perturbed({ frame: { llr }, shift }: Progress, attempt: number): Float32Array {
    const moved = new Float32Array(n);
    for (let c = 0; c < n; c++) {
      const x = llr[c];
      moved[c] = gain * (x + (Number(x > 0) - Number(x < 0)) * directions[attempt + c] * shift);
    }
    return moved;
  }

  /** Runs one attempt at these frames. Lanes that would idle run their next attempts on the same graph. */
  function runAttempt(attempt: number, waiting: Progress[], run: AttemptRunner): void {
    const turn = attempt % graphs.length;
    kernels[turn] ??= create(graphs[turn], { ...settings, schedule: 'layered' });
    const depth = Math.max(1, Math.floor((kernels[turn].lanes ?? 1) / waiting.length));
    const numbers = range(0, depth)
      .map((i) => attempt + i * graphs.length)
      .filter((number) => number < attempts);
    const jobs = waiting.flatMap((progress) => numbers.map((number) => ({ progress, number })));
    const ended = run(
      kernels[turn],
      jobs.map(({ progress, number }) => perturbed(progress, number)),
      jobs.map(({ progress }) => progress.frame),
    );
    jobs.forEach(({ progress, number }, i) => (progress.ended[number] = ended[i]));
  }

  return (frames, run) => {
    const all = frames.map((frame): Progress => ({
      frame,
      shift: shiftOf(frame.llr),
      best: noneYet(n),
      attempts: 0,
      iterations: 0,
      finds: 0,
      ended: [],
    }));
    let open = all.filter(({ shift }) => shift > 0);
    for (let attempt = 0; attempt < attempts && open.length > 0; attempt++) {
      const waiting = open.filter(({ ended }) => !ended[attempt]);
      if (waiting.length > 0) runAttempt(attempt, waiting, run);
      for (const progress of open) record(progress, progress.ended[attempt]);
      open = open.filter(({ finds }) => finds < FINDS);
    }
    return all;
  };
}
