import { inspect } from 'node:util';
import { escape } from 'html-escaper';
import type { Bundle } from '../display.js';

const MAX_ROWS = 200;

function numberText(value: number): string {
  if (Number.isInteger(value) || !Number.isFinite(value)) return String(value).replace('-', '−');
  const size = Math.abs(value);
  const text =
    size < 1e-3
      ? value.toExponential(2)
      : String(Number(size < 1000 ? value.toPrecision(5) : value.toFixed(1)));
  return text.replaceAll('-', '−');
}

/** A value as it reads in a table. A fraction keeps its exact form. */
export function cellText(value: unknown): string {
  if (value === null || value === undefined) return '–';
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number') return numberText(value);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const items = Array.from(value as ArrayLike<unknown>);
    const nested = (item: unknown): string => (Array.isArray(item) ? `(${cellText(item)})` : cellText(item));
    return items.length > 0 ? items.map(nested).join(', ') : 'none';
  }
  if (typeof value !== 'object') return inspect(value);
  if ('numerator' in value && 'denominator' in value) {
    const [top, bottom] = [Number(value.numerator), Number(value.denominator)];
    return `${top}/${bottom} ≈ ${(top / bottom).toFixed(5)}`;
  }
  return Object.entries(value)
    .map(([key, item]) => `${key}: ${cellText(item)}`)
    .join('; ');
}

/** A table with an optional header. Columns of numbers are aligned to the right, and all others to the left. */
export function tableView(
  header: readonly string[] | null,
  allRows: readonly (readonly unknown[])[],
): Bundle {
  const rows = allRows.slice(0, MAX_ROWS);
  const more = allRows.length > MAX_ROWS ? `… and ${allRows.length - MAX_ROWS} more rows` : '';
  const lines = [...(header ? [header] : []), ...rows.map((row) => row.map(cellText))];
  const columns = Array.from({ length: Math.max(0, ...lines.map((line) => line.length)) }, (_, i) => ({
    numeric: rows.every((row) => typeof (row[i] ?? 0) === 'number'),
    width: Math.min(40, Math.max(...lines.map((line) => line[i]?.length ?? 0))),
  }));

  const html = lines.map((line, at) => {
    const tag = header && at === 0 ? 'th' : 'td';
    const style = (i: number): string =>
      columns[i].numeric
        ? ''
        : ` style="text-align:left${columns[i].width <= 22 ? ';white-space:nowrap' : ''}"`;
    return `<tr>${line.map((cell, i) => `<${tag}${style(i)}>${escape(cell)}</${tag}>`).join('')}</tr>\n`;
  });
  const head = header ? `<thead>${html.shift()}</thead>` : '';
  const pad = (cell: string, i: number): string =>
    columns[i].numeric ? cell.padStart(columns[i].width) : cell.padEnd(columns[i].width);
  return {
    'text/plain': [...lines.map((line) => line.map(pad).join('  ').trimEnd()), more].join('\n').trimEnd(),
    // MathJax would read a pair of dollar signs in a name as a formula.
    'text/html': `<table class="tex2jax_ignore mathjax_ignore">${head}<tbody>\n${html.join('')}</tbody></table>${more}`,
  };
}

/** One row for each record, and one column for each key that any of them has. */
export function recordsView(records: readonly object[]): Bundle {
  const keys = [...new Set(records.flatMap(Object.keys))];
  return tableView(
    keys,
    records.map((record) => keys.map((key) => Reflect.get(record, key))),
  );
}
