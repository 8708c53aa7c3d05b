/** The state of one code's search, which is plain data. */
import type { SimulationResult } from '../../results/result.js';
import type { Structure } from './structure.js';

/** The Eb/N0 in dB at which a code reaches a frame error rate. */
export interface Threshold {
  /** The rate that was asked for. */
  fer: number;
  /** The estimate, in dB. */
  ebn0: number;
  /** The lower end of its 95% interval. */
  low: number;
  /** The upper end. */
  high: number;
  /** In dB. */
  standardError: number;
  /** Every point that the search simulated, and the `warnings`. */
  result: SimulationResult;
}

/** How far the work on one code has come. */
export interface ThresholdSearch {
  /** Every point that it has simulated. */
  result: SimulationResult;
  /** The Eb/N0, frames and frame errors after each measurement. They decide the next one. */
  steps: [number, number, number][];
  /** What it has found, once it has ended. */
  crossing?: Omit<Threshold, 'fer' | 'result'>;
  /** Or why there is nothing to find. */
  failure?: string;
  /** The code's other properties, once they are known. */
  structure?: Structure;
}

export const hasEnded = ({ crossing, failure }: ThresholdSearch): boolean =>
  (crossing ?? failure) !== undefined;

export const framesOf = (search?: ThresholdSearch): number =>
  search?.result.points.reduce((sum, { frames }) => sum + frames, 0) ?? 0;

/** Of two states of one search, the later. */
export function laterOf(a: ThresholdSearch | undefined, b: ThresholdSearch): ThresholdSearch {
  if (!a) return b;
  const later = !hasEnded(a) && (hasEnded(b) || framesOf(b) > framesOf(a)) ? b : a;
  const structure = a.structure ?? b.structure;
  return later.structure === structure ? later : { ...later, structure };
}

/** The threshold of the code with this hash, whose search has found one. */
export function thresholdOf(
  { fer, searches }: { fer: number; searches: ThresholdSearch[] },
  hash: string,
): Threshold {
  const { crossing, result } = searches.find((search) => search.result.code.hash === hash)!;
  return { fer, ...crossing!, result };
}
