/** Checks what an author's code has given, and judges it. */
import { InputError } from '@golomb-codes/core';
import { describe, quoted } from '@golomb-codes/core/internal';
import { formatTable, type TextTable } from '@golomb-codes/plots';
import {
  isComparison,
  type Comparison,
  type Findings,
  type Item,
  type Paper,
  type Table,
  type Value,
} from './claim.js';
import type { ClaimResult } from './outcome.js';

const FIELDS = ['finding', 'comparisons', 'table', 'figure', 'numbers', 'notes', 'missing'];

function refuse(message: string): never {
  throw new InputError(message);
}

/** The claims, and then the extensions. */
export function itemsOf(paper: Paper): Item[] {
  if (
    typeof paper?.title !== 'string' ||
    !Array.isArray(paper.claims) ||
    !Array.isArray(paper.extensions ?? [])
  )
    refuse(`a paper is { title, claims: […] }, not ${describe(paper)}`);
  if (!Array.isArray(paper.warnings ?? []))
    refuse(`a paper's warnings are a list of sentences, not ${describe(paper.warnings)}`);
  const items: Item[] = [...paper.claims, ...(paper.extensions ?? [])];
  if (items.length === 0) refuse('the paper has no claim');
  const ids = items.map((item, i) => {
    if (typeof item?.id !== 'string' || typeof item.title !== 'string' || typeof item.compute !== 'function')
      refuse(`item ${i} of the paper needs an id, a title and a function compute, but is ${describe(item)}`);
    if (!/^[a-z\d][\w-]{0,99}$/i.test(item.id))
      refuse(`the id ${quoted(item.id)} names files, so it may have only letters, digits, - and _`);
    const unknown = item.seeAlso?.find((id) => !items.some((other) => other?.id === id));
    if (unknown !== undefined)
      refuse(`${item.id} refers to ${quoted(unknown)}, which the paper does not have`);
    return item.id.toLowerCase();
  });
  const repeated = ids.find((id, i) => ids.indexOf(id) < i);
  if (repeated) refuse(`two items have the id ${repeated}`);
  return items;
}

const isValue = (value: unknown): value is Value =>
  ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);

const comparisonsIn = ({ comparisons = [], table }: Findings): Comparison[] => [
  ...comparisons,
  ...(table?.rows.flat().filter(isComparison) ?? []),
];

/** The table with the computed side of each comparison. */
export const computedTable = (table: Table): TextTable => ({
  ...table,
  rows: table.rows.map((row) => row.map((cell) => (isComparison(cell) ? cell.computed : cell))),
});

function requireComparisons(comparisons: readonly Comparison[]): void {
  const labels = new Set<string>();
  for (const comparison of comparisons) {
    if (typeof comparison?.label !== 'string' || typeof comparison.agrees !== 'boolean')
      refuse(`a comparison is { label, printed, computed, agrees }, not ${describe(comparison)}`);
    const { label, printed, computed } = comparison;
    for (const value of [printed, computed])
      if (!isValue(value) && value !== Infinity)
        refuse(`${quoted(label)} compares ${describe(value)}, which is no number, text or truth value`);
    if (labels.has(label)) refuse(`two comparisons have the label ${quoted(label)}`);
    labels.add(label);
  }
}

/** Refuses findings that would give a verdict or a number by mistake. `taken` are the macros of earlier items. */
export function requireFindings(findings: Findings, taken: readonly string[]): Findings {
  if (typeof findings !== 'object' || findings === null)
    refuse(`compute must return an object, not ${describe(findings)}`);
  const stray = Object.keys(findings).find((key) => !FIELDS.includes(key));
  if (stray !== undefined)
    refuse(`compute has returned ${quoted(stray)}, which is none of ${FIELDS.join(', ')}`);
  const { table, figure, numbers = {}, comparisons = [], notes = [] } = findings;
  if (!Array.isArray(comparisons) || !Array.isArray(notes))
    refuse('the comparisons and the notes must be lists');
  if (table) {
    formatTable(table as TextTable, 'csv');
    const cell = table.rows
      .flat()
      .findIndex((value) => value === undefined || value === null || Number.isNaN(value));
    if (cell >= 0)
      refuse(
        `row ${Math.floor(cell / table.columns.length)} of the table has ${describe(table.rows.flat()[cell])}`,
      );
  }
  requireComparisons(comparisonsIn(findings));
  if (table) formatTable(computedTable(table), 'tex');
  if (figure && typeof figure.svg !== 'string')
    refuse(`the figure must be one of the plots package, not ${describe(figure)}`);
  for (const [name, value] of Object.entries(numbers)) {
    if (!/^(?!end)[a-zA-Z]+$/.test(name))
      refuse(
        `${quoted(name)} cannot name a macro of LaTeX, which has only letters and does not begin with end`,
      );
    if (taken.includes(name)) refuse(`another item has the number ${name} too`);
    if (!isValue(value)) refuse(`the number ${name} is ${describe(value)}`);
  }
  return findings;
}

export function judge(
  findings: Findings,
): Pick<ClaimResult, 'verdict' | 'printed' | 'computed' | 'comparisons'> {
  const comparisons = comparisonsIn(findings);
  const side = (key: 'printed' | 'computed'): Record<string, Value> =>
    Object.fromEntries(comparisons.map((c) => [c.label, c[key]]));
  const unchecked = findings.missing !== undefined || comparisons.length === 0;
  const verdict = comparisons.some(({ agrees }) => !agrees)
    ? 'differs'
    : unchecked
      ? 'not-checkable'
      : 'reproduced';
  return { verdict, printed: side('printed'), computed: side('computed'), comparisons };
}
