import { BeyondRepairError, restore } from '@golomb-codes/storage';
import type { Command } from 'commander';
import { interruptSignal } from '../interrupt.js';
import { printResult, warn } from '../output.js';
import { withProgress } from '../progress.js';

export function define(command: Command): void {
  command
    .argument('<dir>', 'the folder of shards')
    .argument('<out>', 'the file to write; it must not exist')
    .action(async (dir: string, out: string, options: { json?: boolean }) => {
      const result = await withProgress((onProgress) =>
        restore(dir, out, { signal: interruptSignal(), onProgress }),
      ).catch((error: unknown) => {
        if (options.json && error instanceof BeyondRepairError)
          printResult(options, { damaged: error.shards }, () => '');
        throw error;
      });
      for (const { name, reason } of result.ignored) warn(`${name} was not used: ${reason}`);
      const damaged = [...result.missing, ...result.corrupt];
      if (damaged.length > 0) warn(`missing or corrupt, for golomb repair to rebuild: ${damaged.join(', ')}`);
      printResult(
        options,
        result,
        () => `Wrote ${result.size} bytes to ${out}. Their SHA-256 is the original's.`,
      );
    });
}
