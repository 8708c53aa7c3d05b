import { binaryFormats } from '#on-demand';
import { requireText } from '../arguments.js';
import { asCode, codeOf, type Code } from '../code.js';
import { InputError, requireChoice, withContext } from '../errors.js';
import { checksOf } from '../generator.js';
import { transpose, type MatrixOrCode } from '../matrix/sparse.js';
import { writeAlist } from './grammars/alist.js';
import { writeDense } from './meanings/bits.js';
import { writeLatex } from './meanings/exponents.js';
import { writeMatrixMarket } from './grammars/matrix-market.js';
import { isCheckName, isGeneratorName } from './grammars/effects.js';
import { readFileOptions, type MatrixFileOptions } from './options.js';
import { writeQc } from './grammars/qc.js';
import { isBinary, readBinary, withBinaryFormats } from './read-binary.js';
import { readText, type Contents } from './read-text.js';
import { decodeText, isGzip, normalised } from './text.js';

/** Text formats, by their extension. `txt`, `csv` and `tsv` are dense tables, and `tex` is an exponent table. */
export type MatrixFormat = 'alist' | 'qc' | 'mtx' | 'txt' | 'csv' | 'tsv' | 'tex';
/** SciPy's sparse matrix, NumPy's dense array, and a sparse matrix in MATLAB's format. */
export type BinaryMatrixFormat = 'npz' | 'npy' | 'mat';

/** `variable` is the name of the matrix, for the formats that hold one. */
const WRITERS: Record<
  MatrixFormat | BinaryMatrixFormat,
  (code: Code, variable: string) => string | Uint8Array
> = {
  alist: ({ h }) => writeAlist(h),
  qc: writeQc,
  mtx: ({ h }) => writeMatrixMarket(h),
  txt: ({ h }) => writeDense(h, ' '),
  csv: ({ h }) => writeDense(h, ','),
  tsv: ({ h }) => writeDense(h, '\t'),
  tex: writeLatex,
  npz: ({ h }) => binaryFormats().writeNpz(h),
  npy: ({ h }) => withBinaryFormats(({ writeDenseNpy }) => writeDenseNpy(h)),
  mat: ({ h }, variable) => binaryFormats().writeMat(h, variable),
};

export const MATRIX_FORMATS = Object.keys(WRITERS) as (keyof typeof WRITERS)[];

/** The format that a file's name ends in. In `code.alist.txt` and `code.alist.gz` it is alist. */
export function formatOfName(name: string): keyof typeof WRITERS | undefined {
  const ending = /\.(?:(alist|qc|mtx)\.txt|(\w+))$/i.exec(name.replace(/\.gz$/i, ''));
  return MATRIX_FORMATS.find((format) => format === (ending?.[1] ?? ending?.[2])?.toLowerCase());
}

export function writeMatrix(code: Code, format: keyof typeof WRITERS, variable = 'H'): string | Uint8Array {
  return WRITERS[requireChoice('the format', format, MATRIX_FORMATS)](code, variable);
}

function bytesOrText(contents: string | Uint8Array | ArrayBuffer): string | Uint8Array {
  if (contents instanceof ArrayBuffer) return new Uint8Array(contents);
  if (ArrayBuffer.isView(contents))
    return new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength);
  requireText('what parseMatrixFile reads, if it is not bytes,', contents);
  return contents;
}

function read(name: string, file: string | Uint8Array, options: MatrixFileOptions): Contents {
  const contents =
    typeof file !== 'string' && isGzip(file) ? withBinaryFormats(({ gunzip }) => gunzip(file)) : file;
  if (typeof contents !== 'string' && isBinary(contents)) return readBinary(contents, options);
  return readText(normalised(decodeText(contents)), formatOfName(name), options);
}

/** Whether the matrix or, failing a name of its own, its title or the file is called G or the like. */
function suggestsGenerator(file: string, variable = '', title = ''): boolean {
  const words = (name: string): string[] => name.split(/[^a-z\d]+/i);
  const own = variable.split('.').at(-1)!;
  if (isCheckName(own) || words(variable).includes('H')) return false;
  if (isGeneratorName(own) || (/generator/i.test(title) && !/parity|check/i.test(title))) return true;
  return words(`${file} ${variable}`).some((word) => /^(g|g(en)?mat(rix)?|generator(matrix)?)$/i.test(word));
}

/**
 * Reads the contents of a matrix file: an alist, .qc or Matrix Market file, a table of bits or exponents however it
 * was printed, lists of indices, or a file of NumPy, SciPy, MATLAB or Neal's programs, with or without gzip.
 */
export function parseMatrixFile(
  contents: string | Uint8Array | ArrayBuffer,
  given?: MatrixFileOptions,
): Code {
  const { options, warnings: aboutOptions } = readFileOptions('parseMatrixFile', given);
  const name = String(options.name ?? 'matrix');
  const file = bytesOrText(contents);
  return withContext(name, () => {
    const { h, punctured, variable, title, warnings } = read(name, file, options);
    if (options.generator === undefined && suggestsGenerator(name, variable, title))
      warnings.push(
        'its name suggests a generator matrix, but it was read as H; if it is G, pass --generator',
      );
    const swapped = options.transpose ?? (h.rows > h.columns && !punctured);
    if (swapped && punctured)
      throw new InputError('its puncturing line fixes the columns, so it cannot be transposed');
    if (swapped && options.transpose === undefined) {
      warnings.push(
        `${h.rows} ${options.generator ? 'rows' : 'checks'} outnumber ${h.columns} bits, so rows and columns look swapped and were transposed ` +
          '(--no-transpose takes the file as written)',
      );
    }
    const matrix = swapped ? transpose(h) : h;
    if (options.generator) {
      warnings.push(
        'H was worked out from G, so its girth and its iterative decoding are not those of any sparse H of this code',
      );
    }
    return codeOf(options.generator ? checksOf(matrix) : matrix, {
      name,
      punctured,
      warnings: [...aboutOptions.list, ...warnings.map((text) => `${name}: ${text}`)],
    });
  });
}

/** The text of a matrix file. Only .qc holds puncturing, and no format holds repetition. */
export function formatMatrixFile(code: MatrixOrCode, format: MatrixFormat): string;
/** The bytes of a binary matrix file, which holds H alone. */
export function formatMatrixFile(code: MatrixOrCode, format: BinaryMatrixFormat): Uint8Array;
export function formatMatrixFile(code: MatrixOrCode, format: keyof typeof WRITERS): string | Uint8Array {
  return writeMatrix(asCode(code, 'formatMatrixFile'), format);
}
