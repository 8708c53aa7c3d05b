import { InputError, type Code, type SparseMatrix } from '@golomb-codes/core';
import {
  asCode,
  describe,
  option,
  quoted,
  requireInteger,
  SIGNAL,
  type Given,
} from '@golomb-codes/core/internal';
import { CROSSING } from '../crossing-search.js';
import { ENGINE, GPU, type EngineOptions, type GpuOptions } from '../engine.js';
import type { ExperimentOptions } from '../experiment.js';
import { readRunOptions } from '../options.js';
import { SLURM, type ClusterOptions } from '../slurm-options.js';
import type { CodeComparison } from './comparison.js';
import { runComparison, STORED } from './run.js';

export const MAX_CODES = 1000;

export const COMPARE = {
  ...CROSSING,
  signal: SIGNAL.about(
    'ends the run early; the promise still resolves, with the rows so far and `complete: false`',
  ),
  baseline: option
    .of<string | number>('text')
    .otherwise('the first')
    .about('the code from which differences are taken: its name, its label, or its place from 0'),
  labels: option
    .of<readonly string[]>('repeated')
    .alias('label')
    .about('what tables and figures call each code, in order'),
  ...STORED,
};

/** The options of `compareCodes`. */
export interface CompareOptions
  extends Given<typeof COMPARE>, ExperimentOptions, EngineOptions, GpuOptions, ClusterOptions {}

function requireNames(codes: readonly Code[], labels: readonly string[] | undefined): void {
  if (labels !== undefined && !(Array.isArray(labels) && labels.every((label) => typeof label === 'string')))
    throw new InputError(`the labels are a list of texts, not ${describe(labels)}`);
  if (labels && labels.length !== codes.length)
    throw new InputError(`there are ${labels.length} labels for ${codes.length} codes`);
  const names = labels ?? codes.map(({ name }) => name);
  const repeated = names.find((name, i) => names.indexOf(name) < i);
  if (repeated !== undefined)
    throw new InputError(
      `two codes are called ${quoted(repeated)}; leave one out, or give labels that differ`,
    );
}

function placeOfBaseline(codes: readonly Code[], { baseline = 0, labels = [] }: CompareOptions): number {
  if (typeof baseline !== 'string')
    return requireInteger('the place of the baseline', baseline, 0, codes.length - 1);
  const place = labels.includes(baseline)
    ? labels.indexOf(baseline)
    : codes.findIndex(({ name }) => name === baseline);
  if (place < 0) throw new InputError(`the baseline ${quoted(baseline)} is not among the codes`);
  return place;
}

/**
 * One table over many codes: their size, girth, shortest cycles and lightest codeword found, the Eb/N0 at which each
 * reaches a frame error rate, its gap to the meta-converse, and its difference from a baseline. Each threshold is the one
 * that `findThreshold` gives with the same options.
 */
export async function compareCodes(
  sources: readonly (Code | SparseMatrix)[],
  given?: CompareOptions,
): Promise<CodeComparison> {
  if (!Array.isArray(sources as unknown))
    throw new InputError(`compareCodes takes a list of codes, not ${describe(sources)}`);
  requireInteger('the number of codes', sources.length, 1, MAX_CODES);
  const codes = sources.map((source) => asCode(source, 'compareCodes'));
  const { options, warnings } = readRunOptions('compareCodes', given, {
    ...COMPARE,
    ...ENGINE,
    ...GPU,
    ...SLURM,
  });
  requireNames(codes, options.labels);
  const layout = { describes: true, baseline: placeOfBaseline(codes, options), labels: options.labels };
  const { comparison, run } = await runComparison(codes, options, warnings, layout);
  return run.end(comparison);
}
