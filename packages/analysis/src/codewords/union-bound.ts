import { circulantSize, codeRate, InputError, type Code, type SparseMatrix } from '@golomb-codes/core';
import { asCode, describe, RATE, readOptions, type Given } from '@golomb-codes/core/internal';
import { rotated, type Orbit } from '../graph/orbits.js';

const CRAIG_POINTS = 1024;

/** One term of the weight spectrum. */
export interface SpectrumLine {
  /** The transmitted bits in which these codewords differ from the one sent. */
  weight: number;
  /** How many were found, rotations included. */
  count: number;
}

/** The weight on the channel of a set of bits that is rotated `by` places. */
export function sentWeight(
  support: readonly number[],
  by: number,
  lift: number,
  timesSent: Int32Array,
): number {
  let weight = 0;
  for (const bit of support) weight += timesSent[rotated(bit, by, lift)];
  return weight;
}

/** The codewords in these orbits by their weight on the channel: punctured bits count 0, and repeated ones again. */
export function weightSpectrum(matrixOrCode: Code | SparseMatrix, orbits: readonly Orbit[]): SpectrumLine[] {
  const code = asCode(matrixOrCode, 'weightSpectrum');
  if (!Array.isArray(orbits) || !orbits.every((orbit) => Array.isArray(orbit?.support))) {
    throw new InputError(
      `the codewords must be a list of orbits, as lowWeightCodewords gives, not ${describe(orbits)}`,
    );
  }
  const lift = circulantSize(code.h);
  const timesSent = new Int32Array(code.h.columns);
  for (const bit of code.transmitted) timesSent[bit]++;
  const counts = new Map<number, number>();
  const isEven = timesSent.every((times, bit) => times === timesSent[bit - (bit % lift)]);
  for (const { support, count } of orbits) {
    // When whole blocks are sent alike, all rotations weigh the same.
    for (let by = 0; by < (isEven ? 1 : count); by++) {
      const weight = sentWeight(support, by, lift, timesSent);
      counts.set(weight, (counts.get(weight) ?? 0) + (isEven ? count : 1));
    }
  }
  return [...counts].map(([weight, count]) => ({ weight, count })).sort((a, b) => a.weight - b.weight);
}

/**
 * Q(√(2x)) as the integral of exp(−x / sin²θ)/π from 0 to π/2, which keeps its precision far into the tail (Craig, "A
 * new, simple and exact result for calculating the probability of error for two-dimensional signal constellations",
 * MILCOM 1991).
 */
function pairwiseError(x: number): number {
  let sum = 0;
  for (let i = 0.5; i < CRAIG_POINTS; i++)
    sum += Math.exp(-x / Math.sin((i * Math.PI) / 2 / CRAIG_POINTS) ** 2);
  return sum / 2 / CRAIG_POINTS;
}

export const UNION_BOUND = {
  rate: RATE.otherwise('k over the transmitted length').about('the rate R'),
};

/**
 * The error floor that these codewords cause over BPSK/AWGN: Σ A_w·Q(√(2wR·Eb/N0)), at most 1, for each Eb/N0 in
 * dB. It is the union bound cut down to the codewords found, so it estimates the maximum-likelihood frame error
 * rate at high Eb/N0 and bounds nothing.
 */
export function unionBoundFloor(
  matrixOrCode: Code | SparseMatrix,
  orbits: readonly Orbit[],
  ebn0: readonly number[],
  options?: Given<typeof UNION_BOUND>,
): { ebn0: number; fer: number }[] {
  const code = asCode(matrixOrCode, 'unionBoundFloor');
  const { rate = codeRate(code) } = readOptions('unionBoundFloor', options, UNION_BOUND).options;
  if (typeof ebn0?.map !== 'function')
    throw new InputError(`Eb/N0 must be a list, such as [3, 4], not ${describe(ebn0)}`);
  const spectrum = weightSpectrum(code, orbits);
  return ebn0.map((decibels) => {
    if (!Number.isFinite(decibels)) throw new InputError(`Eb/N0 must be a number, not ${decibels}`);
    const esn0 = rate * 10 ** (decibels / 10);
    const fer = spectrum.reduce((sum, { weight, count }) => sum + count * pairwiseError(weight * esn0), 0);
    return { ebn0: decibels, fer: Math.min(1, fer) };
  });
}
