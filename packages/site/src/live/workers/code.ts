import {
  InputError,
  parseCode,
  parseMatrixFile,
  type Code,
  type MatrixFileOptions,
} from '@golomb-codes/core';
import { FILE_OPTIONS } from '@golomb-codes/core/internal';
import { optionsIn, type Source } from '../experiment.js';

/** Enough for every standard code. A decoder's memory grows with it, in each worker. */
const MAX_ONES = 400_000;
const MAX_BITS = 100_000;

function read({ fields, file }: Source): Code {
  const { code: name = '' } = fields;
  if (file) return parseMatrixFile(file, { ...optionsIn<MatrixFileOptions>(fields, FILE_OPTIONS), name });
  if (/^[^:]+\.\w+$/.test(name))
    throw new InputError(`the link does not hold the file ${name}; drop it on this page`);
  return parseCode(name);
}

/** The code of a short form or a file, if it is within the limits of the page. */
export function codeFrom(source: Source): Code {
  const code = read(source);
  const { h, transmitted } = code;
  const size = Math.max(h.columns, h.rows, transmitted.length);
  if (size <= MAX_BITS && h.columnIndex.length <= MAX_ONES) return code;
  throw new InputError(
    `this page takes codes of up to ${MAX_BITS} bits or checks and ${MAX_ONES} ones, and this one has ${size} and ` +
      `${h.columnIndex.length}; the command takes larger ones`,
  );
}
