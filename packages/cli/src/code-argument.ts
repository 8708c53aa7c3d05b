import { codeOf, type Code, type MatrixFileOptions } from '@golomb-codes/core';
import {
  CODE_OPTIONS,
  columnsToText,
  FILE_OPTIONS,
  option,
  withContext,
  type Given,
} from '@golomb-codes/core/internal';
import { loadCode } from '@golomb-codes/core/node';
import type { Command } from 'commander';
import { addFlags, optionsIn } from './flags.js';
import { warn } from './output.js';

const CHANGES = { punctured: CODE_OPTIONS.punctured, shortened: CODE_OPTIONS.shortened };

/** Adds the options that say how a matrix file is to be read. */
export function withFileOptions(command: Command): Command {
  const noTranspose = option.switch().about('takes the file as written, even if checks outnumber bits');
  return addFlags(command, { 'Reading a matrix file': { ...FILE_OPTIONS, noTranspose } });
}

/** Adds the CODE argument, or one for several codes, and its options. */
export function withCode(command: Command, argument = '<code>'): Command {
  return addFlags(withFileOptions(command), {
    'Changing the code, whose columns count from 0': CHANGES,
  }).argument(argument, 'a matrix file, or a short form such as lrc:0,1,4,6:13, nr:500:1000 or wifi:648:1/2');
}

/** The code with its changes, which its name tells. */
function changed(code: Code, changes: Given<typeof CHANGES>): Code {
  const told = Object.entries(changes).map(([change, columns]) => `${change} ${columnsToText(columns)}`);
  if (told.length === 0) return code;
  return withContext(code.name, () => codeOf(code, { ...changes, name: [code.name, ...told].join(' ') }));
}

/** Loads a CODE argument, under its own name or another. */
export function codeFrom(source: string, flags: MatrixFileOptions = {}, name?: string): Code {
  const code = loadCode(source, { ...optionsIn(flags, FILE_OPTIONS), name });
  return changed(code, optionsIn(flags as Given<typeof CHANGES>, CHANGES));
}

/** The same, and passes on what the user should know about it. */
export function readCode(source: string, flags: MatrixFileOptions = {}): Code {
  const code = codeFrom(source, flags);
  code.warnings.forEach(warn);
  return code;
}
