/** The packages of the running toolkit, packed for a project that is to keep them. */
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '@golomb-codes/core';

const NAMES = [
  'analysis',
  'claims',
  'cli',
  'core',
  'decoder',
  'notebook',
  'paper-repro',
  'plots',
  'simulation',
  'storage',
];

/** The command does not need `notebook`, so an installation may lack it. */
function folderOf(name: string): string | undefined {
  if (name === 'cli') return join(import.meta.dirname, '..');
  const roots = createRequire(import.meta.url).resolve.paths(`@golomb-codes/${name}`) ?? [];
  return roots
    .map((root) => join(root, '@golomb-codes', name))
    .find((folder) => existsSync(join(folder, 'package.json')));
}

/** Windows can start npm's own script only through a shell, which no path should have to pass. */
function npmCommand(): [string, ...string[]] {
  const beside = join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
  return existsSync(beside) ? [process.execPath, beside] : ['npm'];
}

/** Writes NAME.tgz for each package into the folder, and returns the names. */
export async function packToolkit(destination: string): Promise<string[]> {
  const names = NAMES.filter(folderOf);
  const folders = names.map((name) => folderOf(name)!);
  const [program, ...args] = npmCommand();
  await promisify(execFile)(
    program,
    [...args, 'pack', '--ignore-scripts', '--offline', '--loglevel=error', ...folders],
    { cwd: destination },
  ).catch(({ code, stderr }: { code?: string; stderr?: string }) => {
    throw new InputError(
      code === 'ENOENT'
        ? 'npm is not on the PATH, and is needed to pack the toolkit'
        : `npm could not pack the toolkit: ${stderr?.trim()}`,
    );
  });
  for (const [i, name] of names.entries()) {
    const { version } = JSON.parse(readFileSync(join(folders[i], 'package.json'), 'utf8'));
    renameSync(join(destination, `golomb-codes-${name}-${version}.tgz`), join(destination, `${name}.tgz`));
  }
  return names;
}
