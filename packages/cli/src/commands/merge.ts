import { mergeResultFiles } from '@golomb-codes/simulation';
import type { Command } from 'commander';
import { printResult } from '../output.js';
import { resultTable } from '../result-table.js';

export function define(command: Command): void {
  command
    .argument('<files...>', 'result files of one code and one set of settings')
    .requiredOption('--out <file>', 'the merged result file')
    .action(async (files: string[], flags: { out: string; json?: boolean }) => {
      const merged = await mergeResultFiles(files, flags.out);
      printResult(flags, merged, () => resultTable(merged));
    });
}
