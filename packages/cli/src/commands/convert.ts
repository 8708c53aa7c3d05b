import { dimension, type MatrixFileOptions } from '@golomb-codes/core';
import { saveCode } from '@golomb-codes/core/node';
import { SAVE_OPTIONS } from '@golomb-codes/core/node/internal';
import type { Command } from 'commander';
import { readCode, withCode } from '../code-argument.js';
import { addFlags, type Flags } from '../flags.js';
import { printResult, requireOtherFile, warn } from '../output.js';

export function define(command: Command): void {
  addFlags(withCode(command), { Options: SAVE_OPTIONS })
    .argument(
      '<out>',
      'the file to write: .alist, .qc, .mtx, .txt, .csv, .tsv, .tex, .npz, .npy or .mat, and then .gz to compress it',
    )
    .action((source: string, out: string, flags: Flags<MatrixFileOptions & { toGenerator?: boolean }>) => {
      requireOtherFile(out, [source]);
      const code = readCode(source, flags);
      const warnings = saveCode(out, code, { generator: flags.toGenerator });
      warnings.forEach(warn);
      const { rows: checks, columns: n } = code.h;
      const k = flags.toGenerator ? dimension(code) : undefined;
      const holds = flags.toGenerator ? `a ${k} × ${n} generator matrix` : `${checks} checks on ${n} bits`;
      printResult(flags, { file: out, n, checks, k, warnings }, () => `Wrote ${out}: ${holds}.`);
    });
}
