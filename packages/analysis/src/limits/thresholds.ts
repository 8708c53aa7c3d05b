/**
 * The worst channels on which belief propagation decodes. Channels are compared by their Bhattacharyya parameter B,
 * which is the erasure probability, or e^(−Es/N0) on AWGN. Two exact results enclose the AWGN threshold. No channel
 * past the stability bound is decoded. And every channel whose B is below the erasure threshold is, since the B of
 * each message is at most the erasure probability that it would have. Between the two, EXIT analysis decides.
 */
import {
  InputError,
  type Code,
  type SearchLimits,
  type SparseMatrix,
  type WithWarnings,
} from '@golomb-codes/core';
import { asCode, LIMITS, readOptions, Run, unlessIndex } from '@golomb-codes/core/internal';
import { designRate, evolve, goalOf } from './evolution.js';
import { ERASURES, gaussianMessages, type MessageFamily } from './information.js';
import { protographOf, type Protograph } from './protograph.js';
import { bisect } from './search.js';
import { stabilityOf } from './stability.js';

/** A smaller erasure threshold counts as none. */
const LEAST_ERASURE = 1e-7;

/** The thresholds of belief propagation on an endless lifting of a protograph. */
export interface Evolution extends WithWarnings {
  /** The largest noise deviation for BPSK of amplitude 1. */
  sigma: number | null;
  /** The same in dB, at `rate`. */
  ebn0: number | null;
  /** The largest erasure probability. */
  erasure: number | null;
  /** What gave `sigma`. The stability condition is exact, and EXIT analysis is an approximation. */
  method: 'stability' | 'exit' | null;
  /** Why each of the three thresholds that is null is so. */
  reasons: { sigma?: string; ebn0?: string; erasure?: string };
  /** The design rate: bits less checks, over the transmitted length. */
  rate: number;
  /** The numbers of node types. Unless `exact`, they describe a multi-edge ensemble that mixes finer types. */
  protograph: { bits: number; checks: number; exact: boolean };
}

/** A threshold as its B, or the reason why there is none. */
type Threshold = number | string;

/** `step` is called now and then with the number of channels tried, and may throw to end the work. */
function thresholdsOf(
  graph: Protograph,
  step: (trials: number) => void,
): { erasure: Threshold; awgn: Threshold; stability: number } {
  let trials = 0;
  const visit = (): void => step(trials);
  const { uncertain, bound: stability } = stabilityOf(graph, visit);

  // Only a fixed point is a failure. At the stability bound, success takes endless iterations.
  function fails(family: MessageFamily, bhattacharyya: number, goal = goalOf(graph)): boolean {
    trials++;
    const channel = -Math.log(bhattacharyya) * (family === ERASURES ? 1 : 4);
    return evolve(graph, family, channel, { goal, visit }) === 'stuck';
  }

  function thresholdFrom(least: number, family: MessageFamily, tolerance: number): Threshold {
    if (least === stability || (stability < 1 && !fails(family, stability))) return stability;
    const logit = (b: number): number => Math.log(b / (1 - b));
    const logistic = (x: number): number => 1 / (1 + Math.exp(-x));
    const most = Math.min(stability, 1 - LEAST_ERASURE);
    const found = logistic(bisect(logit(least), logit(most), tolerance, (x) => fails(family, logistic(x))));
    if (found > 1 - 2 * LEAST_ERASURE) return 'the checks alone fix every bit';
    // Where a floor crosses the goal of a mixed ensemble, a looser goal would give another value.
    const worse = found ** 0.995;
    if (!graph.exact && worse < stability && !fails(family, worse, goalOf(graph) - Math.log(10)))
      return 'the errors fall gradually with the noise, and not at a threshold';
    return found;
  }

  if ((graph.exact && uncertain > 0) || stability <= LEAST_ERASURE || fails(ERASURES, LEAST_ERASURE)) {
    const reason = 'some bits never become certain';
    return { erasure: reason, awgn: reason, stability };
  }
  const erasure = thresholdFrom(LEAST_ERASURE, ERASURES, 1e-5);
  const awgn = typeof erasure === 'string' ? erasure : thresholdFrom(erasure, gaussianMessages(), 1e-4);
  return { erasure, awgn, stability };
}

/**
 * The worst AWGN and erasure channels on which belief propagation decodes an endless lifting of the code's
 * protograph, with its puncturing and repetition. Throws an `InputError` if time runs out.
 */
export function decodingThresholds(matrixOrCode: Code | SparseMatrix, options?: SearchLimits): Evolution {
  const code = asCode(matrixOrCode, 'decodingThresholds');
  const { options: limits, warnings } = readOptions('decodingThresholds', unlessIndex(options), LIMITS);
  const run = new Run(limits);
  function step(trials = 0): void {
    if (!run.goesOn(trials / 45, 'thresholds'))
      throw new InputError(`the thresholds take more than ${run.seconds} s`);
  }
  const graph = protographOf(code, step);
  const { erasure, awgn, stability } = thresholdsOf(graph, step);
  const rate = designRate(code);
  const result = warnings.on<Evolution>({
    sigma: null,
    ebn0: null,
    erasure: null,
    method: null,
    reasons: {},
    rate,
    protograph: { bits: graph.bits.length, checks: graph.checks.length, exact: graph.exact },
  });
  if (typeof erasure === 'string') result.reasons.erasure = erasure;
  else result.erasure = erasure;
  if (typeof awgn === 'string') return { ...result, reasons: { ...result.reasons, sigma: awgn, ebn0: awgn } };
  const esn0 = -Math.log(awgn);
  result.sigma = Math.sqrt(1 / (2 * esn0));
  result.method = erasure === stability ? 'stability' : 'exit';
  if (rate > 0) result.ebn0 = 10 * Math.log10(esn0 / rate);
  else result.reasons.ebn0 = 'there are as many checks as bits, or more, so the design rate is not positive';
  return result;
}
