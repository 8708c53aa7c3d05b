/** The golomb-notebooks command, which is behind `npm run notebooks` and `npm run lab`. */
import { existsSync, readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@golomb-codes/core';
import { requireInteger } from '@golomb-codes/core/internal';
import { Command, CommanderError } from 'commander';
import { registerKernel, userDataFolder } from './kernel/node/spec.js';
import { runLab } from './lab.js';

const FOLDER = 'notebooks';
/** A project of `golomb init` has the toolkit's own notebooks in the second. */
const LAB_FOLDERS = [FOLDER, join('toolkit', FOLDER)];

function notebooksIn(path: string): string[] {
  if (!existsSync(path)) throw new InputError(`there is no notebook or folder ${path}`);
  if (!statSync(path).isDirectory()) return [path];
  const names = readdirSync(path).filter((name) => name.endsWith('.ipynb'));
  return names.sort().map((name) => join(path, name));
}

async function runAll(paths: string[], options: { write?: boolean; timeout: number }): Promise<void> {
  requireInteger('the timeout', options.timeout, 1, 1_000_000);
  const { runNotebook } = await import('./runner/run.js');
  const waiting = paths.flatMap(notebooksIn);
  if (waiting.length === 0) throw new InputError(`there are no notebooks in ${paths.join(', ')}`);
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => process.exit(130));

  async function work(): Promise<void> {
    for (let path; (path = waiting.shift());) {
      const started = performance.now();
      try {
        await runNotebook(path, options);
        console.log(`ok    ${path} (${Math.round((performance.now() - started) / 1000)} s)`);
      } catch (error) {
        console.error(`FAIL  ${(error as Error).message}`);
        process.exitCode = (error as Error).name === 'InputError' ? 2 : 1;
      }
    }
  }
  // A simulation fills every core, but compiling cells and searching use one.
  await Promise.all(Array.from({ length: Math.min(2, availableParallelism()) }, work));
}

const program = new Command('golomb-notebooks').enablePositionalOptions().exitOverride();
program
  .command('run')
  .description('run notebooks without Python, and check their stored outputs')
  .argument('[paths...]', 'notebooks, or folders of them', [FOLDER])
  .option('--write', 'store the new outputs')
  .option('--timeout <seconds>', 'the time limit for one cell', Number, 600)
  .action(runAll);
program
  .command('lab')
  .description('set up JupyterLab under the current folder, and start it')
  .argument('[options...]', 'passed on to jupyter lab, such as --no-browser or --port=8899')
  .allowUnknownOption()
  .action(async (args: string[]) => {
    const notebooks = LAB_FOLDERS.filter((folder) => existsSync(folder)).flatMap(notebooksIn);
    process.exitCode = await runLab(process.cwd(), notebooks, args);
  });
program
  .command('register')
  .description('make the kernel known to VS Code, and to a Jupyter of your own')
  .argument('[folder]', "Jupyter's data folder", userDataFolder())
  .action((folder: string) =>
    console.log(`Wrote ${registerKernel(folder)}. Delete its folder to undo this.`),
  );

program.parseAsync().catch((error: Error) => {
  if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else {
    console.error(error.message);
    process.exitCode = error.name === 'InputError' ? 2 : 1;
  }
});
