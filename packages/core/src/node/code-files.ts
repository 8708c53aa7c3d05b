import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import type { Code } from '../code.js';
import { InputError } from '../errors.js';
import { formatMatrixFile, formatOfName, MATRIX_FORMATS, parseMatrixFile } from '../formats/index.js';
import { isShortForm, parseCode } from '../short-form.js';
import { readSmallFile, writeFileAtomic } from './files.js';

/** The code that a short form or the path of a matrix file names. Show its `warnings` to the user. */
export function loadCode(source: string, { transpose }: { transpose?: boolean } = {}): Code {
  if (isShortForm(source) || (/^[\w-]{2,}:[^/\\]*$/.test(source) && !existsSync(source))) {
    if (transpose) throw new InputError(`${source} is a short form, and only a file can be transposed`);
    return parseCode(source);
  }
  return parseMatrixFile(readSmallFile(source), { name: basename(source), transpose });
}

/** Writes a code atomically, in the format of the path's extension. Returns warnings on what the file cannot hold. */
export function saveCode(path: string, code: Code): string[] {
  const format = formatOfName(path);
  if (!format) throw new InputError(`${path} should end in one of .${MATRIX_FORMATS.join(', .')}`);
  writeFileAtomic(path, formatMatrixFile(code, format));

  const { h, transmitted } = code;
  const sent = new Set(transmitted).size;
  const warnings: string[] = [];
  if (sent < h.columns && format !== 'qc') {
    warnings.push(
      `${path} holds H alone and loses the puncturing of ${h.columns - sent} bits; a .qc file keeps it`,
    );
  }
  if (sent < transmitted.length)
    warnings.push(`${path} loses the repetition of ${transmitted.length - sent} bits`);
  if (h.rows > h.columns) warnings.push(`${path} has more checks than bits, so read it with --no-transpose`);
  return warnings;
}
