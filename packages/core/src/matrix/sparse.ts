import { requireList, requireTable } from '../arguments.js';
import { describe, InputError, requireInteger } from '../errors.js';

/** A matrix over GF(2) in compressed sparse rows. It is plain data that a thread can be sent. Treat it as immutable. */
export interface SparseMatrix {
  /** In H, the number of checks. */
  readonly rows: number;
  /** In H, the length n. */
  readonly columns: number;
  /** Row r has the entries of `columnIndex` from `rowStart[r]` to `rowStart[r + 1]` − 1. */
  readonly rowStart: Int32Array;
  /** The columns of the ones, in ascending order within each row. */
  readonly columnIndex: Int32Array;
}

/** A parity-check matrix, or a code that holds one. */
export type MatrixOrCode = SparseMatrix | { readonly h: SparseMatrix };

function isMatrix(value: unknown): value is SparseMatrix {
  const { rows, columns, rowStart, columnIndex } = (value ?? {}) as Partial<SparseMatrix>;
  return typeof columns === 'number' && rowStart?.length === rows! + 1 && columnIndex?.length !== undefined;
}

/** The matrix of an argument that may be a matrix or a code. Anything else is refused, with the way to make one. */
export function matrixOf(value: MatrixOrCode, caller: string): SparseMatrix {
  if (isMatrix(value)) return value;
  if (isMatrix(value?.h)) return value.h;
  const advice =
    typeof value === 'string'
      ? '; parseCode reads a short form, and loadCode a file'
      : Array.isArray(value)
        ? '; fromDense, fromRows or liftQc makes a matrix from a table'
        : '';
  throw new InputError(`${caller} takes a code or a parity-check matrix, not ${describe(value)}${advice}`);
}

export const MAX_SIDE = 1_000_000;
const MAX_ONES = 10_000_000;
const MAX_DENSE_ENTRIES = 50_000_000;

const shown = (value: unknown): string => (typeof value === 'number' ? String(value) : describe(value));

/** Refuses a matrix past the size limits. Call it before allocating. */
export function requireSize(rows: number, columns: number, ones = 0): void {
  requireInteger('the number of columns', columns, 1, MAX_SIDE);
  requireInteger('the number of rows', rows, 1, MAX_SIDE);
  if (ones > MAX_ONES) throw new InputError(`the matrix has ${ones} ones; the limit is ${MAX_ONES}`);
}

export function requireDenseSize(rows: number, columns: number): void {
  if (rows * columns > MAX_DENSE_ENTRIES)
    throw new InputError(
      `a dense ${rows} × ${columns} table is past the limit of ${MAX_DENSE_ENTRIES} entries`,
    );
}

/** The matrix whose row r has its ones in the columns `supports[r]`, given in any order. */
export function fromRows(supports: readonly ArrayLike<number>[], columns: number): SparseMatrix {
  requireTable('the list of supports', supports);
  const rows = supports.length;
  const ones = supports.reduce((sum, support) => sum + support.length, 0);
  requireSize(rows, columns, ones);
  const rowStart = new Int32Array(rows + 1);
  const columnIndex = new Int32Array(ones);
  supports.forEach((support, r) => {
    rowStart[r + 1] = rowStart[r] + support.length;
    let ascending = true;
    for (let i = 0; i < support.length; i++) {
      const column = support[i];
      columnIndex[rowStart[r] + i] = column;
      if (!(Number.isInteger(column) && column >= 0 && column < columns))
        requireInteger(`a column index in row ${r}`, column, 0, columns - 1);
      ascending &&= i === 0 || column > support[i - 1];
    }
    if (ascending) return;
    const row = columnIndex.subarray(rowStart[r], rowStart[r + 1]);
    const repeated = row.sort().find((column, i) => column === row[i + 1]);
    if (repeated !== undefined) throw new InputError(`row ${r} lists column ${repeated} twice`);
  });
  return { rows, columns, rowStart, columnIndex };
}

/** The sparse form of a table of zeros and ones. */
export function fromDense(table: readonly ArrayLike<number>[]): SparseMatrix {
  requireTable('the table', table);
  const columns = table[0]?.length ?? 0;
  const supports = table.map((row, r) => {
    if (row.length !== columns) {
      throw new InputError(`row ${r} has ${row.length} entries, but row 0 has ${columns}`);
    }
    const support: number[] = [];
    for (let c = 0; c < columns; c++) {
      if (row[c] === 1) support.push(c);
      else if (row[c] !== 0) throw new InputError(`entry (${r}, ${c}) is ${shown(row[c])}, not 0 or 1`);
    }
    return support;
  });
  return fromRows(supports, columns);
}

