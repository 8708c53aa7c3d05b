/** The table of a comparison, from its searches. */
import type { Experiment } from '../experiment.js';
import type { ThresholdSearch } from './state.js';
import type { Structure } from './structure.js';

/** One code of a comparison. Levels are Eb/N0 in dB. A value is null until it is known, or if there is none. */
export interface ComparisonRow extends Structure {
  /** Its name. */
  code: string;
  /** What tables and figures call it, if not that. */
  label?: string;
  /** As in the `code` of its search's result. */
  hash: string;
  /** The columns of H, sent or not. */
  n: number;
  /** The dimension. */
  k: number;
  /** The length on the channel. */
  transmitted: number;
  /** k over that length. */
  rate: number;
  /** Where it reaches the error rate. */
  ebn0: number | null;
  /** The lower end of the 95% interval. */
  low: number | null;
  /** The upper end. */
  high: number | null;
  /** Of `ebn0`. */
  standardError: number | null;
  /** `ebn0` less `limit`. */
  gapToLimit: number | null;
  /** `ebn0` less that of the baseline, so a better code has a negative one. */
  difference: number | null;
  /** The lower end of its 95% interval. */
  differenceLow: number | null;
  /** The upper end. */
  differenceHigh: number | null;
  /** Why the code has no threshold, if it has none. */
  failure?: string;
}

type Crossing = ThresholdSearch['crossing'];

/**
 * Each end of the interval adds in squares the margins that pull that way, after Zou and Donner, "Construction of
 * confidence limits about effect measures: a general approach", Stat. Med. 27, 2008.
 */
export function differenceOf(
  own: Crossing,
  base: Crossing,
): Pick<ComparisonRow, 'difference' | 'differenceLow' | 'differenceHigh'> {
  if (!own || !base) return { difference: null, differenceLow: null, differenceHigh: null };
  if (own === base) return { difference: 0, differenceLow: 0, differenceHigh: 0 };
  const difference = own.ebn0 - base.ebn0;
  return {
    difference,
    differenceLow: difference - Math.hypot(own.ebn0 - own.low, base.high - base.ebn0),
    differenceHigh: difference + Math.hypot(own.high - own.ebn0, base.ebn0 - base.low),
  };
}

export function rowOf(
  { code, k, hash }: Experiment,
  label: string | undefined,
  search?: ThresholdSearch,
  baseline?: ThresholdSearch,
): ComparisonRow {
  const { crossing, structure, failure } = search ?? {};
  const { girth = null, cycles = null, lightest = null, limit = null } = structure ?? {};
  return {
    code: code.name,
    ...(label !== undefined && { label }),
    hash,
    n: code.h.columns,
    k,
    transmitted: code.transmitted.length,
    rate: k / code.transmitted.length,
    girth,
    cycles,
    lightest,
    ...(crossing ?? { ebn0: null, low: null, high: null, standardError: null }),
    limit,
    gapToLimit: crossing && limit !== null ? crossing.ebn0 - limit : null,
    ...differenceOf(crossing, baseline?.crossing),
    ...(failure && { failure }),
  };
}

/** Says so if the codes differ in rate or in length, and how much of a difference that can explain. */
export function unevenness(rows: readonly ComparisonRow[]): string[] {
  function span(what: string, values: number[], text: (value: number) => string): string[] {
    const least = Math.min(...values);
    const most = Math.max(...values);
    return least === most ? [] : [`in ${what}, from ${text(least)} to ${text(most)}`];
  }
  const spans = [
    ...span(
      'rate',
      rows.map(({ rate }) => rate),
      (rate) => String(Number(rate.toPrecision(5))),
    ),
    ...span(
      'length',
      rows.map(({ transmitted }) => transmitted),
      String,
    ),
  ];
  if (spans.length === 0) return [];
  const limits = rows.flatMap(({ limit }) => limit ?? []);
  const spread = (Math.max(...limits) - Math.min(...limits)).toFixed(3);
  const effect = limits.length === rows.length ? ` Their limits differ by up to ${spread} dB.` : '';
  return [`The codes differ ${spans.join(', and ')}.${effect}`];
}
