import { dirname, join } from 'node:path';
import { checkPaper, type PaperReport } from '@golomb-codes/claims';
import { NOT_PINNED, PINS, reportJson } from '@golomb-codes/claims/internal';
import { InputError } from '@golomb-codes/core';
import { reproduce, type ReproduceOptions } from '@golomb-codes/paper-repro';
import { REPRODUCE } from '@golomb-codes/paper-repro/internal';
import { ENGINE } from '@golomb-codes/simulation/internal';
import type { Command } from 'commander';
import { addFlags, type Flags } from '../flags.js';
import { interruptSignal } from '../interrupt.js';
import { columns, printResult, warn } from '../output.js';
import { withProgress } from '../progress.js';

const FOLDER = 'report';

type Options = ReproduceOptions & { pin?: boolean };

function outcomeOf({ claims, extensions, unchanged, complete }: PaperReport): string {
  const problems = [...claims, ...extensions].flatMap((section) => section.problems);
  if (problems.some((problem) => problem !== NOT_PINNED)) return 'Some results are NOT as known.';
  if (!unchanged)
    return 'Some claims have no verdict on record. For a paper of your own, --pin records them.';
  return complete ? 'All verdicts are as known.' : 'Interrupted. The same command goes on from here.';
}

function summary(report: PaperReport, out: string, isPinned?: boolean): string {
  const rows = [
    ...report.claims.map(({ id, verdict, pinned, title }) => [
      id,
      pinned ? verdict : `${verdict}, not pinned`,
      title,
    ]),
    ...report.extensions.map(({ id, title }) => [id, 'our own', title]),
  ];
  const outcome =
    isPinned && report.unchanged && report.complete ? 'These verdicts are now on record.' : outcomeOf(report);
  return `${columns(rows)}\n\n${outcome} The report is ${join(out, 'report.html')}`;
}

async function check(path: string | undefined, { pin, data, ...options }: Options): Promise<PaperReport> {
  if (path === undefined && pin)
    throw new InputError('--pin is for a paper of your own, as in golomb reproduce paper.ts --pin');
  if (path === undefined) return reproduce({ ...options, data });
  if (data !== undefined) throw new InputError(`--data is for the two built-in papers, and not for ${path}`);
  const { loadPaper } = await import('../own-paper.js');
  const word = /^[\w./-]+$/.test(path) ? path : `'${path.replaceAll("'", String.raw`'\''`)}'`;
  return checkPaper(await loadPaper(path), {
    ...options,
    pin,
    verdicts: join(dirname(path), 'verdicts.json'),
    command: `golomb reproduce ${word}`,
  });
}

async function run(path: string | undefined, { json, ...flags }: Flags<Options>): Promise<void> {
  const { out = join(dirname(path ?? '.'), FOLDER) } = flags;
  const report = await withProgress((onProgress) =>
    check(path, { ...flags, out, signal: interruptSignal(), onProgress }),
  );
  for (const { id, problems } of [...report.claims, ...report.extensions]) {
    for (const problem of problems) warn(`${id}: ${problem}`);
  }
  printResult({ json }, reportJson(report), () => summary(report, out, flags.pin));
  if (!report.unchanged) process.exitCode = 1;
}

export function define(command: Command): void {
  addFlags(command, {
    Options: {
      ...REPRODUCE,
      out: REPRODUCE.out.otherwise(`${FOLDER}, beside the paper`),
      pin: PINS.pin,
      ...ENGINE,
    },
  })
    .argument(
      '[paper]',
      'a paper of your own, as golomb init starts it (default: the two papers on Golomb rulers)',
    )
    .action(run);
}
