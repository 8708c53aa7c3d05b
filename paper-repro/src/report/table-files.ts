/** A table's computed values as CSV and as LaTeX. */
import { stringify } from 'csv-stringify/sync';
import { isComparison, type Table } from '../claim.js';

const computedRows = ({ columns, rows }: Table): string[][] =>
  [columns, ...rows].map((row) => row.map((cell) => String(isComparison(cell) ? cell.computed : cell)));

export function tableToCsv(table: Table): string {
  return stringify(computedRows(table));
}

// prettier-ignore
const LATEX: Record<string, string> = {
  '\\': '\\textbackslash{}', '~': '\\textasciitilde{}', '^': '\\textasciicircum{}', '<': '$<$', '>': '$>$',
  '−': '$-$', '·': '$\\cdot$', '×': '$\\times$', '±': '$\\pm$', '≤': '$\\le$', '≥': '$\\ge$',
  '⌊': '$\\lfloor$', '⌋': '$\\rfloor$', '–': '--',
};

/** Text that pdflatex sets without any package. */
function latex(text: string): string {
  return text
    .replace(/[{}&%$#_]|[^ -~]|[\\~^<>]/gu, (c) => LATEX[c] ?? (/[{}&%$#_]/.test(c) ? `\\${c}` : c))
    .replace(/[₀-₉ₕ]+/g, (digits) => `$_{${digits.normalize('NFKC')}}$`)
    .replace(/[⁻⁰¹²³⁴-⁹]+/g, (digits) => `$^{${digits.normalize('NFKC').replace('−', '-')}}$`);
}

export function tableToLatex(table: Table): string {
  const [heading, ...body] = computedRows(table);
  const alignment = heading
    .map((_, i) => (body.every((row) => /^[-\d./e]*$/.test(row[i])) ? 'r' : 'l'))
    .join('');
  const line = (row: string[]): string => `${row.map(latex).join(' & ')} \\\\`;
  return [
    '\\begin{table}',
    '\\centering',
    `\\caption{${latex(table.caption)}}`,
    `\\begin{tabular}{${alignment}}`,
    ...['\\hline', line(heading), '\\hline', ...body.map(line), '\\hline'],
    '\\end{tabular}',
    '\\end{table}\n',
  ].join('\n');
}
