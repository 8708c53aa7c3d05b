import { range } from '../arithmetic.js';
import { rowSupport, transpose, type SparseMatrix } from './sparse.js';

/**
 * An approximate lower-triangular form of H (Richardson and Urbanke, 2001). Row `rows[i]` determines bit
 * `pivots[i]` from earlier pivots and from bits that are no pivot. The `gap` rows determine nothing.
 */
export interface Triangulation {
  rows: number[];
  pivots: number[];
  gap: number[];
}

/**
 * Triangulates greedily, with pivots in the columns from `firstPivot` on. Each step takes a row with the
 * fewest unknown bits, makes its last unknown the pivot, and declares the others known.
 */
export function triangulate(h: SparseMatrix, firstPivot: number): Triangulation {
  const checksOn = transpose(h);
  const known = new Uint8Array(h.columns).fill(1, 0, firstPivot);
  const unknowns = range(0, h.rows).map((r) => rowSupport(h, r).filter((c) => !known[c]).length);
  const done = new Uint8Array(h.rows);
  // A row is filed again whenever its count falls, and the stale entries are skipped.
  const byUnknowns: number[][] = [];
  const file = (r: number): void => void (byUnknowns[unknowns[r]] ??= []).push(r);
  for (let r = h.rows - 1; r >= 0; r--) file(r);

  const result: Triangulation = { rows: [], pivots: [], gap: [] };
  for (let fewest = 0; fewest < byUnknowns.length;) {
    const r = byUnknowns[fewest]?.pop();
    if (r === undefined) fewest++;
    if (r === undefined || done[r]) continue;
    done[r] = 1;
    const open = rowSupport(h, r).filter((c) => !known[c]);
    if (open.length === 0) {
      result.gap.push(r);
      continue;
    }
    result.rows.push(r);
    result.pivots.push(open[open.length - 1]);
    for (const column of open) {
      known[column] = 1;
      for (const other of rowSupport(checksOn, column)) {
        if (done[other]) continue;
        fewest = Math.min(fewest, --unknowns[other]);
        file(other);
      }
    }
  }
  return result;
}
