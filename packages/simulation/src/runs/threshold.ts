import { InputError, type Code, type SparseMatrix } from '@golomb-codes/core';
import { asCode } from '@golomb-codes/core/internal';
import type { SimulationResult } from '../results/result.js';
import { runComparison, STORED } from './compare/run.js';
import { thresholdOf, type Threshold } from './compare/state.js';
import { CROSSING, type CrossingOptions } from './crossing-search.js';
import { ENGINE, GPU, type EngineOptions, type GpuOptions } from './engine.js';
import type { ExperimentOptions } from './experiment.js';
import { readRunOptions } from './options.js';

export const THRESHOLD = { ...CROSSING, out: STORED.out };

/** The options of `findThreshold`. */
export interface ThresholdOptions extends CrossingOptions, ExperimentOptions, EngineOptions, GpuOptions {
  /** A comparison file, with one row, that is saved every second. If it exists, the search continues from it. */
  out?: string;
  /** The stop rule of a result. Only its `errors` apply, unless `errors` is given too. */
  stop?: Partial<SimulationResult['stop']>;
}

/**
 * Finds the Eb/N0 at which the frame error rate equals a target, with a 95% interval.
 * Most frames are spent at the crossing itself. A seed gives the same answer on any number of threads.
 */
export async function findThreshold(
  source: Code | SparseMatrix,
  given?: ThresholdOptions,
): Promise<Threshold> {
  const code = asCode(source, 'findThreshold');
  const { options, warnings } = readRunOptions(
    'findThreshold',
    given,
    { ...THRESHOLD, ...ENGINE, ...GPU },
    code,
  );
  const { comparison, run } = await runComparison([code], options, warnings, { describes: false });
  run.signal?.throwIfAborted();
  const [row] = comparison.rows;
  if (row.failure) throw new InputError(row.failure);
  const threshold = thresholdOf(comparison, row.hash);
  const all = [...warnings.list, ...(threshold.result.warnings ?? [])];
  return { ...threshold, result: { ...threshold.result, ...(all.length > 0 && { warnings: all }) } };
}
