/** A table of numbers as it stands in a file. A grammar finds it, and a meaning makes it bits, exponents or indices. */
import { InputError, quoted } from '../errors.js';

/**
 * A number, with −1 for every way to write a zero block; the terms of a sum; or text. Digits such as 0110 stay text,
 * since they may be a number or a run of bits.
 */
export type Cell = number | readonly number[] | string;

export interface Row {
  /** 1-based, as an editor shows it. In a binary file it is the row's own number. */
  line: number;
  cells: readonly Cell[] | Uint8Array;
  /** Whether commas or semicolons part its cells. */
  delimited?: boolean;
  /** Whether commas part some of its numbers, and spaces alone others. */
  mixed?: boolean;
  /** Whether an empty line or a comment comes before it. */
  gap?: boolean;
  /** The number of empty cells before it, and whether there are any after it. */
  margin?: number;
  trailing?: boolean;
  /** What stands before and after its numbers. */
  label?: string;
  remark?: string;
  /** Why it is no proper row. This is no error if it turns out to be a title. */
  fault?: InputError;
}

/** What a file says of H. */
export interface Size {
  rows: number;
  columns: number;
  /** The number of entries that are listed. */
  entries?: number;
}

export interface Table {
  rows: Row[];
  /** What the file calls it. A program may give it further names. */
  names?: string[];
  /** The line of text above it. */
  title?: string;
  size?: Size;
  /** What sets the table apart. Only a table of plain lines may have a size line and gaps. */
  kind: 'lines' | 'brackets' | 'binary';
  /** Whether the file says that each row is the row, the column and the value of an entry. */
  sparse?: boolean;
  /** The first index, if the file tells it. */
  base?: number;
  /** Whether only line ends part the rows within its brackets. */
  byLineEnds?: boolean;
  /** Why it cannot be read. This is no error if another table is chosen. */
  fault?: InputError;
  /** What the user should know if it is read. */
  notes?: string[];
}

export const MAX_ROWS = 3_000_000;
export const MAX_CELLS_IN_ROW = 1_000_001;
/** Bits take a byte each, so only the other cells can fill the memory. */
const MAX_OTHER_CELLS = 20_000_000;

const ZERO_BLOCK = /^(?:[-–—]{1,3}|-?(?:∞|\\infty|inf(?:inity)?)|np\.inf|none|null)$/i;
/** A lower-case l is more often a mistyped 1 than C's suffix. */
const NUMBER = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?(?=[uUfFL]?$)/;

/** What a word stands for in a table: a number, a zero block, a sum such as 0+3 or 0&3, or itself. */
export function cellOf(word: string): Cell {
  if (word === '0' || word === '1') return Number(word);
  if (/^[01]+$/.test(word)) return word;
  const number = NUMBER.exec(word)?.[0];
  if (number) return Number(number) + 0;
  if (ZERO_BLOCK.test(word)) return -1;
  if (/^(?:true|false)$/i.test(word)) return Number(word.length === 4);
  const terms = word.length < 10_000 ? word.split(/ ?[+&] ?/) : [];
  return terms.length > 1 && terms.every((term) => /^\d+$/.test(term)) ? terms.map(Number) : word;
}

export const isPacked = (cell: Cell): cell is string => typeof cell === 'string' && /^[01]+$/.test(cell);
export const isNumeric = (cell: Cell): boolean => typeof cell !== 'string' || isPacked(cell);
export const isBit = (cell: Cell): boolean => cell === 0 || cell === 1;
export const isEllipsis = (cell: Cell): boolean => typeof cell === 'string' && /^(\.{2,}|[…⋯⋮⋱])$/.test(cell);

/** The value of a cell that is one number, and NaN for any other. */
export const numberOf = (cell: Cell): number =>
  typeof cell === 'number' ? cell : isPacked(cell) ? Number(cell) : NaN;

export const textOf = (cell: Cell): string => (typeof cell === 'object' ? cell.join('+') : String(cell));

export const cellsOf = ({ cells }: Row): readonly Cell[] =>
  cells instanceof Uint8Array ? [...cells] : cells;

export function holdsOnlyBits({ cells }: Pick<Row, 'cells'>): boolean {
  return cells instanceof Uint8Array || cells.every((cell) => isBit(cell) || isPacked(cell));
}

/** The number of entries in a row, where a row of bits may have them packed. */
export function widthOf(row: Pick<Row, 'cells'>): number {
  if (row.cells instanceof Uint8Array || !holdsOnlyBits(row)) return row.cells.length;
  return row.cells.reduce<number>((sum, cell) => sum + String(cell).length, 0);
}

