/** Tells which grammar a text belongs to, and takes the matrix that is wanted from what that grammar finds. */
import { InputError, orRefusal } from '../errors.js';
import type { SparseMatrix } from '../matrix/sparse.js';
import { nonBinaryAlist, readAlist } from './grammars/alist.js';
import { LATEX_LIFT } from './meanings/exponents.js';
import { fieldsOf, LineReader, skippedText } from './lines.js';
import { MATRIX_MARKET_BANNER, readMatrixMarket } from './grammars/matrix-market.js';
import type { MatrixFileOptions } from './options.js';
import { readQc } from './grammars/qc.js';
import { chooseTable } from './choose.js';
import { readDocument } from './grammars/document.js';
import { requireUntouched } from './grammars/effects.js';
import { LATEX, readLatex } from './grammars/latex.js';
import { OCTAVE_VARIABLE, readOctave } from './grammars/octave.js';
import { requireStatedSize } from './grammars/stated-size.js';
import { interpret } from './meanings/index.js';
import { errorAt, widthOf } from './table.js';

export interface Contents {
  h: SparseMatrix;
  punctured?: number[];
  /** What the file calls the matrix. */
  variable?: string;
  title?: string;
  warnings: string[];
}

const LIFT_STATEMENT = /\b(?:[ZzPp]|Zc|lift\w{0,9}|block_?[sS]ize|circulant\w{0,9})"? ?[=:] ?\d{1,7}\b/;

export function requireNoLift(options: MatrixFileOptions, holds: string): void {
  if (options.lift !== undefined)
    throw new InputError(`--lift is for a table of exponents, and this is ${holds}`);
}

function alist(text: string, options: MatrixFileOptions): Contents {
  let usual: InputError | undefined;
  for (const hasRowWeights of [true, false]) {
    for (const base of options.indexBase === undefined ? [1, 0] : [options.indexBase]) {
      const warnings =
        base === 0 && options.indexBase === undefined ? ['the indices were counted from 0'] : [];
      const h = orRefusal(() => readAlist(new LineReader(text, warnings), base, hasRowWeights));
      if (!(h instanceof InputError)) return { h, warnings };
      usual ??= h;
    }
  }
  throw usual;
}

function qc(text: string, options: MatrixFileOptions): Contents {
  const warnings: string[] = [];
  return { ...readQc(new LineReader(text, warnings), options, warnings), warnings };
}

function table(text: string, options: MatrixFileOptions): Contents {
  const {
    matrix,
    readAs,
    generator = false,
    lift = Number(LATEX_LIFT.exec(text)?.[1]) || undefined,
  } = options;
  const grammar = OCTAVE_VARIABLE.test(text) ? readOctave : LATEX.test(text) ? readLatex : readDocument;
  const { tables, skipped } = grammar(text);
  const prose = skipped.filter(({ silent }) => !silent);
  const warnings = prose.length > 0 ? [skippedText(prose[0].line, prose.length, prose[0].text)] : [];
  const { table, isOnly } = chooseTable(tables, matrix?.toString(), readAs !== undefined, warnings);
  const { rows } = table;
  // A few numbers among many lines of text, as in a program, are no matrix.
  if (rows.length === 1 && widthOf(rows[0]) < prose.length) throw new InputError('the file holds no matrix');
  requireUntouched(
    table,
    skipped,
    { chosen: matrix !== undefined, generator, lifted: lift !== undefined },
    warnings,
  );
  const h = interpret(table, { ...options, lift }, warnings, LIFT_STATEMENT.exec(text)?.[0]);
  const sizes: [number, number][] = [[h.rows, h.columns]];
  if (lift) sizes.push([h.rows / lift, h.columns / lift], [lift, lift]);
  else sizes.push([rows.length, widthOf(rows[rows.length - 1])]);
  if (isOnly) requireStatedSize(skipped, sizes, warnings);
  return { h, variable: table.names?.at(-1), title: table.title, warnings };
}

/** The fields of the first three lines of data, as numbers. */
function firstLines(text: string): number[][] {
  const reader = new LineReader(text, []);
  return [0, 1, 2].map((i) => {
    const line = reader.peek(i);
    return line && line.text.length < 2 ** 24 ? fieldsOf(line).map(Number) : [];
  });
}

/** The header format that the first lines suggest, and whether they are so like it that nothing else is tried. */
function likelyFormat([header, second, third]: number[][]):
  { format: 'alist' | 'qc'; sure: boolean } | undefined {
  if (!header.every((number) => number >= 1)) return undefined;
  const isSide = ({ length }: number[]): boolean => length === header[0] || length === header[1];
  if (header.length === 2 && second.length === 2)
    return { format: 'alist', sure: third.length > 2 && isSide(third) };
  if (header.length === 2 && second.length === 1 && third.length === header[0])
    return { format: 'alist', sure: false };
  if (header.length !== 3) return undefined;
  const [n, m, q] = header;
  const listsWeights =
    second.length === 2 ? third.length === n : second.length === n && third.length === m && m < n;
  if (listsWeights && n > 2 && q > 2 && second.every((weight) => weight >= 1)) throw nonBinaryAlist(q);
  if (!isSide(second) && second.length === q && q > 3) return { format: 'qc', sure: false };
  return isSide(second)
    ? {
        format: 'qc',
        sure: second.length > 3 && (third.length === second.length || second.some((shift) => !(shift >= 0))),
      }
    : undefined;
}

/** The header of a .qc file may also be a size line, such as n, m and the row weight, above bits or lists. */
function requireNoOtherReading(text: string, header: number[], options: MatrixFileOptions): void {
  if (options.lift !== undefined) return;
  for (const readAs of ['table', 'rows'] as const) {
    const other = orRefusal(() =>
      table(text, { ...options, readAs: readAs === 'table' ? readAs : undefined }),
    );
    if (other instanceof InputError || !header.includes(other.h.rows) || !header.includes(other.h.columns))
      continue;
    const readings = `the header of a .qc file (--read-as qc), or the size of H (--read-as ${readAs})`;
    throw errorAt(new LineReader(text, []).peek()!.number, `${header.join(' ')} may be ${readings}`);
  }
}

/** `named` is the format that the file's extension gives. */
export function readText(text: string, named: string | undefined, options: MatrixFileOptions): Contents {
  const { readAs } = options;
  if (readAs ? readAs !== 'alist' && readAs !== 'qc' : OCTAVE_VARIABLE.test(text))
    return table(text, options);
  if (
    !readAs &&
    (named === 'mtx' || (named !== 'alist' && named !== 'qc' && MATRIX_MARKET_BANNER.test(text)))
  ) {
    requireNoLift(options, 'a Matrix Market file');
    const warnings: string[] = [];
    return { h: readMatrixMarket(new LineReader(text, warnings), text), warnings };
  }
  const lines = firstLines(text);
  if (lines[0].length === 0 && (named === 'alist' || named === 'qc'))
    throw new InputError('the file holds no matrix');
  const likely = readAs ? undefined : likelyFormat(lines);
  const stated =
    readAs ?? (named === 'alist' || (named === 'qc' && lines[0].length <= 3) ? named : undefined);
  const format = stated ?? likely?.format;
  if (!format) return table(text, options);
  const contents = orRefusal(() => (format === 'alist' ? alist : qc)(text, options));
  if (!(contents instanceof InputError)) {
    if (format === 'alist') requireNoLift(options, 'an alist');
    else if (!stated) requireNoOtherReading(text, lines[0], options);
    return contents;
  }
  if (stated || likely?.sure) throw contents;
  return table(text, options);
}
