/** The way into the binary readers, which are loaded only when a file needs them. */
import { binaryFormats } from '#on-demand';
import { InputError } from '../errors.js';
import type * as BinaryFormats from './binary/index.js';
import type { MatrixFileOptions } from './options.js';
import { requireNoLift, type Contents } from './read-text.js';
import { choose } from './choose.js';
import { interpret } from './meanings/index.js';

/** Whether the bytes are no text in UTF-8, UTF-16 or a code page. */
export function isBinary(bytes: Uint8Array): boolean {
  const start = String.fromCharCode(...bytes.subarray(0, 512));
  if (/^(\x93NUMPY|MATLAB \d\.\d MAT-file|%PDF|BZh\d1AY|Octave-1-)/.test(start)) return true;
  if (/^(\xff\xfe|\xfe\xff)/.test(start)) return false;
  const isUtf16 = (bytes[0] === 0) !== (bytes[1] === 0) && !start.includes('\0\0\0');
  return !isUtf16 && bytes.subarray(0, 512).some((byte) => byte < 9);
}

/** Runs a binary reader. A length or an offset that points outside the file means that the file is damaged. */
export function withBinaryFormats<T>(use: (formats: typeof BinaryFormats) => T): T {
  const formats = binaryFormats();
  try {
    return use(formats);
  } catch (error) {
    if (error instanceof RangeError) throw new InputError('the file is damaged or cut off', { cause: error });
    // A test runner or a bundler may give a module that is loaded later its own copy of the class.
    throw (error as Error).name === 'InputError' ? new InputError((error as Error).message) : error;
  }
}

export function readBinary(bytes: Uint8Array, options: MatrixFileOptions): Contents {
  const variables = withBinaryFormats(({ variablesOf }) => variablesOf(bytes));
  const chosen = choose(
    variables,
    options.matrix?.toString(),
    ({ rows, columns }) => rows <= 1 || columns <= 1,
  );
  const contents = withBinaryFormats(() => chosen.read());
  const warnings: string[] = [];
  if ('kind' in contents)
    return { h: interpret(contents, options, warnings), variable: chosen.name, warnings };
  requireNoLift(options, 'a sparse matrix, which cannot tell a shift of 0 from a zero block');
  return { h: contents, variable: chosen.name, warnings };
}
