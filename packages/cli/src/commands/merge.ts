import { option, type Given } from '@golomb-codes/core/internal';
import { mergeResultFiles } from '@golomb-codes/simulation';
import type { Command } from 'commander';
import { addFlags, type Flags } from '../flags.js';
import { printResult } from '../output.js';
import { resultTable } from '../result-table.js';

const OPTIONS = { out: option.of<string>('path').required().about('the merged result file') };

export function define(command: Command): void {
  addFlags(command, { Options: OPTIONS })
    .argument('<files...>', 'result files of one code and one set of settings')
    .action(async (files: string[], flags: Flags<Given<typeof OPTIONS>>) => {
      const merged = await mergeResultFiles(files, flags.out);
      printResult(flags, merged, () => resultTable(merged));
    });
}
