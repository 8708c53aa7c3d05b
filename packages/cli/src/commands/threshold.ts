import { findThreshold, readComparison, type ThresholdOptions } from '@golomb-codes/simulation';
import type { MatrixFileOptions } from '@golomb-codes/core';
import { ALGORITHM } from '@golomb-codes/decoder/internal';
import { ENGINE, LINK, THRESHOLD } from '@golomb-codes/simulation/internal';
import type { Command } from 'commander';
import { OUT, outputsOf, writeTable } from '../comparison-output.js';
import { addFlags, optionsIn, type Flags } from '../flags.js';
import { readCode, withCode } from '../code-argument.js';
import { interruptSignal } from '../interrupt.js';
import { printResult } from '../output.js';
import { withProgress } from '../progress.js';
import { resultTable } from '../result-table.js';

const GROUPS = { Search: { ...THRESHOLD, out: OUT }, Link: LINK, Decoder: ALGORITHM, Running: ENGINE };

async function run(source: string, flags: Flags<ThresholdOptions & MatrixFileOptions>): Promise<void> {
  const code = readCode(source, flags);
  const outputs = outputsOf(flags.out, [source]);
  const found = await withProgress((onProgress) =>
    findThreshold(code, {
      ...optionsIn(flags, ...Object.values(GROUPS)),
      out: outputs.run,
      signal: interruptSignal(),
      onProgress,
    }),
  );
  const [ebn0, low, high] = [found.ebn0, found.low, found.high].map((dB) => dB.toFixed(3));
  const answer = `FER ${found.fer.toExponential()} at Eb/N0 = ${ebn0} dB (95% interval ${low} to ${high})`;
  printResult(flags, found, () => `${resultTable(found.result)}\n\n${answer}`);
  if (outputs.table) await writeTable(outputs.table, readComparison(outputs.run!));
}

export function define(command: Command): void {
  addFlags(withCode(command), GROUPS).action(run);
}
