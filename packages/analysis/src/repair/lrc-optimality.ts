/**
 * When the Golomb-ruler LRC is rate-optimal. Its H is the incidence matrix of a bipartite graph on 2m checks with
 * d = gcd(m, differences) components, so k = (s − 2)m + d and the rate is (s − 2)/s + d/(sm). The bound for five
 * erasures and locality s − 1 is (s − 2)/s + 1/(s(s² − s + 1)). They are equal exactly when m/d = s² − s + 1.
 */
import {
  differences,
  gcd,
  InputError,
  modularCollision,
  smallestModularRuler,
  type SearchLimits,
  type WithWarnings,
} from '@golomb-codes/core';
import { describe, LIMITS, readOptions, requireInteger, unlessIndex } from '@golomb-codes/core/internal';
import { fraction, type Fraction } from './rate-bound.js';

/** A Golomb-ruler LRC, beside the bound on its rate. */
export interface LrcParameters {
  /** The short form, for `parseCode`. */
  code: string;
  /** The marks, in ascending order. */
  ruler: number[];
  /** The number of marks. The locality is s − 1. */
  s: number;
  /** The circulant size. */
  m: number;
  /** d, the number of connected components of the Tanner graph. */
  components: number;
  /** The length, sm. */
  n: number;
  /** The dimension, (s − 2)m + d. */
  k: number;
  /** k/n. */
  rate: Fraction;
  /** `sequentialRateBound(s − 1, 5)`. For s = 3 it is the same formula, and bounds only this construction. */
  bound: Fraction;
  /** Whether the ruler, divided by d, is a planar difference set modulo m/d. */
  meetsBound: boolean;
}

/** The parameters of the 5-sequential LRC from a Golomb ruler modulo m, by formula and without building H. */
export function lrcParameters(ruler: readonly number[], m: number): LrcParameters {
  if (typeof ruler !== 'object' || ruler?.length === undefined)
    throw new InputError(`lrcParameters takes a ruler, such as [0, 1, 4, 6], not ${describe(ruler)}`);
  const s = requireInteger('the number of marks', ruler.length, 3);
  const collision = modularCollision(ruler, m);
  if (collision) {
    const [[a, b], [c, d]] = collision.pairs;
    throw new InputError(`{${ruler.join(', ')}} is no Golomb ruler modulo ${m}: ${b} − ${a} ≡ ${d} − ${c}`);
  }
  const components = differences(ruler).reduce(gcd, m);
  const n = s * m;
  const k = (s - 2) * m + components;
  const plane = s * s - s + 1;
  const marks = [...ruler].sort((a, b) => a - b);
  const rate = fraction(k, n);
  const bound = fraction((s - 1) ** 3, s * plane);
  return {
    code: `lrc:${marks}:${m}`,
    ruler: marks,
    s,
    m,
    components,
    n,
    k,
    rate,
    bound,
    meetsBound: m === components * plane,
  };
}

/** What `shortestLrc` found. */
export interface ShortestLrc extends LrcParameters, WithWarnings {
  /** Whether no ruler with s marks gives a shorter code. */
  provedShortest: boolean;
  /** The construction or the search that gave the ruler. */
  method: string;
}

/**
 * The shortest such code with s marks that can be built. It meets the bound whenever s − 1 is a prime power.
 * `seconds`, 2 by default, limits the proof that none is shorter, which takes about half a minute for s = 11.
 */
export function shortestLrc(s: number, options?: SearchLimits): ShortestLrc {
  const { options: limits, warnings } = readOptions('shortestLrc', unlessIndex(options), LIMITS);
  const { rulers, modulus, optimal, method } = smallestModularRuler(requireInteger('s', s, 3), {
    seconds: 2,
    ...limits,
  });
  return warnings.on({ ...lrcParameters(rulers[0], modulus), provedShortest: optimal, method });
}
