/**
 * A table with numbers other than 0 and 1, of which neither the file nor the options say what it is. Each reading is
 * tried. Indices are taken if they can hardly be anything else, and a refusal advises only the readings that work.
 */
import { InputError, orRefusal } from '../../errors.js';
import type { SparseMatrix } from '../../matrix/sparse.js';
import type { MatrixFileOptions } from '../options.js';
import {
  cellError,
  cellsOf,
  holdsOnlyBits,
  isBit,
  numberOf,
  rowError,
  type Cell,
  type Table,
} from '../table.js';
import { listsSeveralShifts } from './exponents.js';
import { largest } from './indices.js';
import { looksLikeLists, readLists } from './lists.js';
import { looksLikePairs, readPairs } from './pairs.js';
import { withoutHeader } from './size-line.js';

/** The DVB codes accumulate groups of this many bits. */
const DVB_GROUP = 360;

/** The table as a rectangle of shifts, perhaps without a header that gives some P. */
function asExponents(table: Table): Table | undefined {
  const first = table.rows.slice(0, 3).flatMap((row) => cellsOf(row).slice(0, 3).map(numberOf));
  for (const lift of new Set([Infinity, ...first])) {
    const shifts = orRefusal(() => withoutHeader(table, lift, []));
    if (shifts instanceof InputError) continue;
    const { rows, size } = shifts;
    const columns = rows[0].cells.length;
    const isShift = (cell: Cell): boolean => !(numberOf(cell) < -1 || numberOf(cell) >= lift);
    if (size && size.rows * columns !== size.columns * rows.length) continue;
    if (rows.every(({ cells }) => cells.length === columns && cells.every(isShift))) return shifts;
  }
}

/** Whether only a few entries are not bits. They are then more likely damage than shifts. */
function isDamagedBits({ rows }: Table): boolean {
  const others = rows.reduce((sum, { cells }) => sum + cells.filter((cell) => !isBit(cell)).length, 0);
  return 8 * others < rows.length * rows[0].cells.length;
}

/** Whether the lines are what `nonzero` and `find` give: one is sorted, and every row and column of `h` occurs. */
function looksLikeVectors({ rows }: Table, h: SparseMatrix): boolean {
  if (rows.length > 3 || h.rows === 1 || h.columnIndex.length <= h.columns) return false;
  const lines = rows.slice(0, 2).map((row) => cellsOf(row).map(numberOf));
  const isSorted = lines.some((line) => line.every((index, i) => i === 0 || index >= line[i - 1]));
  return isSorted && new Set(lines[0]).size === h.rows && new Set(lines[1]).size === h.columns;
}

/** Whether lists of a few lengths leave most numbers out, as the tables of the DVB standards do. */
function looksLikeAddresses({ rows }: Table): boolean {
  const lengths = new Set(rows.map(({ cells }) => cells.length));
  const count = rows.reduce((sum, { cells }) => sum + cells.length, 0);
  const top = largest(rows.map((row) => largest(cellsOf(row).map(numberOf))));
  return lengths.size > 1 && top >= Math.max(DVB_GROUP, count);
}

/** `statedLift` is what the file says about P, such as "Z = 27". */
export function readUndeclared(
  table: Table,
  options: MatrixFileOptions,
  warnings: string[],
  statedLift?: string,
): SparseMatrix {
  const { rows } = table;
  const remarked = rows.find(({ remark }) => remark);
  const mayAssume = options.readAs !== 'table' && !remarked;
  const pairWarnings: string[] = [];
  const pairs = orRefusal(() => readPairs(table, options, pairWarnings));
  const isPairs = !(pairs instanceof InputError);
  if (mayAssume && isPairs && looksLikePairs(table, pairs)) {
    warnings.push(...pairWarnings);
    return pairs;
  }
  const listWarnings: string[] = [];
  const lists = orRefusal(() => readLists(table, options, listWarnings));
  const isLists = !(lists instanceof InputError);
  const exponents = asExponents(table);
  const isExponents = exponents !== undefined;
  if (mayAssume && isLists && looksLikeLists(table, options) && !(isPairs && lists.rows > lists.columns)) {
    const isBare = lists.columnIndex.length === rows.length * rows[0].cells.length && !rows[0].label;
    if (isExponents && isBare) listWarnings[0] += '; if it is an exponent table, pass --lift P';
    warnings.push(...listWarnings);
    return lists;
  }
  if (remarked && (isLists || isPairs))
    throw rowError(
      table,
      remarked,
      'the line may be indices with a remark, or text; put a # before the text',
    );

  // Where the table is plainly of one kind, what is wrong with it as that kind is the cause.
  const isNarrow = rows.length > 3 && rows.every(({ cells }) => cells.length <= 3);
  const isEntries =
    isNarrow && rows.slice(1).every(({ cells }) => cells.length < 3 || numberOf(cells[2]) <= 1);
  if (isEntries && !isPairs) throw pairs;
  const isPadded = numberOf(rows[0].cells.at(-1) ?? 1) <= 0;
  if (!isLists && (isPadded || !isExponents) && /size seems|file says/.test(lists.message)) throw lists;

  const advice: string[] = [];
  if (exponents && listsSeveralShifts(exponents)) {
    advice.push('Each line seems to be a row, a column and several shifts, and only one shift is read');
  } else if (exponents && !isEntries && !(isPairs && looksLikeVectors(table, pairs))) {
    const stated = statedLift ? ` (the file has ${statedLift})` : '';
    advice.push(`This looks like an exponent table: pass --lift P with the size of its circulants${stated}`);
  }
  if (isPairs) {
    const reading = isNarrow
      ? 'each row is the place of a one'
      : 'the lines hold the rows and the columns of the ones';
    advice.push(`If ${reading}, pass --read-as pairs`);
  }
  if (!isExponents && !isPairs && looksLikeAddresses(table)) {
    advice.push(
      "This may be an accumulator's address table, as in DVB, which is not read; dvb-s2:N:K gives the codes of DVB-S2",
    );
  } else if (isLists && 2 * new Set(lists.columnIndex).size > lists.columns) {
    advice.push('If each row lists the bits of a check, pass --read-as rows');
  } else if (!isLists && /zeros that end/.test(lists.message)) {
    advice.push(`If each row lists the bits of a check, ${lists.message}`);
  }
  const row = rows.find((candidate) => !holdsOnlyBits(candidate))!;
  const at = cellsOf(row).findIndex((cell) => !holdsOnlyBits({ cells: [cell] }));
  const isRagged = !isExponents && rows.some(({ cells }) => cells.length !== rows[0].cells.length);
  const expected = isRagged ? '0 or 1, and the rows differ in length' : '0 or 1';
  throw cellError(table, row, at, isDamagedBits(table) ? expected : [expected, ...advice].join('. '));
}
