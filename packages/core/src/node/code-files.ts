/** Codes in files. It reaches them through `#files`, so that a notebook in a browser has it too. */
import { fileExists, fileName, pathOfUrl, readSmallFile, writeFileAtomic } from '#files';
import { binaryFormats } from '#on-demand';
import { requireText } from '../arguments.js';
import { asCode, codeOf, type Code } from '../code.js';
import { InputError } from '../errors.js';
import { formatOfName, MATRIX_FORMATS, parseMatrixFile, writeMatrix } from '../formats/index.js';
import { FILE_OPTIONS, readFileOptions, type MatrixFileOptions } from '../formats/options.js';
import { generatorMatrix } from '../generator.js';
import type { MatrixOrCode } from '../matrix/sparse.js';
import { flagName, option, type Given } from '../option.js';
import { readOptions } from '../options.js';
import { isShortForm, parseCode } from '../short-form.js';

function pathOf(what: string, path: string | URL): string {
  if (path instanceof URL && path.protocol === 'file:') return pathOfUrl(path);
  requireText(what, path);
  return path as string;
}

/** The code that a short form or the path of a matrix file names. Show its `warnings` to the user. */
export function loadCode(source: string | URL, given?: MatrixFileOptions): Code {
  const path = pathOf('what loadCode loads', source);
  const { options, warnings } = readFileOptions('loadCode', given);
  if (!isShortForm(path) && !(/^[\w-]{2,}:([^/\\]|\d\/\d)*$/.test(path) && !fileExists(path))) {
    return warnings.on(parseMatrixFile(readSmallFile(path), { name: fileName(path), ...options }));
  }
  const misplaced = Object.entries(options).find(
    ([key, value]) => key in FILE_OPTIONS && value !== false,
  )?.[0];
  if (misplaced === 'transpose')
    throw new InputError(`${path} is a short form, and only a file can be transposed`);
  if (misplaced) {
    const advice =
      misplaced === 'generator' ? '; golomb convert --to-generator writes a generator matrix' : '';
    throw new InputError(
      `${path} is a short form, and ${flagName(misplaced)} says how to read a file${advice}`,
    );
  }
  const code = parseCode(path);
  return warnings.on({ ...code, name: options.name ?? code.name });
}

export const SAVE_OPTIONS = {
  generator: option.switch().alias('toGenerator').about('writes a generator matrix G, not H'),
};

/**
 * Writes a code atomically, in the format of the path's extension, which .gz may follow. Returns warnings, such as
 * on what the file cannot hold.
 */
export function saveCode(
  file: string | URL,
  value: MatrixOrCode,
  options?: Given<typeof SAVE_OPTIONS>,
): string[] {
  const path = pathOf('the first argument of saveCode, the path,', file);
  const code = asCode(value, 'saveCode');
  const { options: read, warnings: aboutOptions } = readOptions('saveCode', options, SAVE_OPTIONS);
  const format = formatOfName(path);
  if (!format) throw new InputError(`${path} should end in one of .${MATRIX_FORMATS.join(', .')}`);
  const { h, transmitted } = code;
  const [written, variable] = read.generator
    ? [codeOf(generatorMatrix(h), { transmitted }), 'G']
    : [code, 'H'];
  const contents = writeMatrix(written, format, variable);
  const bytes = typeof contents === 'string' ? new TextEncoder().encode(contents) : contents;
  writeFileAtomic(path, /\.gz$/i.test(path) ? binaryFormats().gzip(bytes, { mtime: 0 }) : bytes);

  const sent = new Set(transmitted).size;
  const warnings = aboutOptions.list;
  if (sent < h.columns && format !== 'qc') {
    warnings.push(
      `${path} holds ${variable} alone and loses the puncturing of ${h.columns - sent} bits; a .qc file keeps it`,
    );
  }
  if (sent < transmitted.length)
    warnings.push(`${path} loses the repetition of ${transmitted.length - sent} bits`);
  if (format === 'qc' && bytes.includes('+'.charCodeAt(0)))
    warnings.push(`${path} has sums of circulants, which AFF3CT does not read; give it an .alist`);
  if (written.h.rows > h.columns)
    warnings.push(`${path} has more checks than bits, so read it with --no-transpose`);
  return warnings;
}
