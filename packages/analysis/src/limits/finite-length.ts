/**
 * What any code of n BPSK symbols with 2ᵏ words can reach in Gaussian noise, after Polyanskiy, Poor and Verdú, "Channel
 * coding rate in the finite blocklength regime", IEEE Trans. Inf. Theory 56, 2010.
 */
import type { WithWarnings } from '@golomb-codes/core';
import { option, readOptions, requireInteger, type Given } from '@golomb-codes/core/internal';
import { informationDensity, lawOf, logTail, meanLlr, tilt, type Tilted } from './awgn.js';
import { metaConverse } from './meta-converse.js';
import { rcu, whyNoRcu } from './rcu.js';
import { bisect, leastEbn0 } from './search.js';

/** Each is the Eb/N0 in dB at which the frame error rate is reached, or null with its reason in `reasons`. */
export interface Limits extends WithWarnings {
  /** Where the capacity equals the rate k/n: the limit for endless codes, whatever the error rate. */
  capacity: number;
  /** The normal approximation to the best code of this length. It is no bound, and null where the bounds refute it. */
  normal: number | null;
  /** No code of this length does with less. Null only for an error rate that a blind guess about reaches. */
  metaConverse: number | null;
  /**
   * Some code does with this much, under maximum-likelihood decoding. A saddlepoint approximation of that bound,
   * which is null outside the range in which it is accurate.
   */
  rcu: number | null;
  /** Why each limit that is null is so. */
  reasons: { normal?: string; metaConverse?: string; rcu?: string };
}

/** How far in dB the normal approximation may lie from the bounds, and still be given. */
const NORMAL_SLACK = { belowConverse: 0.05, aboveConverse: 0.3, aboveRcu: 0.1 };

/** Its mean is the capacity, and its variance the dispersion. */
const information = (ebn0: number, rate: number): Tilted =>
  tilt(lawOf(meanLlr(ebn0, rate), informationDensity(1)), 0);

/** The Eb/N0 that solves k = nC − √(nV)·Q⁻¹(FER) + ½ log₂ n, for k > ½ log₂ n. It may be far from any code's. */
export function normalApproximation(n: number, k: number, fer: number): number {
  const backOff = bisect(-2, 12, 1e-9, (x) => logTail(x) < Math.log(fer));
  return leastEbn0(0, (ebn0) => {
    const { mean, variance } = information(ebn0, k / n);
    return n * mean - Math.sqrt(n * variance) * backOff + Math.log(n) / 2 >= k * Math.LN2;
  });
}

function whyNoNormal(normal: number, converse: number, achievable: number | null): string | undefined {
  if (normal < converse - NORMAL_SLACK.belowConverse)
    return 'it lies below the meta-converse, where no code can be';
  if (achievable !== null && normal > achievable + NORMAL_SLACK.aboveRcu)
    return 'it lies above the RCU bound, which some code reaches';
  if (normal > converse + NORMAL_SLACK.aboveConverse)
    return `it lies over ${NORMAL_SLACK.aboveConverse} dB above the meta-converse, so it may be that far off`;
  return undefined;
}

export const LIMIT_OPTIONS = {
  n: option.integer('the length n', 2, 1e7).required().about('the number of transmitted bits'),
  k: option.of<number>('integer').required().about('the number of information bits'),
  fer: option
    .number('the frame error rate', 'from 1e-30 to 0.9', (x) => x >= 1e-30 && x <= 0.9)
    .required()
    .about('the frame error rate'),
};

/** The size of a code, and the error rate that it is to reach. */
export interface LimitOptions extends Given<typeof LIMIT_OPTIONS> {}

/** The Eb/N0 that a code with k information bits in n BPSK symbols needs for a frame error rate over AWGN. */
export function limits(options: LimitOptions): Limits {
  const { options: read, warnings } = readOptions('limits', options, LIMIT_OPTIONS);
  const { n, k, fer } = read;
  requireInteger(`with n = ${n}, the dimension k`, k, 1, n - 1);
  const capacity = leastEbn0(0, (ebn0) => information(ebn0, k / n).mean >= (k / n) * Math.LN2);
  const found = warnings.on<Limits>({ capacity, normal: null, metaConverse: null, rcu: null, reasons: {} });

  const guessing = 1 - 2 ** -k;
  if (fer > 0.99 * guessing) {
    const reason = `a blind guess has the FER ${guessing}, with no signal at all`;
    return { ...found, reasons: { normal: reason, metaConverse: reason, rcu: reason } };
  }
  const converse = metaConverse(n, k, fer, capacity);
  found.metaConverse = converse;

  const noRcu = whyNoRcu(n, k, fer);
  if (noRcu) found.reasons.rcu = noRcu;
  // The bound itself is never below the converse, so this can only bring the approximation nearer to it.
  else found.rcu = Math.max(converse, rcu(n, k, fer, converse));

  if (k <= Math.log2(n)) {
    found.reasons.normal = 'it needs k above log₂ n, or its term ½ log₂ n outweighs the others';
    return found;
  }
  const normal = normalApproximation(n, k, fer);
  const noNormal = whyNoNormal(normal, converse, found.rcu);
  if (noNormal) found.reasons.normal = noNormal;
  else found.normal = normal;
  return found;
}
