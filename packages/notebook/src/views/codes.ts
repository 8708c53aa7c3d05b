import {
  circulantSize,
  columnWeights,
  rank,
  rowWeights,
  toDense,
  type Code,
  type RepairSchedule,
  type SparseMatrix,
} from '@golomb-codes/core';
import type { Bundle } from '../display.js';
import { recordsView, tableView } from './table.js';

/** Wider matrices are drawn instead of being written out. */
export const fitsAsText = (h: SparseMatrix): boolean => h.columns <= 40 && h.rows <= 40;

/** The entries, with a dot for 0 and gaps between the circulant blocks. */
export function matrixView(h: SparseMatrix): Bundle {
  const lift = circulantSize(h);
  const gap = (index: number, text: string): string =>
    lift > 1 && index > 0 && index % lift === 0 ? text : '';
  const lines = toDense(h).map(
    (row, r) => gap(r, '\n') + row.map((bit, c) => gap(c, ' ') + (bit ? '1' : '·')).join(' '),
  );
  return { 'text/plain': lines.join('\n') };
}

function weightRange(weights: number[]): string {
  const distinct = [...new Set(weights)].sort((a, b) => a - b);
  return distinct.length > 1 ? `${distinct[0]} to ${distinct.at(-1)}` : String(distinct[0]);
}

export function codeView({ name, h, transmitted, warnings }: Code): Bundle {
  const independent = rank(h);
  const k = h.columns - independent;
  return recordsView([
    {
      code: name,
      n: h.columns,
      ...(transmitted.length !== h.columns && { sent: transmitted.length }),
      checks: h.rows,
      rank: independent,
      k,
      rate: k / transmitted.length,
      'column weight': weightRange(columnWeights(h)),
      'row weight': weightRange(rowWeights(h)),
      ...(warnings.length > 0 && { note: warnings.join('; ') }),
    },
  ]);
}

export function scheduleView({ rounds, unrepaired }: RepairSchedule): Bundle {
  const steps: unknown[][] = rounds.flatMap((round, i) =>
    round.map(({ symbol, check, sources }) => [
      String(i + 1),
      `c${symbol} = ${sources.map((source) => `c${source}`).join(' + ') || 0}`,
      check,
    ]),
  );
  if (unrepaired.length > 0) steps.push(['stuck', unrepaired.map((symbol) => `c${symbol}`), null]);
  return tableView(['round', 'repair', 'check'], steps);
}
