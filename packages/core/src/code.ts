import { requireList, spreadKeys, unlessIndex } from './arguments.js';
import { range } from './arithmetic.js';
import { InputError, requireInteger } from './errors.js';
import { dimension } from './matrix/elimination.js';
import type { QcStructure } from './matrix/quasi-cyclic.js';
import { fromRows, matrixOf, toRows, type MatrixOrCode, type SparseMatrix } from './matrix/sparse.js';
import { keptStructure } from './matrix/structure.js';
import { option, type Given } from './option.js';
import { readOptions } from './options.js';
import type { Warnings } from './warnings.js';

/** A binary linear code as it is sent: a parity-check matrix, and the bits that go over the channel. */
export interface Code {
  /** A short form or a file name, for labels and messages. */
  readonly name: string;
  /** The parity-check matrix. Its rows may be dependent. */
  readonly h: SparseMatrix;
  /** The columns of H in the order sent. A punctured one is absent, and a repeated one occurs again. */
  readonly transmitted: readonly number[];
  /** What the user should be told about the way this code was read. */
  readonly warnings: readonly string[];
  /** The exponent matrix that H was built from. Read it with `structureOf`, which checks it against H. */
  readonly qc?: QcStructure;
}

export const CODE_OPTIONS = {
  name: option.of<string>('text').otherwise('the size of a matrix').about('for labels and messages'),
  punctured: option.of<readonly number[]>('columns').alias('puncture').about('columns that are not sent'),
  shortened: option
    .of<readonly number[]>('columns')
    .alias('shorten')
    .about('columns that are known to be 0, and are removed from H'),
  transmitted: option
    .of<readonly number[]>('value')
    .about('the columns in the order sent, where `punctured` is not given'),
  warnings: option.of<readonly string[]>('value').about('they replace those of a code'),
};

/** The options of `codeOf`. What is not given stays as it is in a code. */
export interface CodeOptions extends Given<typeof CODE_OPTIONS> {}

function positions(what: string, columns: readonly number[], h: SparseMatrix): number[] {
  requireList(`the ${what} positions`, columns);
  return Array.from(columns, (c) => requireInteger(`a ${what} position`, c, 0, h.columns - 1));
}

/** The sent positions of a code that was spread into the options say nothing about a matrix of another length. */
function fitsLength(options: unknown, h: SparseMatrix, warnings: Warnings): boolean {
  const { name, h: other, transmitted } = Object(options) as Partial<Code>;
  if (other?.columns === undefined || other.columns === h.columns) return true;
  if (transmitted && (transmitted.length !== other.columns || transmitted.some((c, i) => c !== i))) {
    warnings.add(`codeOf cannot keep the sent positions of ${name} for a matrix of ${h.columns} columns`);
  }
  return false;
}

/** The codewords that are 0 in some columns, without these. Checks that have no other bit go too. */
function shorten(
  h: SparseMatrix,
  transmitted: number[],
  columns: Set<number>,
): Pick<Code, 'h' | 'transmitted'> {
  const kept = range(0, h.columns).filter((column) => !columns.has(column));
  const places = new Int32Array(h.columns).fill(-1);
  kept.forEach((column, place) => (places[column] = place));
  const moved = (some: number[]): number[] =>
    some.map((column) => places[column]).filter((place) => place >= 0);
  const checks = toRows(h)
    .map(moved)
    .filter((support) => support.length > 0);
  const sent = moved(transmitted);
  if (sent.length === 0 || checks.length === 0)
    throw new InputError(`shortening leaves no ${sent.length === 0 ? 'bit to send' : 'check'}`);
  return { h: fromRows(checks, kept.length), transmitted: sent };
}

/**
 * The code with parity-check matrix H, in which every bit but the `punctured` ones is sent once. Given a code, it
 * keeps what the options do not change, and punctures further. All options count the columns as they are before shortening.
 */
export function codeOf(source: MatrixOrCode, options?: CodeOptions): Code {
  const h = matrixOf(source, 'codeOf');
  const base: Partial<Code> = 'h' in source ? source : {};
  const quiet = spreadKeys(options, 'h', ['h', 'qc']);
  const { options: read, warnings } = readOptions('codeOf', unlessIndex(options), CODE_OPTIONS, quiet);
  const { name = base.name ?? `${h.rows}×${h.columns} matrix` } = read;
  const skipped = new Set(positions('punctured', read.punctured ?? [], h));
  const given = !read.punctured && fitsLength(options, h, warnings) ? read.transmitted : undefined;
  const sent = given ? positions('transmitted', given, h) : (base.transmitted ?? range(0, h.columns));
  const transmitted = sent.filter((c) => !skipped.has(c));
  if (transmitted.length === 0) throw new InputError('every bit of the code is punctured');
  const zeros = new Set(positions('shortened', read.shortened ?? [], h));
  const both = [...zeros].find((column) => skipped.has(column));
  if (both !== undefined) throw new InputError(`column ${both} cannot be both punctured and shortened`);
  const code = { name, h, transmitted, warnings: read.warnings ?? base.warnings ?? [] };
  if (zeros.size > 0) return warnings.on({ ...code, ...shorten(h, transmitted, zeros) });
  const qc = keptStructure(source);
  return warnings.on({ ...code, ...(qc && { qc }) });
}

/** The code of an argument that may be a code or a matrix. Every bit of a matrix is sent once. */
export function asCode(value: MatrixOrCode, caller: string): Code {
  matrixOf(value, caller);
  return 'transmitted' in value ? (value as Code) : codeOf(value);
}

/** The columns of H that are never sent. */
export function puncturedPositions(code: Code): number[] {
  const sent = new Set(code.transmitted);
  return range(0, code.h.columns).filter((column) => !sent.has(column));
}

/** k = n − rank(H), over the transmitted length. */
export function codeRate(code: MatrixOrCode): number {
  const { h, transmitted } = asCode(code, 'codeRate');
  return dimension(h) / transmitted.length;
}
