import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { binOf } from '../scripts/workspace.js';

/** The fenced blocks of a Markdown file whose info string starts with this language. */
export function blocksOf(file, language) {
  return [...readFileSync(file, 'utf8').matchAll(/^```(\w+)(.*)\n([^]*?)^```/gm)]
    .filter((match) => match[1] === language)
    .map(([, , info, text]) => ({ text, slow: info.includes('slow') }));
}

/** Runs a program, expects it to succeed, and returns its output. */
export function succeed(program, args, options) {
  const { status, stdout, stderr } = spawnSync(program, args, {
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
    ...options,
  });
  expect(status, `${args.join(' ')}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}

/** Type-checks samples strictly, the packages' declarations included, and compiles each to NAME.mjs in the folder. */
export function compileSamples(folder, samples, extraOptions = {}) {
  const files = Object.entries(samples).map(([name, text]) => {
    writeFileSync(join(folder, `${name}.mts`), text);
    return `${name}.mts`;
  });
  const compilerOptions = {
    strict: true,
    module: 'nodenext',
    target: 'es2023',
    types: ['node'],
    ...extraOptions,
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  succeed(process.execPath, [binOf('typescript', 'tsc')], { cwd: folder });
}