/** The matrix as a table of zeros and ones. Refuses more than 50 million entries. */
export function toDense(matrix: MatrixOrCode): number[][] {
  const h = matrixOf(matrix, 'toDense');
  requireDenseSize(h.rows, h.columns);
  return toRows(h).map((support) => {
    const row = new Array<number>(h.columns).fill(0);
    for (const column of support) row[column] = 1;
    return row;
  });
}

/** The columns in which row r has a one, as a view into the matrix. */
export function rowSupport(h: MatrixOrCode, r: number): Int32Array {
  const { rows, rowStart, columnIndex } = matrixOf(h, 'rowSupport');
  if (!(rowStart[r] <= rowStart[r + 1])) requireInteger('the row', r, 0, rows - 1);
  return columnIndex.subarray(rowStart[r], rowStart[r + 1]);
}

/** For each row, the columns in which it has a one. */
export function toRows(matrix: MatrixOrCode): number[][] {
  const h = matrixOf(matrix, 'toRows');
  return Array.from({ length: h.rows }, (_, r) => Array.from(rowSupport(h, r)));
}

/** The number of ones in each row: the degrees of the check nodes. */
export function rowWeights(matrix: MatrixOrCode): number[] {
  const h = matrixOf(matrix, 'rowWeights');
  return Array.from({ length: h.rows }, (_, r) => h.rowStart[r + 1] - h.rowStart[r]);
}

/** The number of ones in each column: the degrees of the variable nodes. */
export function columnWeights(matrix: MatrixOrCode): number[] {
  const h = matrixOf(matrix, 'columnWeights');
  const weights = new Array<number>(h.columns).fill(0);
  for (let e = 0; e < h.columnIndex.length; e++) weights[h.columnIndex[e]]++;
  return weights;
}

/** Hᵀ. Its row c lists the checks on bit c. */
export function transpose(matrix: MatrixOrCode): SparseMatrix {
  const h = matrixOf(matrix, 'transpose');
  const rowStart = new Int32Array(h.columns + 1);
  columnWeights(h).forEach((weight, c) => (rowStart[c + 1] = rowStart[c] + weight));
  const next = rowStart.slice();
  const columnIndex = new Int32Array(h.columnIndex.length);
  for (let r = 0; r < h.rows; r++) {
    for (let e = h.rowStart[r]; e < h.rowStart[r + 1]; e++) columnIndex[next[h.columnIndex[e]]++] = r;
  }
  return { rows: h.columns, columns: h.rows, rowStart, columnIndex };
}

/** The sum over GF(2) of the bits of `word` that row r checks. */
export function rowParity(h: SparseMatrix, r: number, word: ArrayLike<number>): number {
  let parity = 0;
  for (let e = h.rowStart[r]; e < h.rowStart[r + 1]; e++) parity ^= word[h.columnIndex[e]];
  return parity;
}

/** Refuses a word that does not consist of `length` zeros and ones. */
export function requireBits(what: string, word: ArrayLike<number>, length: number): void {
  requireList(what, word, 'zeros and ones');
  if (word.length !== length) throw new InputError(`${what} has ${word.length} bits, not ${length}`);
  for (let i = 0; i < length; i++) {
    if (word[i] !== 0 && word[i] !== 1)
      throw new InputError(`bit ${i} of ${what} is ${shown(word[i])}, not 0 or 1`);
  }
}

/** H·xᵀ over GF(2), for a word x of zeros and ones. */
export function syndrome(matrix: MatrixOrCode, word: ArrayLike<number>): Uint8Array {
  const h = matrixOf(matrix, 'syndrome');
  requireBits('the word', word, h.columns);
  return new Uint8Array(h.rows).map((_, r) => rowParity(h, r, word));
}

/** Whether H·xᵀ = 0. */
export function isCodeword(h: MatrixOrCode, word: ArrayLike<number>): boolean {
  return !syndrome(matrixOf(h, 'isCodeword'), word).includes(1);
}
