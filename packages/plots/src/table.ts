/** Tables for papers and reports, as CSV, LaTeX or Markdown. */
import { describe, requireChoice } from '@golomb-codes/core/internal';
import { stringify } from 'csv-stringify/browser/esm/sync';
import { refuse } from './figure.js';
import { textToLatex } from './latex.js';
import { mathToLatex } from './math.js';

/** A table of texts and numbers. */
export interface TextTable {
  /** What it shows. */
  caption: string;
  /** The headings. */
  columns: string[];
  /** Each has a cell for each heading. */
  rows: (string | number | boolean)[][];
  /** Sentences that stand below it. CSV has no place for them. */
  notes?: string[];
  /** Set if what stands between dollar signs is LaTeX mathematics. */
  math?: boolean;
}

export const TABLE_FORMATS = ['csv', 'tex', 'md'] as const;

/** About as many letters as fit across one of two columns and across the page, and rows as fit on it. */
const FITS = { column: 52, page: 105, rows: 48 };

const isNumeral = (text: string): boolean =>
  /^[-+−≤]?[\d ,.]*(e[-+]?\d+|\/\d+)?( ?[([].*[)\]])?$|^–$/.test(text);

/** A spreadsheet would take a label such as =A1 for a formula. */
export const csvText = (text: string): string =>
  /^[=+\-@\t\r]/.test(text) && !Number.isFinite(Number(text)) ? `'${text}` : text;

/** A wide table spans both columns of a paper, and a long one is continued. */
function toLatex(
  { caption, columns, notes = [], math }: TextTable,
  body: string[][],
  numeric: boolean[],
): string {
  const escaped = (text: string): string => textToLatex(text).replace(/\bE([bs])\/N0\b/g, '$$E_$1/N_0$$');
  const set = (text: string): string => (math ? mathToLatex(text, escaped) : escaped(text));
  // After the end of a row, LaTeX would take a bracket or a star for an argument.
  const line = (row: string[]): string => `${row.map(set).join(' & ').replace(/^[[*]/, '{}$&')} \\\\`;
  const widths = columns.map((heading, i) =>
    body.reduce((most, row) => Math.max(most, row[i].length), heading.length),
  );
  const letters = widths.reduce((sum, width) => sum + width + 2, 0);
  const float = letters > FITS.column ? 'table*' : 'table';
  const [font, gap] = letters > FITS.page ? ['scriptsize', '2.5pt'] : ['footnotesize', '4pt'];
  const parts = Math.max(1, Math.ceil(body.length / FITS.rows));
  const size = Math.ceil(body.length / parts);
  return Array.from({ length: parts }, (_, part) =>
    [
      `\\begin{${float}}`,
      '\\centering',
      `\\caption{${set(caption)}${part > 0 ? ' (continued)' : ''}}`,
      `\\smallskip\\${font}\\setlength{\\tabcolsep}{${gap}}`,
      `\\begin{tabular}{${numeric.map((isRight) => (isRight ? 'r' : 'l')).join('')}}`,
      ...[
        '\\hline',
        line(columns),
        '\\hline',
        ...body.slice(part * size, (part + 1) * size).map(line),
        '\\hline',
      ],
      '\\end{tabular}',
      ...(notes.length > 0 && part === parts - 1
        ? [`\\par\\smallskip\\parbox{\\linewidth}{\\raggedright ${notes.map(set).join('\n')}}`]
        : []),
      `\\end{${float}}\n`,
    ].join('\n'),
  ).join('');
}

export const markdownText = (text: string): string =>
  text.replace(/[\\`*_[\]<>&|~$]/g, '\\$&').replace(/\s+/g, ' ');

function toMarkdown(
  { caption, columns, notes = [], math }: TextTable,
  body: string[][],
  numeric: boolean[],
): string {
  const set = (text: string): string =>
    math ? mathToLatex(text, markdownText).replace(/(?<!\\)\|/g, '\\vert ') : markdownText(text);
  const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;
  const [heading, ...rows] = [columns, ...body].map((row) => line(row.map(set)));
  const table = [heading, line(numeric.map((isRight) => (isRight ? '---:' : '---'))), ...rows].join('\n');
  return `${[set(caption), table, ...notes.map(set)].join('\n\n')}\n`;
}

/** The text of a table in a format: `csv`, `tex` for LaTeX without any package, or `md`. */
export function formatTable(table: TextTable, format: 'csv' | 'tex' | 'md'): string {
  if (!Array.isArray(table?.columns) || !Array.isArray(table.rows))
    refuse(`a table is { caption, columns, rows }, not ${describe(table)}`);
  const { caption = '', rows } = table;
  const columns = table.columns.map(String);
  const stray = rows.findIndex((row) => !Array.isArray(row) || row.length !== columns.length);
  if (stray >= 0)
    refuse(`the table has ${columns.length} columns, but row ${stray} is ${describe(rows[stray])}`);
  const body = rows.map((row) => row.map(String));
  if (requireChoice('the format of a table', format, TABLE_FORMATS) === 'csv')
    return stringify([columns, ...body].map((row) => row.map(csvText)));
  const numeric = columns.map((_, i) => body.every((row) => isNumeral(row[i])));
  return (format === 'tex' ? toLatex : toMarkdown)({ ...table, caption, columns }, body, numeric);
}
