/** The LDPC codes of 5G NR (3GPP TS 38.212, 5.2.2, 5.3.2 and 5.4.2.1): one code block, redundancy version 0. */
import { spreadKeys } from '../arguments.js';
import { range } from '../arithmetic.js';
import { codeOf, type Code } from '../code.js';
import { InputError, requireInteger } from '../errors.js';
import { liftQc } from '../matrix/quasi-cyclic.js';
import { fromRows, toRows, type SparseMatrix } from '../matrix/sparse.js';
import { option, type Given } from '../option.js';
import { readOptions } from '../options.js';
import type { Warnings, WithWarnings } from '../warnings.js';
import { BASE_GRAPHS, NR_LIFTING_SIZES, nrBaseGraph } from './nr-base-graph.js';

/** What the standard chooses for k message bits in n transmitted bits. */
export interface NrParameters extends WithWarnings {
  /** Graph 2 is for short blocks and low rates. */
  baseGraph: 1 | 2;
  /** The lifting size Z. */
  lift: number;
  /** Known zeros that pad the message to 22Z bits (graph 1) or 10Z bits (graph 2). */
  fillers: number;
}

/** The rule of 7.2.2, for a block of this size. */
function standardGraph(size: number, rate: number): 1 | 2 {
  return size <= 292 || (size <= 3824 && rate <= 0.67) || rate <= 0.25 ? 2 : 1;
}

/** K_b of 5.2.2: the block columns over which the message is spread. */
function informationColumns(baseGraph: 1 | 2, k: number): number {
  if (baseGraph === 1) return 22;
  if (k > 640) return 10;
  if (k > 560) return 9;
  return k > 192 ? 8 : 6;
}

export const NR_OPTIONS = {
  baseGraph: option
    .of<1 | 2>('integer')
    .alias('bg')
    .otherwise("the standard's choice")
    .about('the base graph'),
};

/** The base graph that a caller asks for, by its number or as an option. */
function forcedGraph(
  caller: string,
  given: Given<typeof NR_OPTIONS> | 1 | 2 | undefined,
): { forced?: 1 | 2; warnings: Warnings } {
  const named = typeof given === 'number' ? { baseGraph: given } : (given ?? undefined);
  const quiet = spreadKeys(given, 'fillers', ['lift', 'fillers']);
  const { options, warnings } = readOptions(caller, named, NR_OPTIONS, quiet);
  return { forced: options.baseGraph, warnings };
}

/** The base graph, lifting size and fillers for a block of k bits, any CRC included, sent as n bits. */
export function nrParameters(k: number, n: number, options?: Given<typeof NR_OPTIONS> | 1 | 2): NrParameters {
  requireInteger('k of a 5G code', k, 1, 8448);
  requireInteger('n of a 5G code', n, k + 1, 1_000_000);
  const { forced, warnings } = forcedGraph('nrParameters', options);
  const baseGraph = forced ?? standardGraph(k, k / n);
  const { rows, columns } = BASE_GRAPHS[requireInteger('the base graph', baseGraph, 1, 2) as 1 | 2];
  const usedColumns = informationColumns(baseGraph, k);
  const lift = NR_LIFTING_SIZES.find((z) => usedColumns * z >= k);
  if (lift === undefined) {
    throw new InputError(`k = ${k} at n = ${n} takes base graph 2, where one code block holds 3840 bits`);
  }
  return warnings.on({ baseGraph, lift, fillers: (columns - rows) * lift - k });
}

/**
 * The standard code for (k, n). The message is in the first k columns of H. The fillers are left out of H, and
 * so is each unsent parity bit of degree one with its check, since neither affects decoding. The first 2Z bits
 * are punctured, and transmission wraps around when n exceeds the circular buffer. There is no interleaver.
 */
export function nrCode(k: number, n: number, options?: Given<typeof NR_OPTIONS> | 1 | 2): Code {
  const { forced, warnings } = forcedGraph('nrCode', options);
  const { baseGraph, lift, fillers } = nrParameters(k, n, forced);
  const exponents = nrBaseGraph(baseGraph, lift);
  const firstSent = Math.min(2 * lift, k);
  const allChecks = exponents.length * lift;
  const buffer = k + allChecks - firstSent;
  const checks = Math.min(allChecks, Math.max(4 * lift, firstSent + n - k));
  return {
    ...codeOf(withoutUnused(exponents, lift, k, fillers, checks)),
    name: `nr:${k}:${n}${forced ? `:${baseGraph}` : ''}`,
    transmitted: range(0, n).map((i) => firstSent + (i % buffer)),
    warnings: [...(forced ? [] : crcWarnings(k, n, baseGraph)), ...warnings.list],
  };
}

/** The first checks of the mother code, without fillers. It is quasi-cyclic if whole blocks are left out. */
function withoutUnused(
  exponents: number[][],
  lift: number,
  k: number,
  fillers: number,
  checks: number,
): SparseMatrix {
  const isUsed = (c: number): boolean => c < k || (c >= k + fillers && c < k + fillers + checks);
  if (k % lift === 0 && checks % lift === 0) {
    const blockRows = exponents.slice(0, checks / lift);
    return liftQc(
      blockRows.map((row) => row.filter((_, j) => isUsed(j * lift))),
      lift,
    );
  }
  const supports = toRows(liftQc(exponents, lift))
    .slice(0, checks)
    .map((row) => row.filter(isUsed).map((c) => (c < k ? c : c - fillers)));
  return fromRows(supports, k + checks);
}

/**
 * TS 38.212 7.2.2 chooses the graph by the payload A without its CRC, which has 16 bits up to A = 3824 and 24 above.
 * So the standard keeps graph 2 for 293 ≤ k ≤ 308 and for 3825 ≤ k ≤ 3840, where the rule applied to k leaves it.
 */
function crcWarnings(k: number, n: number, baseGraph: 1 | 2): string[] {
  const payload = k - 16;
  if (k > 3840 || standardGraph(payload, k / n) === baseGraph) return [];
  return [
    `nr:${k}:${n} has base graph 1, chosen by K = ${k}. If K includes a 16-bit CRC, TS 38.212 chooses by the ` +
      `${payload} bits without it, and takes base graph 2: that code is nr:${k}:${n}:2, or { baseGraph: 2 }`,
  ];
}
