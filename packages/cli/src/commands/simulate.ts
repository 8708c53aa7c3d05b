import {
  simulate,
  type Level,
  type SimulationOptions,
  type SimulationResult,
} from '@golomb-codes/simulation';
import type { MatrixFileOptions } from '@golomb-codes/core';
import { ALGORITHM } from '@golomb-codes/decoder/internal';
import { ENGINE, ESN0, LEVELS, LINK, SIMULATION, SLURM, STOP } from '@golomb-codes/simulation/internal';
import type { Command } from 'commander';
import { addFlags, optionsIn, type Flags } from '../flags.js';
import { interruptSignal } from '../interrupt.js';
import { readCode, withCode } from '../code-argument.js';
import { printResult } from '../output.js';
import { withProgress } from '../progress.js';
import { resultTable } from '../result-table.js';

const GROUPS = {
  Points: { ...LEVELS, ...ESN0 },
  Link: LINK,
  Decoder: ALGORITHM,
  'Each point stops at the first of': STOP,
  Running: { ...ENGINE, ...SIMULATION, ...SLURM },
};

async function run(
  source: string,
  flags: Flags<SimulationOptions<Level> & MatrixFileOptions>,
): Promise<void> {
  const code = readCode(source, flags);
  let latest: SimulationResult<Level> | undefined;
  try {
    latest = await withProgress((show) =>
      simulate(code, {
        ...optionsIn(flags, ...Object.values(GROUPS)),
        signal: interruptSignal(),
        onProgress({ result, index, fraction, stage }) {
          latest = result;
          show(fraction, stage, index);
        },
      }),
    );
  } finally {
    // A lost device or a full disk must not take the finished counts with it.
    if (latest?.points.length || latest?.complete === false)
      printResult(flags, latest, () => resultTable(latest!));
  }
}

export function define(command: Command): void {
  addFlags(withCode(command), GROUPS).action(run);
}
