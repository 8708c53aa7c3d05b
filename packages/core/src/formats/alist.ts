/**
 * MacKay's alist: "n m", the largest column and row weights, all column weights, all row weights, each column's
 * rows, and each row's columns. Indices start at 1, and a 0 is padding.
 */
import { requireInteger } from '../errors.js';
import { fromRows, requireSize, toRows, transpose, type SparseMatrix } from '../matrix/sparse.js';
import { lineError, LineReader, onLine, tokensOf, type Line } from './lines.js';

interface List {
  line: Line;
  entries: number[];
}

/** `count` numbers that start on a new line and may wrap over several. */
function readWrapped(reader: LineReader, count: number, what: string, padded: boolean): List {
  const entries: number[] = [];
  let line: Line | undefined;
  let onFirstLine = 0;
  while (entries.length < count) {
    for (const entry of reader.integers(what)) if (!padded || entry !== 0) entries.push(entry);
    if (entries.length > 0 && !line) [line, onFirstLine] = [reader.line, entries.length];
  }
  if (entries.length > count)
    throw lineError(line!, `${what} should have ${count} entries, not ${onFirstLine}`);
  return { line: line ?? reader.line, entries };
}

function readWeights(reader: LineReader, count: number, largest: number, kind: string): number[] {
  const { line, entries } = readWrapped(reader, count, `the list of ${kind} weights`, false);
  return onLine(line, () => entries.map((weight) => requireInteger(`a ${kind} weight`, weight, 0, largest)));
}

function readLists(reader: LineReader, weights: readonly number[], largest: number, kind: string): List[] {
  return weights.map((weight, i) => {
    const list = readWrapped(reader, weight, `the list of ${kind} ${i + 1}`, true);
    onLine(list.line, () => list.entries.forEach((entry) => requireInteger('an index', entry, 1, largest)));
    const repeated = list.entries.sort((a, b) => a - b).find((entry, j) => entry === list.entries[j + 1]);
    if (repeated) throw lineError(list.line, `${kind} ${i + 1} lists ${repeated} twice`);
    return list;
  });
}

/** Refuses the first entry of `lists` that is missing from the list which should mirror it. */
function requireMirrored(
  lists: readonly List[],
  mirrors: readonly List[],
  kind: string,
  otherKind: string,
): void {
  const sets = mirrors.map(({ entries }) => new Set(entries));
  lists.forEach(({ line, entries }, i) => {
    const lonely = entries.find((entry) => !sets[entry - 1].has(i + 1));
    if (lonely === undefined) return;
    throw lineError(
      line,
      `${kind} ${i + 1} lists ${otherKind} ${lonely}, but ${otherKind} ${lonely} ` +
        `(line ${mirrors[lonely - 1].line.number}) does not list ${kind} ${i + 1}`,
    );
  });
}

export function readAlist(lines: readonly Line[]): SparseMatrix {
  const reader = new LineReader(lines);
  const [columns, rows] = reader.exactly(2, 'the header "columns rows"');
  onLine(reader.line, () => requireSize(rows, columns));
  reader.exactly(2, 'the line of largest weights');
  const columnWeights = readWeights(reader, columns, rows, 'column');
  const rowWeights = readWeights(reader, rows, columns, 'row');
  const ones = [columnWeights, rowWeights].map((weights) => weights.reduce((a, b) => a + b));
  onLine(reader.line, () => requireSize(rows, columns, Math.max(...ones)));

  const byColumn = readLists(reader, columnWeights, rows, 'column');
  const byRow = readLists(reader, rowWeights, columns, 'row');
  reader.finish((line) => tokensOf(line).every((token) => token === '0'));
  requireMirrored(byColumn, byRow, 'column', 'row');
  requireMirrored(byRow, byColumn, 'row', 'column');
  return fromRows(
    byRow.map(({ entries }) => entries.map((column) => column - 1)),
    columns,
  );
}

/** Padding makes every list as long as the longest. Past this many numbers, it is left out. */
const MAX_PADDED_ENTRIES = 20_000_000;

export function writeAlist(h: SparseMatrix): string {
  const sides = [toRows(transpose(h)), toRows(h)];
  const largest = sides.map((lists) => lists.reduce((most, list) => Math.max(most, list.length), 0));
  const padded = h.columns * largest[0] + h.rows * largest[1] <= MAX_PADDED_ENTRIES;
  const lists = sides.flatMap((side, s) =>
    side.map((list) => {
      const length = Math.max(1, padded ? largest[s] : list.length);
      return Array.from({ length }, (_, i) => (list[i] ?? -1) + 1);
    }),
  );
  const weights = sides.map((side) => side.map((list) => list.length));
  return [[h.columns, h.rows], largest, ...weights, ...lists].map((line) => `${line.join(' ')}\n`).join('');
}
