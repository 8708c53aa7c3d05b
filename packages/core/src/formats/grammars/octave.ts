/**
 * What Octave's `save -text` writes.
 *
 *     file     = variable {variable}
 *     variable = "# name:" name  "# type:" type  (dense | by columns | sparse | anything, if it is no matrix)
 *     dense    = "# rows:" m  "# columns:" n  m lines of n entries
 *     by columns = "# ndims: 2"  m n  an entry on each of m n lines
 *     sparse   = "# nnz:" count  "# rows:" m  "# columns:" n  count lines "row column value"
 */
import { InputError, quoted, orRefusal } from '../../errors.js';
import { COMMENT } from '../lines.js';
import {
  Budget,
  compact,
  errorAt,
  numberOf,
  requireRectangle,
  reshaped,
  type Cell,
  type Row,
  type Table,
} from '../table.js';
import type { Found } from './collector.js';
import type { Skipped } from './effects.js';
import { asRow, fieldsIn } from './rows.js';
import { Cursor } from './tokens.js';

export const OCTAVE_VARIABLE = /^[#%] name: .*\s+[#%] type: /m;
const KEYWORD = /^[#%] (name|type|rows|columns|nnz|ndims):\s*(.*?)\s*$/;
const READ_TYPES = /^(global )?((sparse )?(bool )?|float |u?int\d+ )matrix$/;

interface Variable {
  line: number;
  keywords: Record<string, string>;
  rows: Row[];
  /** The entries that stand alone on their lines. */
  column: Cell[];
}

function tableOf({ line, keywords, rows, column }: Variable): Table {
  const { name, type, nnz, ndims } = keywords;
  if (!READ_TYPES.test(type)) throw errorAt(line, `${name} is a ${quoted(type)}; save full(real(${name}))`);
  if (ndims && (ndims !== '2' || rows.length !== 1))
    throw errorAt(line, `${name} should have two sides, and then an entry on each line`);
  if (ndims) {
    const [m, n] = Array.from(rows[0].cells, numberOf);
    return reshaped({ line: rows[0].line, cells: compact(column) }, { rows: m, columns: n }, true);
  }
  const size = { rows: Number(keywords.rows), columns: Number(keywords.columns) };
  const isSparse = type.includes('sparse');
  if (!(size.rows >= 0 && size.columns >= 0) || (isSparse && !(Number(nnz) >= 0)))
    throw errorAt(line, `the header of ${name} lacks its size; the file may be cut off`);
  if (rows.length === 0) throw errorAt(line, `${name} has no entries; the file may be cut off`);
  if (!isSparse) {
    requireRectangle({ kind: 'brackets', rows, size }, ({ cells }) => cells.length);
    return { kind: 'brackets', rows };
  }
  const odd = rows.find(({ cells }) => cells.length !== 3);
  if (odd) throw errorAt(odd.line, 'a line should be a row, a column and a value; the file may be cut off');
  return { kind: 'brackets', rows, size: { ...size, entries: Number(nnz) }, sparse: true, base: 1 };
}

export function readOctave(text: string): Found {
  const budget = new Budget();
  const skipped: Skipped[] = [];
  const variables: Variable[] = [];
  for (const cursor = new Cursor(text); !cursor.done; cursor.skipLine()) {
    const { line } = cursor;
    const source = cursor.rest();
    const [, keyword, value] = KEYWORD.exec(source.slice(0, 200)) ?? [];
    if (keyword === 'name') variables.push({ line, keywords: {}, rows: [], column: [] });
    const variable = variables.at(-1);
    if (keyword && variable) variable.keywords[keyword] = value;
    if (keyword) budget.spend(line);
    if (variable && !variable.keywords.type?.endsWith('matrix')) continue;
    for (const row of fieldsIn(source.split(COMMENT)[0], line, budget)) {
      if (!asRow(row) && !/[=([]/.test(source)) skipped.push({ line, text: source.slice(0, 200) });
      else if (!variable) throw errorAt(line, `${quoted(source.trim())} belongs to no variable`);
      else if (variable.keywords.ndims && row.cells.length === 1) variable.column.push(row.cells[0]);
      else {
        variable.rows.push({ line, cells: compact(row.cells as Cell[]) });
        budget.spend(line, variable.rows[variable.rows.length - 1].cells);
      }
    }
  }
  const isMatrix = ({ keywords }: Variable): boolean =>
    Boolean(keywords.type?.endsWith('matrix')) && keywords.rows !== '0' && keywords.columns !== '0';
  const tables = variables.filter(isMatrix).map((variable): Table => {
    const table = orRefusal(() => tableOf(variable));
    const names = [variable.keywords.name];
    if (!(table instanceof InputError)) return { ...table, names };
    const row = { line: variable.line, cells: [] };
    return { kind: 'brackets', rows: [row, row], names, fault: table };
  });
  return { tables, skipped };
}
