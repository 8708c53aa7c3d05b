/** A point of a floor: what is stored of it, and all that follows from that. */
import { binomialInterval } from '../../results/statistics.js';
import type { CrossCheck } from './checks/cross-check.js';
import { coverageDoubts, crossCheckDoubts, precisionDoubts } from './checks/doubts.js';
import { effectiveFailuresOf, weightedInterval, type Sums } from './estimator/sums.js';

const KEPT_CLASSES = 12;

/** The estimate at one Eb/N0, and what it rests on. */
export interface FloorPoint extends Pick<Sums, 'samples' | 'failures'> {
  /** In dB. */
  ebn0: number;
  /** The frame error rate. It is 0 if no failure was seen. */
  fer: number;
  /** The lower end of its 95% interval. */
  ferLow: number;
  /** The upper end. */
  ferHigh: number;
  /** Plain simulation takes over where it sees enough errors. */
  method: 'importance-sampling' | 'monte-carlo';
  /** Whether there are `doubts`. A class of failures may then be missing, and the true rate above the interval. */
  lowerEstimate: boolean;
  /** The signs that the estimate is too low, in words. */
  doubts: string[];
  /** (Σw)²/Σw²: so many errors would make a plain simulation as precise. */
  effectiveFailures: number;
  /** The (a, b) sets on which the failures end, with their shares of `fer`. With b = 0 they are codewords. */
  classes: { a: number; b: number; share: number }[];
  /** The share that ends on no small set. */
  diffuseShare: number;
  /** The share that ends on a set that was not known when it was drawn. */
  unknownShare: number;
  /** The share that decodes without the limit on messages. */
  saturationShare: number;
  /** Roughly what the sets that were not sampled would add, as a share of `fer`. It is cut off at 1. */
  unsampledShare: number;
  /** The time that plain simulation would take to be as precise, over `seconds`. Null if its speed is not known. */
  speedUp: number | null;
  /** A proven bound, from light codewords or saturated messages. Null in plain simulation and in files of version 1. */
  lowerBound: number | null;
  /** Those of the `doubts` that concern the samples of earlier runs, which are pooled in. */
  earlierDoubts: string[];
  /** The rounds that were played, in earlier runs too. */
  rounds: number;
  /** The time that they took, with the pilot of plain simulation. */
  seconds: number;
  /** The rates and shares follow from these. */
  sums: Sums;
  /** The speed of that pilot, once its threads had started. Null if it had no frames. */
  plainFramesPerSecond: number | null;
}

export type StoredPoint = Pick<
  FloorPoint,
  'ebn0' | 'method' | 'lowerBound' | 'earlierDoubts' | 'rounds' | 'seconds' | 'sums' | 'plainFramesPerSecond'
>;

/** `crossCheck` is null if it was asked for and not finished. */
export function floorPointOf(stored: StoredPoint, crossCheck: CrossCheck | null | undefined): FloorPoint {
  const { ebn0, method, sums, lowerBound, earlierDoubts, rounds, seconds, plainFramesPerSecond } = stored;
  const { samples, failures, weight } = sums;
  const plain = method === 'monte-carlo';
  const { low, high } = plain ? binomialInterval(failures, samples) : weightedInterval(sums);
  const shareOf = (part: number): number => (weight > 0 ? part / weight : 0);
  const fer = weight / samples;
  const effectiveFailures = effectiveFailuresOf(sums);
  const doubts = plain
    ? []
    : [
        ...precisionDoubts(sums),
        ...coverageDoubts(sums, lowerBound),
        ...crossCheckDoubts(crossCheck),
        ...earlierDoubts,
      ];
  const classes = sums.classes.slice(0, KEPT_CLASSES);
  return {
    ebn0,
    fer,
    ferLow: low,
    ferHigh: high,
    method,
    lowerEstimate: doubts.length > 0,
    doubts,
    samples,
    failures,
    effectiveFailures,
    classes: classes.map(({ a, b, weight }) => ({ a, b, share: shareOf(weight) })),
    diffuseShare: shareOf(sums.diffuse),
    unknownShare: shareOf(sums.unknown),
    saturationShare: shareOf(sums.saturated),
    unsampledShare: shareOf(sums.unsampled),
    speedUp:
      !plain && fer > 0 && plainFramesPerSecond
        ? effectiveFailures / fer / plainFramesPerSecond / seconds
        : null,
    lowerBound,
    earlierDoubts,
    rounds,
    seconds,
    sums: { ...sums, classes },
    plainFramesPerSecond,
  };
}
