import { InputError } from '@golomb-codes/core';
import { describe } from '@golomb-codes/core/internal';
import { formatTable } from '@golomb-codes/plots';
import { platform } from '#platform';
import { isComparison, type Table } from '../claim.js';
import { countsText } from '../counts.js';
import type { ClaimResult, Reproduction, Section } from '../reproduction.js';
import { summaryMarkdown } from './findings.js';
import { reportPage } from './page.js';

function requireReproduction(caller: string, value: Reproduction): void {
  if (Array.isArray(value?.claims) && Array.isArray(value.extensions)) return;
  throw new InputError(`${caller} takes what \`await reproduce()\` gives, not ${describe(value)}`);
}

/** Where a report's folder keeps the simulations of a run that has not ended. */
export const unfinishedIn = (folder: string): string => platform.join(folder, 'unfinished');

/** The contents of report.json: the reproduction without its figures and counts, which have files of their own. */
export function reportJson(reproduction: Reproduction): object {
  requireReproduction('reportJson', reproduction);
  const brief = (section: Section): object => ({ ...section, figure: undefined, counts: undefined });
  const { claims, extensions } = reproduction;
  return {
    format: 'golomb-codes/report',
    version: 1,
    ...reproduction,
    claims: claims.map(brief),
    extensions: extensions.map(brief),
  };
}

/** A claim without a table of its own gets its comparisons as one. */
function tableOf(section: Section | ClaimResult): Table | undefined {
  if (section.table || !('verdict' in section)) return section.table;
  const rows = section.comparisons.map(({ label, printed, computed }) => [label, printed, computed]);
  return { caption: section.title, columns: ['quantity', 'printed', 'computed'], rows };
}

/** Creates the report's folder. Call it before a long run, to learn early that it cannot be written. */
export function prepareReportFolder(folder: string): void {
  platform.makeFolder(folder);
}

/** Writes report.html, report.json, summary.md, tables/ID.csv, tables/ID.tex, figures/ID.svg and counts/ID.json. */
export function writeReport(reproduction: Reproduction, folder: string): void {
  requireReproduction('writeReport', reproduction);
  prepareReportFolder(folder);
  const write = (name: string, contents: string): void => {
    platform.makeFolder(platform.join(folder, name, '..'));
    platform.write(platform.join(folder, name), contents);
  };
  for (const section of [...reproduction.claims, ...reproduction.extensions]) {
    const { id, figure, counts } = section;
    const table = tableOf(section);
    const rows = table?.rows.map((row) => row.map((cell) => (isComparison(cell) ? cell.computed : cell)));
    for (const format of ['csv', 'tex'] as const)
      if (table && rows) write(`tables/${id}.${format}`, formatTable({ ...table, rows }, format));
    if (figure) write(`figures/${id}.svg`, figure.svg);
    if (counts) write(`counts/${id}.json`, countsText(counts));
  }
  write('report.json', `${JSON.stringify(reportJson(reproduction), null, 2)}\n`);
  write('summary.md', summaryMarkdown(reproduction));
  write('report.html', reportPage(reproduction));
}
