import { escape } from 'html-escaper';
import { inspect } from '#platform';
import type { Bundle } from '../display.js';

/** tslab's own kernel runs cells in another realm, where `instanceof` fails. */
const tagOf = (value: unknown): string => Object.prototype.toString.call(value).slice('[object '.length, -1);
const isSet = (value: unknown): value is Set<unknown> => tagOf(value) === 'Set';
const isMap = (value: unknown): value is Map<unknown, unknown> => tagOf(value) === 'Map';
const isError = (value: unknown): boolean => tagOf(value) === 'Error';

const MAX_ROWS = 200;
const MAX_COLUMNS = 32;
/** The entries of a list or a record that one cell holds. */
const MAX_ITEMS = 30;

function numberText(value: number): string {
  if (Number.isInteger(value) || !Number.isFinite(value)) return String(value).replace('-', '−');
  const size = Math.abs(value);
  const text =
    size < 1e-3
      ? value.toExponential(2)
      : String(Number(size < 1000 ? value.toPrecision(5) : value.toFixed(1)));
  return text.replaceAll('-', '−');
}

function listText<T>(
  items: ArrayLike<T>,
  limit: number,
  text: (item: T) => string,
  separator: string,
): string {
  const shown = Array.from({ length: Math.min(items.length, limit) }, (_, i) => text(items[i]));
  return (
    [...shown, ...(items.length > limit ? [`… ${items.length - limit} more`] : [])].join(separator) || 'none'
  );
}

/** Whether an object's fields are its content. Those of a Map, a Date or an Error are not. */
export function hasFields(value: object): boolean {
  const isPlain = [null, Object.prototype].includes(Object.getPrototypeOf(value));
  return isPlain || (Object.keys(value).length > 0 && !isError(value));
}

/** A value as it reads in a table. A fraction keeps its exact form, and what is nested gets less and less room. */
export function cellText(value: unknown, limit = MAX_ITEMS): string {
  if (value === null || value === undefined) return '–';
  if (typeof value === 'string') return value;
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (typeof value === 'number') return numberText(value);
  if (isSet(value)) return cellText([...value], limit);
  const inner = Math.floor(Math.min(limit, MAX_ITEMS) / 2.5);
  if (Array.isArray(value) || ArrayBuffer.isView(value)) {
    const nested = (item: unknown): string =>
      Array.isArray(item) ? `(${cellText(item, inner)})` : cellText(item, inner);
    return listText(value as ArrayLike<unknown>, limit, nested, ', ');
  }
  if (typeof value !== 'object') return inspect(value);
  if ('numerator' in value && 'denominator' in value) {
    const top = Number(value.numerator);
    const bottom = Number(value.denominator);
    return `${top}/${bottom} ≈ ${(top / bottom).toFixed(5)}`;
  }
  if ('h' in value && 'name' in value) return String(value.name);
  if ('rowStart' in value && 'rows' in value && 'columns' in value)
    return `a ${value.rows} × ${value.columns} matrix`;
  const entries = isMap(value) ? [...value] : Object.entries(value);
  if (!isMap(value) && !hasFields(value)) return isError(value) ? String(value) : inspect(value);
  return listText(entries, limit, ([key, item]) => `${cellText(key, inner)}: ${cellText(item, inner)}`, '; ');
}

/** A table with an optional header. Columns of numbers are aligned to the right, and all others to the left. */
export function tableView(header: readonly string[] | null, allRows: readonly ArrayLike<unknown>[]): Bundle {
  const cut = <T>(row: ArrayLike<T>): T[] =>
    Array.from({ length: Math.min(row.length, MAX_COLUMNS) }, (_, i) => row[i]);
  const rows = allRows.slice(0, MAX_ROWS).map(cut);
  const widest = allRows.reduce((most, row) => Math.max(most, row.length), 0);
  const left = [
    allRows.length > MAX_ROWS && `${allRows.length - MAX_ROWS} more rows`,
    widest > MAX_COLUMNS && `${widest - MAX_COLUMNS} more columns`,
  ].filter(Boolean);
  const more = left.length > 0 ? `… and ${left.join(' and ')}` : '';
  const lines = [...(header ? [cut(header)] : []), ...rows.map((row) => row.map((cell) => cellText(cell)))];
  const columns = Array.from({ length: Math.max(0, ...lines.map((line) => line.length)) }, (_, i) => ({
    numeric: rows.every((row) => typeof (row[i] ?? 0) === 'number'),
    width: Math.min(40, Math.max(...lines.map((line) => line[i]?.length ?? 0))),
  }));

  // JupyterLab's HTML export knows table, tr and td, and would print thead, tbody and th as text.
  const html = lines.map((line, at) => {
    const style = (i: number): string =>
      columns[i].numeric
        ? ''
        : ` style="text-align:left${columns[i].width <= 22 ? ';white-space:nowrap' : ''}"`;
    const content = (cell: string): string => (header && at === 0 ? `<b>${escape(cell)}</b>` : escape(cell));
    return `<tr>${line.map((cell, i) => `<td${style(i)}>${content(cell)}</td>`).join('')}</tr>\n`;
  });
  const pad = (cell: string, i: number): string =>
    columns[i].numeric ? cell.padStart(columns[i].width) : cell.padEnd(columns[i].width);
  return {
    'text/plain': [...lines.map((line) => line.map(pad).join('  ').trimEnd()), more].join('\n').trimEnd(),
    // MathJax would read a pair of dollar signs in a name as a formula.
    'text/html': `<table class="tex2jax_ignore mathjax_ignore">${html.join('')}</table>${more}`,
  };
}

/** One row for each field of a record. */
export const fieldsView = (record: object): Bundle => tableView(null, Object.entries(record));

/** One row for each record, and one column for each key that any of them has. */
export function recordsView(records: readonly object[]): Bundle {
  const keys = [...new Set(records.flatMap(Object.keys))];
  return tableView(
    keys,
    records.map((record) => keys.map((key) => Reflect.get(record, key))),
  );
}
