/** The LDPC codes of 5G NR (3GPP TS 38.212, 5.2.2, 5.3.2 and 5.4.2.1): one code block, redundancy version 0. */
import { range } from '../arithmetic.js';
import type { Code } from '../code.js';
import { InputError, requireInteger } from '../errors.js';
import { liftQc } from '../matrix/quasi-cyclic.js';
import { fromRows, toRows } from '../matrix/sparse.js';
import { BASE_GRAPHS, NR_LIFTING_SIZES, nrBaseGraph } from './nr-base-graph.js';

/** What the standard chooses for k message bits in n transmitted bits. */
export interface NrParameters {
  baseGraph: 1 | 2;
  /** The lifting size Z. */
  lift: number;
  /** Known zeros that pad the message to 22Z bits (graph 1) or 10Z bits (graph 2). */
  fillers: number;
}

/** The base graph, lifting size and fillers for a block of k bits, any CRC included, sent as n bits. */
export function nrParameters(k: number, n: number, baseGraph?: 1 | 2): NrParameters {
  requireInteger('k of a 5G code', k, 1, 8448);
  requireInteger('n of a 5G code', n, k + 1, 1_000_000);
  const rate = k / n;
  baseGraph ??= k <= 292 || (k <= 3824 && rate <= 0.67) || rate <= 0.25 ? 2 : 1;
  const { rows, columns } = BASE_GRAPHS[requireInteger('the base graph', baseGraph, 1, 2) as 1 | 2];
  const usedColumns = baseGraph === 1 ? 22 : k > 640 ? 10 : k > 560 ? 9 : k > 192 ? 8 : 6;
  const lift = NR_LIFTING_SIZES.find((z) => usedColumns * z >= k);
  if (lift === undefined) {
    throw new InputError(`k = ${k} at n = ${n} takes base graph 2, where one code block holds 3840 bits`);
  }
  return { baseGraph, lift, fillers: (columns - rows) * lift - k };
}

/**
 * The standard code for (k, n). The message is in the first k columns of H. The fillers are left out of H, and
 * so is each unsent parity bit of degree one with its check, since neither affects decoding. The first 2Z bits
 * are punctured, and transmission wraps around when n exceeds the circular buffer. There is no interleaver.
 */
export function nrCode(k: number, n: number, options: { baseGraph?: 1 | 2 } = {}): Code {
  const { baseGraph, lift, fillers } = nrParameters(k, n, options.baseGraph);
  const mother = liftQc(nrBaseGraph(baseGraph, lift), lift);
  const firstSent = Math.min(2 * lift, k);
  const buffer = k + mother.rows - firstSent;
  const checks = Math.min(mother.rows, Math.max(4 * lift, firstSent + n - k));
  const supports = toRows(mother)
    .slice(0, checks)
    .map((row) => row.filter((c) => c < k || c >= k + fillers).map((c) => (c < k ? c : c - fillers)));
  return {
    name: `nr:${k}:${n}${options.baseGraph ? `:${baseGraph}` : ''}`,
    h: fromRows(supports, k + checks),
    transmitted: range(0, n).map((i) => firstSent + (i % buffer)),
    warnings: [],
  };
}
