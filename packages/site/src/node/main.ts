/** The program behind `npm run site`. */
import { resolve } from 'node:path';
import { requireChoice, requireInteger } from '@golomb-codes/core/internal';
import { Command, CommanderError } from 'commander';
import { serve } from './serve.js';
import { buildSite, PARTS, type Part } from './site.js';

const NAMES = {
  live: 'the live page',
  notebooks: 'the notebooks',
  report: 'the report',
  manual: 'the manual',
};

interface Flags {
  out: string;
  only?: string;
  report?: string;
  serve?: boolean;
  port: number;
}

async function run({ out, only, report, port, ...flags }: Flags): Promise<void> {
  requireInteger('the port', port, 0, 65_535);
  const folder = resolve(out);
  await buildSite(folder, {
    only: only?.split(/[\s,]+/).map((part) => requireChoice('a part', part as Part, PARTS)),
    report,
    onPart: (part) => console.error(`Building ${NAMES[part]}…`),
  });
  console.log(`Wrote ${folder}.`);
  if (flags.serve) console.log(`Serving it at ${(await serve(folder, port)).url} until Ctrl-C.`);
}

new Command('npm run site --')
  .description('build the static site')
  .option('--out <folder>', 'where to write it', 'site')
  .option('--only <parts>', `some of ${PARTS.join(',')}; only the notebooks need Python`)
  .option('--report <folder>', 'take the report that golomb reproduce has written there')
  .option('--serve', 'then serve it on loopback')
  .option('--port <number>', 'the port for that, or 0 for any', Number, 8765)
  .exitOverride()
  .action(run)
  .parseAsync()
  .catch((error: Error) => {
    if (error instanceof CommanderError) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else {
      console.error(error.message);
      process.exitCode = error.name === 'InputError' ? 2 : 1;
    }
  });
