/**
 * Locality (Gopalan, Huang, Simitci and Yekhanin, "On the locality of codeword symbols", IEEE Trans. Inf. Theory 58,
 * 2012) and availability (Rawat, Papailiopoulos, Dimakis and Vishwanath, "Locality and availability in distributed
 * storage", same journal, 62, 2016). They allow any word of the dual code as a check. Only the rows of H count here.
 */
import { InputError, rowSupport, type MatrixOrCode, type SearchLimits } from '@golomb-codes/core';
import { LIMITS, matrixOf, readOptions, requireInteger, Run } from '@golomb-codes/core/internal';
import { tannerGraph } from '../graph/tanner-graph.js';

/** One way to repair a symbol. */
export interface RepairGroup {
  /** A row of H. */
  check: number;
  /** The other symbols of that check, whose sum it is. */
  sources: number[];
}

/** One repair group for each check on the symbol. */
export function repairGroups(code: MatrixOrCode, symbol: number): RepairGroup[] {
  const h = matrixOf(code, 'repairGroups');
  requireInteger('the symbol', symbol, 0, h.columns - 1);
  const { start, neighbour } = tannerGraph(h);
  return Array.from(neighbour.subarray(start[symbol], start[symbol + 1]), (node) => {
    const check = node - h.columns;
    return { check, sources: [...rowSupport(h, check)].filter((c) => c !== symbol) };
  });
}

/** The least r such that every symbol has a repair group of at most r symbols, or null if one is in no check. */
export function locality(code: MatrixOrCode): number | null {
  const h = matrixOf(code, 'locality');
  const smallest = new Float64Array(h.columns).fill(Infinity);
  for (let r = 0; r < h.rows; r++) {
    const row = rowSupport(h, r);
    for (const c of row) smallest[c] = Math.min(smallest[c], row.length - 1);
  }
  const r = smallest.reduce((a, b) => Math.max(a, b));
  return r === Infinity ? null : r;
}

function hasDisjoint(groups: number[][], count: number, step: () => void): boolean {
  if (count === 0) return true;
  step();
  return groups.slice(0, Math.max(0, groups.length - count + 1)).some((group, i) => {
    const taken = new Set(group);
    const others = groups.slice(i + 1).filter((other) => !other.some((c) => taken.has(c)));
    return hasDisjoint(others, count - 1, step);
  });
}

/**
 * The largest t such that every symbol has t pairwise disjoint repair groups of at most r symbols.
 * By default r is the locality. Throws an `InputError` if time runs out.
 */
export function availability(code: MatrixOrCode, r?: number, options?: SearchLimits): number {
  const h = matrixOf(code, 'availability');
  const most = requireInteger('the locality r', r ?? locality(h) ?? 0, 0);
  const limits = readOptions('availability', options, LIMITS).options;
  const run = new Run(limits);
  const { lift } = tannerGraph(h);
  for (let t = 1; ; t++) {
    for (let symbol = 0; symbol < h.columns; symbol += lift) {
      const groups = repairGroups(h, symbol).map(({ sources }) => sources);
      const small = groups.filter((group) => group.length <= most);
      const step = (): void => {
        if (!run.goesOn(symbol / h.columns, `availability ${t}`))
          throw new InputError(
            `${limits.seconds} s were enough to prove availability ${t - 1}, but not that it is all`,
          );
      };
      if (!hasDisjoint(small, t, step)) return t - 1;
    }
  }
}
