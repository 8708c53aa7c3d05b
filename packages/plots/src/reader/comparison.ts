/** The CSV of a comparison, as `golomb compare` writes it. */
import { parse } from 'csv-parse/browser/esm/sync';
import type { ComparisonData } from '../comparison.js';
import { refuse } from '../figure.js';

/** Undefined for any other text. */
export function parseComparison(text: string): ComparisonData | undefined {
  const headings = text
    .slice(0, text.search(/[\r\n]|$/))
    .replaceAll('"', '')
    .split(',');
  if (!headings.includes('atFer')) return undefined;
  const lacking = ['code', 'ebn0', 'low', 'high'].find((name) => !headings.includes(name));
  if (lacking) refuse(`the table of a comparison needs the column ${lacking} to be drawn`);
  let records: Record<string, string>[];
  try {
    records = parse(text, { columns: true, skip_empty_lines: true });
  } catch (error) {
    refuse((error as Error).message);
  }
  const rows = records.map((record, i) => {
    function number(name: string): number | null {
      if (!record[name]?.trim()) return null;
      if (Number.isFinite(Number(record[name]))) return Number(record[name]);
      refuse(`row ${i + 1} has ${JSON.stringify(record[name])} under ${name}, which is not a number`);
    }
    const [code, label] = [record.code, record.label].map(
      (name) => name?.replace(/^'(?=[=+\-@])/, '') || undefined,
    );
    const [ebn0, low, high, limit, fer] = ['ebn0', 'low', 'high', 'limit', 'atFer'].map(number);
    return { code: code ?? '', label, ebn0, low, high, limit, fer };
  });
  const [fer, ...others] = new Set(rows.map((row) => row.fer));
  if (!fer || others.length > 0) refuse('the rows of a comparison must have one error rate, under atFer');
  return { fer, rows };
}
