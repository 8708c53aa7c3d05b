/** "-" in place of a path means standard input or output. It is never the name of a file. */
import { createReadStream, createWriteStream, fstatSync } from 'node:fs';
import type { Readable, Writable } from 'node:stream';
import type { Command } from 'commander';

/** The options that take a path. Every argument does. */
const PATH_OPTIONS = ['out', 'from', 'code', 'data'];

/** Refuses "-" as any path of the command, but for the arguments that take a stream. */
export function refuseDashes(command: Command, streams: readonly string[] = []): void {
  const paths = [
    ...command.registeredArguments
      .map((argument, i) => ({ name: argument.name(), value: command.processedArgs[i] as unknown }))
      .filter(({ name }) => !streams.includes(name))
      .map(({ name, value }) => ({ name: `<${name}>`, value })),
    ...PATH_OPTIONS.map((key) => ({ name: `--${key}`, value: command.getOptionValue(key) as unknown })),
  ];
  const dash = paths.find(({ value }) => [value].flat().includes('-'));
  if (!dash) return;
  const advice = dash.name === '--out' ? ', and --json prints the result' : '';
  command.error(
    `golomb: ${dash.name} of ${command.name()} cannot be standard input or output. Write ./- for a file of that name${advice}.`,
  );
}

/** Node would give an empty stream for a folder. */
export function standardInput(): Readable {
  return fstatSync(0).isDirectory() ? createReadStream('', { fd: 0 }) : process.stdin;
}

/** In a file, `process.stdout` would overlook the short write that a full disk causes. The writer hears of errors. */
export function standardOutput(): Writable {
  if (!fstatSync(1).isFile()) return process.stdout;
  return createWriteStream('', { fd: 1, autoClose: false }).on('error', () => {});
}
