import { spreadKeys, unlessIndex } from '../arguments.js';
import { option, type Given, type Option } from '../option.js';
import { readOptions } from '../options.js';
import type { Warnings } from '../warnings.js';

export const FILE_OPTIONS = {
  transpose: option
    .switch()
    .otherwise('yes, with a warning, if it has more rows than columns')
    .about('whether the file has bits as rows and checks as columns'),
  lift: option
    .integer('the circulant size P', 1)
    .about('the file is a table of exponents, for circulants of this size P'),
  reduceShifts: option.switch().about('takes shifts modulo P, where a shift of P or more would be refused'),
  generator: option.switch().about('the file holds a generator matrix G, not H'),
  matrix: option
    .of<string | number>('text')
    .about('which of several matrices: its name, or its number from 1'),
  readAs: option
    .oneOf('readAs', ['table', 'rows', 'pairs', 'alist', 'qc'])
    .about(
      'what a text is, where it could be two things: "rows" lists the bits of each check, and "pairs" has a line for each one',
    ),
  indexBase: (option.integer('the first index', 0, 1) as unknown as Option<0 | 1>)
    .otherwise('0 if that occurs, and else 1')
    .about('the first index in lists and pairs; with 1, a table of exponents has 0 for a zero block'),
};

export const NAMED_FILE = {
  ...FILE_OPTIONS,
  name: option
    .of<string>('value')
    .about("the file's name, which labels the code and its messages, and whose extension tells the format"),
};

/** How a matrix file is to be read. */
export interface MatrixFileOptions extends Given<typeof NAMED_FILE> {}

export function readFileOptions(
  caller: string,
  given: MatrixFileOptions | undefined,
): { options: MatrixFileOptions; warnings: Warnings } {
  return readOptions(
    caller,
    unlessIndex(given),
    NAMED_FILE,
    spreadKeys(given, 'h', ['h', 'transmitted', 'qc']),
  );
}
