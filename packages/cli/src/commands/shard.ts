import type { MatrixFileOptions } from '@golomb-codes/core';
import { DEFAULT_STORAGE_CODE, shard } from '@golomb-codes/storage';
import { SHARD } from '@golomb-codes/storage/internal';
import type { Command } from 'commander';
import { addFlags, type Flags } from '../flags.js';
import { interruptSignal } from '../interrupt.js';
import { readCode, withFileOptions } from '../code-argument.js';
import { printResult } from '../output.js';
import { withProgress } from '../progress.js';
import { standardInput } from '../standard-streams.js';

export function define(command: Command): void {
  addFlags(withFileOptions(command), { Options: SHARD })
    .argument('<file>', 'the file to store, or - for standard input')
    .argument('<dir>', 'a folder without shards; it is made if need be')
    .action(async (file: string, dir: string, options: Flags<MatrixFileOptions & { code?: string }>) => {
      const code = readCode(options.code ?? DEFAULT_STORAGE_CODE, options);
      const result = await withProgress((onProgress) =>
        shard(file === '-' ? standardInput() : file, dir, { code, signal: interruptSignal(), onProgress }),
      );
      const { size, n, k, shardSize } = result;
      printResult(
        options,
        result,
        () =>
          `${size} bytes are in ${n} shards of ${shardSize} bytes in ${dir}, by the (${n}, ${k}) code ${code.name}.`,
      );
    });
}