/** Long rows of bits take a byte an entry. */
export function compact(cells: readonly Cell[]): Row['cells'] {
  return cells.length > 32 && cells.every(isBit) ? new Uint8Array(cells as number[]) : cells;
}

/** Whether the cells count up from their first, as the numbers over the columns of a table do. */
export function countsUp(cells: ArrayLike<Cell>): boolean {
  const first = numberOf(cells[0] ?? '');
  if (!Number.isInteger(first) || first < 0) return false;
  for (let i = 1; i < cells.length; i++) if (numberOf(cells[i]) !== first + i) return false;
  return true;
}

export const errorAt = (line: number, message: string): InputError =>
  new InputError(`line ${line}: ${message}`);

export function elisionError(line: number, mark: string): InputError {
  const advice =
    'print the whole matrix (in NumPy, after np.set_printoptions(threshold=sys.maxsize)), or save it';
  return errorAt(line, `${quoted(mark)} stands for entries that were left out; ${advice}`);
}

/** Holds what is made of one text to the size limits. */
export class Budget {
  private rows = 0;
  private otherCells = 0;

  /** Call it while a row grows. */
  requireWidth(line: number, length: number, limit = MAX_CELLS_IN_ROW): void {
    if (length > limit) throw errorAt(line, `the table is past the limit of ${limit - 1} columns`);
  }

  /** Call it for each row, and for whatever else is kept of a line. */
  spend(line: number, cells: ArrayLike<unknown> = []): void {
    if (++this.rows > MAX_ROWS) throw errorAt(line, `the table is past the limit of ${MAX_ROWS} rows`);
    if (!(cells instanceof Uint8Array)) this.otherCells += cells.length > 32 ? cells.length : 0;
    if (this.otherCells > MAX_OTHER_CELLS)
      throw errorAt(line, `the table is past the limit of ${MAX_OTHER_CELLS} entries other than 0 and 1`);
  }
}

export const placeOf = ({ kind }: Table, { line }: Row): string =>
  `${kind === 'binary' ? 'row' : 'line'} ${line}`;

export function rowError(table: Table, row: Row, message: string): InputError {
  return new InputError(`${placeOf(table, row)}: ${message}`);
}

/** Names cell i of a row, which is not what was `expected`. */
export function cellError(table: Table, row: Row, i: number, expected: string): InputError {
  const text = textOf(row.cells[i]);
  if (isEllipsis(text)) return elisionError(row.line, text);
  const shown = text ? quoted(text) : 'empty';
  return rowError(table, row, `cell ${(row.margin ?? 0) + i + 1} is ${shown}, not ${expected}`);
}

/** Refuses a table whose rows differ in length, or that has not the size that the file states. */
export function requireRectangle(table: Table, width: (row: Row) => number): number {
  const { rows, size } = table;
  const columns = width(rows[0]);
  const odd = rows.find((row) => width(row) !== columns);
  if (odd) {
    const first = placeOf(table, rows[0]);
    throw rowError(table, odd, `the row has ${width(odd)} entries, but ${first} has ${columns}`);
  }
  if (size && (size.rows !== rows.length || size.columns !== columns)) {
    const sizes = `${rows.length} × ${columns}, but the file says ${size.rows} × ${size.columns}`;
    throw rowError(table, rows[0], `the table that starts here is ${sizes}`);
  }
  return columns;
}

/** The cells of these lines as one row. */
export function joined(lines: readonly Row[]): Row {
  if (lines.length === 1) return lines[0];
  const delimited = lines.some((row) => row.delimited);
  return { line: lines[0].line, cells: compact(lines.flatMap(cellsOf)), delimited };
}

/** A list of entries cut into rows of a size that the file states. */
export function reshaped({ line, cells }: Row, { rows, columns }: Size, byColumns: boolean): Table {
  if (cells.length !== rows * columns || cells.length === 0)
    throw errorAt(line, `there are ${cells.length} entries, but the file says ${rows} × ${columns}`);
  const entry = (r: number, c: number): Cell => cells[byColumns ? c * rows + r : r * columns + c];
  const row = (r: number): Row => ({
    line,
    cells: compact(Array.from({ length: columns }, (_, c) => entry(r, c))),
  });
  return { kind: 'brackets', rows: Array.from({ length: rows }, (_, r) => row(r)) };
}
