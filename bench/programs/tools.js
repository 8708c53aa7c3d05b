import { execFile, spawnSync } from 'node:child_process';
import { promisify } from 'node:util';

export const isOnPath = (program) => !spawnSync(program, ['--version']).error;

/** Runs a program to its end, and returns its standard output. */
export async function output(program, args) {
  return (await promisify(execFile)(program, args.map(String), { timeout: 600_000 })).stdout;
}

/** The cells of the last row of numbers in a table with bars between its columns. */
export function lastRow(table) {
  const row = table.split('\n').findLast((line) => /^\s*-?[\d.]+\s*\|/.test(line));
  if (!row) throw new Error(`no result in:\n${table}`);
  return row.split(/\|+/).map((cell) => cell.trim());
}
