import { InputError } from '@golomb-codes/core';
import { fileExists, writeFileAtomic } from '@golomb-codes/core/files/internal';
import { describe } from '@golomb-codes/core/internal';
import { figureToPgfplots, formatTable, type TextTable } from '@golomb-codes/plots';
import { hasPgfplots } from '@golomb-codes/plots/internal';
import { platform } from '#platform';
import type { Framing } from '../claim.js';
import { countsText } from '../counts.js';
import { computedTable } from '../findings.js';
import type { ClaimResult, PaperReport, Section } from '../outcome.js';
import { macrosOf } from './macros.js';
import { reportPage } from './page.js';
import { summaryMarkdown } from './summary.js';

function requireReport(caller: string, value: PaperReport): void {
  if (Array.isArray(value?.claims) && Array.isArray(value.extensions)) return;
  throw new InputError(`${caller} takes what \`await reproduce()\` gives, not ${describe(value)}`);
}

/** The contents of report.json: the report without its figures and counts, which have files of their own. */
export function reportJson(report: PaperReport): object {
  requireReport('reportJson', report);
  const brief = (section: Section): object => ({ ...section, figure: undefined, counts: undefined });
  const { claims, extensions } = report;
  return {
    format: 'golomb-codes/report',
    version: 1,
    ...report,
    claims: claims.map(brief),
    extensions: extensions.map(brief),
  };
}

/** A claim without a table of its own gets its comparisons as one. */
function tableOf(section: Section | ClaimResult): TextTable | undefined {
  if (section.table) return computedTable(section.table);
  if (!('verdict' in section) || section.comparisons.length === 0) return undefined;
  const rows = section.comparisons.map(({ label, printed, computed }) => [label, printed, computed]);
  return { caption: section.title, columns: ['quantity', 'printed', 'computed'], rows };
}

/** The files that a section may have, by folder and ending. */
function filesOf(section: Section): [string, string, string | undefined][] {
  const { figure, counts } = section;
  const table = tableOf(section);
  return [
    ['tables', 'csv', table && formatTable(table, 'csv')],
    ['tables', 'tex', table && formatTable(table, 'tex')],
    ['figures', 'svg', figure?.svg],
    ['figures', 'tex', figure && hasPgfplots(figure) ? figureToPgfplots(figure) : undefined],
    ['counts', 'json', counts && countsText(counts)],
  ];
}

/** Creates the report's folder. Call it before a long run, to learn early that it cannot be written. */
export function prepareReportFolder(folder: string): void {
  platform.makeFolder(folder);
}

export function writeReport(framing: Framing, report: PaperReport, folder: string): void {
  requireReport('writeReport', report);
  prepareReportFolder(folder);
  const write = (name: string, contents: string): void => {
    platform.makeFolder(platform.join(folder, name, '..'));
    writeFileAtomic(platform.join(folder, name), contents);
  };
  const sections = [...report.claims, ...report.extensions];
  for (const section of sections) {
    for (const [kind, ending, contents] of filesOf(section)) {
      const name = `${section.id}.${ending}`;
      if (contents !== undefined) write(`${kind}/${name}`, contents);
      // A paper must not go on showing what an item gave before it failed.
      else if (section.problems.length > 0) platform.removeFrom(platform.join(folder, kind), [name]);
    }
  }
  if (sections.some(({ numbers }) => numbers) || fileExists(platform.join(folder, 'numbers.tex')))
    write('numbers.tex', macrosOf(report));
  write('report.json', `${JSON.stringify(reportJson(report), null, 2)}\n`);
  write('summary.md', summaryMarkdown(framing, report));
  write('report.html', reportPage(framing, report));
}
