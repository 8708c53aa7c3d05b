import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, sep } from 'node:path';
import { InputError } from '@golomb-codes/core';
import { attempt, isTaken, writeFileAtomic } from '@golomb-codes/core/node/internal';
import type { Command } from 'commander';
import type { Flags } from '../flags.js';
import { printResult } from '../output.js';
import { packToolkit } from '../toolkit-packages.js';

const TEMPLATE = join(import.meta.dirname, '../../template');
/** The notebooks, their kernel's package and the manual, which carry.js puts here. */
const CARRIED = join(import.meta.dirname, '../carried');

/** The files of a project, and their names in the template. npm would not pack a hidden one. */
const FILES = {
  'README.md': 'README.md',
  'codes.ts': 'codes.ts',
  'paper.ts': 'paper.ts',
  'paper.tex': 'paper.tex',
  'verdicts.json': 'verdicts.json',
  'notebooks/explore.ipynb': 'explore.ipynb',
  '.github/workflows/check.yml': 'check.yml',
  '.gitignore': 'gitignore',
};

function manifestOf(tarballs: readonly string[]): string {
  const manifest = {
    private: true,
    type: 'module',
    scripts: { test: 'golomb reproduce paper.ts', lab: 'golomb-notebooks lab' },
    dependencies: Object.fromEntries(
      tarballs.map((name) => [`@golomb-codes/${basename(name, '.tgz')}`, `file:toolkit/${name}`]),
    ),
  };
  return `${JSON.stringify(manifest, null, 2)}\n`;
}

/** The files below a folder, by their paths from there. */
function filesIn(folder: string): [path: string, contents: Uint8Array][] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((path) => statSync(join(folder, path)).isFile())
    .sort()
    .map((path) => [path.replaceAll(sep, '/'), readFileSync(join(folder, path))]);
}

/** The contents of every file, by its path in the project. */
async function projectFiles(): Promise<Map<string, string | Uint8Array>> {
  const scratch = attempt('write', tmpdir(), () => mkdtempSync(join(tmpdir(), 'golomb-')));
  try {
    await packToolkit(scratch);
    const toolkit = [...filesIn(scratch), ...filesIn(CARRIED)];
    const tarballs = toolkit.map(([path]) => path).filter((path) => path.endsWith('.tgz'));
    return new Map<string, string | Uint8Array>([
      ...Object.entries(FILES).map(([path, name]) => [path, readFileSync(join(TEMPLATE, name))] as const),
      ['package.json', manifestOf(tarballs.sort())],
      ...toolkit.map(([path, contents]) => [`toolkit/${path}`, contents] as const),
    ]);
  } finally {
    rmSync(scratch, { recursive: true });
  }
}

async function run(folder: string, flags: Flags): Promise<void> {
  const taken = [...Object.keys(FILES), 'package.json', 'toolkit'].find((path) =>
    isTaken(join(folder, path)),
  );
  if (taken) throw new InputError(`${join(folder, taken)} exists already, so nothing is written`);
  const files = await projectFiles();
  for (const [name, contents] of files) {
    const path = join(folder, name);
    attempt('create', dirname(path), () => mkdirSync(dirname(path), { recursive: true }));
    writeFileAtomic(path, contents);
  }
  printResult(flags, { folder, files: [...files.keys()], warnings: [] }, () =>
    [
      `Started a paper in ${folder}. Its README.md names the files. In that folder:`,
      '',
      '  npm install',
      '  npm test',
      '  pdflatex paper',
      '',
      'Once it is installed, `npm run lab` opens the notebooks. The manual is in toolkit/docs.',
    ].join('\n'),
  );
}

export function define(command: Command): void {
  command
    .argument('<dir>', 'the folder of the project; it may exist, but nothing in it is overwritten')
    .action(run);
}
