/** A table of zeros and ones, one row a line: typed, printed by a program, or saved by a spreadsheet. */
import { quoted } from '../errors.js';
import { fromRows, requireSize, toDense, type SparseMatrix } from '../matrix/sparse.js';
import { isWord, lineError, onLine, type Line } from './lines.js';

/** 0 or 1, also as 1.0, 1,00 or 1.000e+00. */
const BIT = /^[01]([.,]0*)?(e[-+]?0+)?$/i;

/** The cells of a line, where an empty one is ''. Unseparated digits such as 0110 are a cell each. */
function cellsOf(line: Line): string[] {
  let text = line.text.trimEnd();
  while (text !== '' && ' \t,;]'.includes(text.at(-1)!)) text = text.slice(0, -1);
  text = text.replace(/^ *\[+/, '');
  if (/^[01\s]+$/.test(text) && /[01]{2}/.test(text)) return [...text.replace(/\s/g, '')];
  const separator = [';', '\t', ','].find((candidate) => text.includes(candidate));
  const cells = (separator ? text.split(separator) : text.trim().split(/\s+/)).map((cell) =>
    cell.replaceAll('"', '').trim(),
  );
  return cells.slice(0, cells.findLastIndex((cell) => cell !== '') + 1);
}

/** Whether a line could be the first row of a table rather than the header of another format. */
export function looksDense(line: Line): boolean {
  const cells = cellsOf(line).filter((cell) => cell !== '');
  return cells.length > 3 || cells[0] === '0' || cells.every((cell) => BIT.test(cell) || isWord(cell));
}

/** How many cells precede the entries: the table may be indented by empty cells, and a row may have a label. */
function marginOf(cells: readonly string[]): number {
  const indent = cells.findIndex((cell) => cell !== '');
  return indent + (isWord(cells[indent] ?? '') ? 1 : 0);
}

export function readDense(lines: readonly Line[], warnings: string[]): SparseMatrix {
  const isMargin = (cell: string): boolean => cell === '' || isWord(cell);
  const [firstRow, lastRow] = [lines[0], lines[lines.length - 1]].map(cellsOf);
  const margin = lines.length > 1 ? Math.min(marginOf(firstRow), marginOf(lastRow)) : 0;
  const columns = firstRow.length - margin;
  if (lines.every(({ text }) => /[,;]$/.test(text.trimEnd()))) {
    warnings.push(`the empty cells after column ${columns} were left out; write 0 if they belong to H`);
  }
  onLine(lines[0], () => requireSize(lines.length, columns));

  let ones = 0;
  const supports = lines.map((line) => {
    const support: number[] = [];
    const cells = cellsOf(line);
    cells.forEach((cell, i) => {
      if (i < margin) {
        if (isMargin(cell)) return;
        throw lineError(
          line,
          `cell ${i + 1} is ${quoted(cell)}, but on line ${lines[0].number} it is ${quoted(firstRow[i])}`,
        );
      }
      if (cell !== '0' && cell !== '1' && !BIT.test(cell)) {
        const hint = cells.includes('2') ? '; remove any numbering of rows or columns' : '';
        throw lineError(line, `cell ${i + 1} is ${cell === '' ? 'empty' : quoted(cell)}, not 0 or 1${hint}`);
      }
      if (cell[0] === '1') support.push(i - margin);
    });
    if (cells.length - margin !== columns) {
      throw lineError(
        line,
        `the row has ${cells.length - margin} entries, but line ${lines[0].number} has ${columns}`,
      );
    }
    onLine(line, () => requireSize(lines.length, columns, (ones += support.length)));
    return support;
  });
  return fromRows(supports, columns);
}

export function writeDense(h: SparseMatrix, separator: string): string {
  return toDense(h)
    .map((row) => `${row.join(separator)}\n`)
    .join('');
}
