import { existsSync, realpathSync } from 'node:fs';
import { InputError, type Code } from '@golomb-codes/core';
import { loadCode } from '@golomb-codes/core/node';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { warn } from './output.js';

/** Parses an option's decimal number, such as `2.5` or `1e6`. */
export function number(text: string): number {
  const value = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError('It is not a number.');
}

/** A parser for an option's whole number of at least `min`. */
export function integer(min: number): (text: string) => number {
  return (text) => {
    const value = number(text);
    if (Number.isSafeInteger(value) && value >= min) return value;
    throw new InvalidArgumentError(`It must be a whole number of at least ${min}.`);
  };
}

/** Adds the CODE argument and its `--transpose` option. */
export function withCode(command: Command): Command {
  return command
    .argument('<code>', 'a matrix file (.alist, .qc, .mtx, 0/1 table) or a short form such as lrc:0,1,4,6:13')
    .option('--transpose', 'the file has bits as rows and checks as columns')
    .option('--no-transpose', 'take the file as written, even if checks outnumber bits');
}

/** Loads the CODE argument, and passes on what the user should know about it. */
export function readCode(source: string, options: { transpose?: boolean } = {}): Code {
  const code = loadCode(source, { transpose: options.transpose });
  code.warnings.forEach(warn);
  return code;
}

/** An option with fixed values, of which the first is the default. */
export function choice(flag: string, description: string, choices: string[]): Option {
  return new Option(flag, description).choices(choices).default(choices[0]);
}

export const backendOption = (): Option =>
  choice('--backend <name>', 'where frames are decoded', ['wasm', 'auto', 'gpu', 'reference']);

export const countOption = (): Option =>
  choice('--count <bits>', 'where errors are counted', ['information', 'codeword']);

/** Refuses an output that is one of the inputs. */
export function requireOtherFile(out: string, inputs: readonly string[]): void {
  if (
    existsSync(out) &&
    inputs.some((input) => existsSync(input) && realpathSync(input) === realpathSync(out))
  ) {
    throw new InputError(`${out} is an input, and would be overwritten`);
  }
}

/** Gathers the values of an option that may be repeated. */
export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}
