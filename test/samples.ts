import { execFile } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { binOf } from '../scripts/workspace.js';

/** The fenced blocks of a Markdown file, or those of one language. `marks` are the words that follow the language. */
export function blocksOf(file, wanted) {
  return [...readFileSync(file, 'utf8').matchAll(/^```(\w*)(.*)\n([^]*?)^```/gm)]
    .map(([, language, info, text]) => ({ language, marks: info.split(' ').filter(Boolean), text }))
    .filter(({ language }) => !wanted || language === wanted);
}

/** Runs a program and gives its output, or fails with it. */
export function succeed(program, args, options) {
  return new Promise((resolve, reject) => {
    execFile(program, args, { maxBuffer: 2 ** 28, ...options }, (error, stdout) =>
      error ? reject(new Error(`${error.message}\n${stdout}`)) : resolve(stdout),
    ).stdin.end();
  });
}

/** Type-checks samples strictly, the packages' declarations included, and compiles each to NAME.mjs in the folder. */
export async function compileSamples(folder, samples, extraOptions = {}) {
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
  await succeed(process.execPath, [binOf('typescript', 'tsc')], { cwd: folder });
}
