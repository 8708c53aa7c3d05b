/** The packages of the running toolkit, packed for a project that is to keep them. */
import { execFile } from 'node:child_process';
import { existsSync, readFileSync, renameSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { InputError } from '@golomb-codes/core';

/** All but `notebook`, which the command carries ready packed. */
const NAMES = [
  'analysis',
  'claims',
  'cli',
  'core',
  'decoder',
  'paper-repro',
  'plots',
  'simulation',
  'storage',
];

/** The folder of a package as Node would find it from here. */
function folderOf(name: string): string {
  if (name === 'cli') return join(import.meta.dirname, '..');
  const roots = createRequire(import.meta.url).resolve.paths(`@golomb-codes/${name}`) ?? [];
  const folder = roots
    .map((root) => join(root, '@golomb-codes', name))
    .find((path) => existsSync(join(path, 'package.json')));
  if (!folder)
    throw new InputError(`this installation lacks @golomb-codes/${name}; install the command again`);
  return folder;
}

/** Windows can start npm's own script only through a shell, which no path should have to pass. */
function npmCommand(): [string, ...string[]] {
  const beside = join(dirname(process.execPath), 'node_modules/npm/bin/npm-cli.js');
  return existsSync(beside) ? [process.execPath, beside] : ['npm'];
}

/** Writes NAME.tgz for each package into the folder. */
export async function packToolkit(destination: string): Promise<void> {
  const folders = NAMES.map(folderOf);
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
  for (const [i, name] of NAMES.entries()) {
    const { version } = JSON.parse(readFileSync(join(folders[i], 'package.json'), 'utf8'));
    renameSync(join(destination, `golomb-codes-${name}-${version}.tgz`), join(destination, `${name}.tgz`));
  }
}
