// What a comparison costs beyond its simulations, on the 71 codes of the QC-LDPC paper's Figure 1.
import { execFileSync } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { parseCode, range } from '@golomb-codes/core';
import { findThreshold } from '@golomb-codes/simulation';
import { median, row } from './rounds.js';

const NAMES = range(29, 100).map((last) => `qc:1,2,3:0,1,8,12,14,${last}:200`);

/** The command is timed whole, with its start and its files. The simulations count only the time that their points took. */
export async function measureComparison({ rounds, folder }) {
  console.log();
  row('Errors', 'The command (s)', 'Its simulations, one after another (s)', 'Ratio');
  for (const errors of [16, 100]) {
    const times = [];
    for (let seed = 1; seed <= rounds; seed++) {
      const out = join(folder, 'comparison.json');
      const args = [
        join(import.meta.dirname, '../bin/golomb.js'),
        'compare',
        ...NAMES,
        '--errors',
        errors,
        '--seed',
        seed,
        '--out',
        out,
      ];
      const started = performance.now();
      execFileSync(process.execPath, args, { stdio: 'ignore' });
      const whole = (performance.now() - started) / 1000;
      rmSync(out);
      let simulated = 0;
      for (const name of NAMES) {
        const { result } = await findThreshold(parseCode(name), { errors, seed });
        simulated += result.points.reduce((sum, { seconds }) => sum + seconds, 0);
      }
      times.push([whole, simulated, whole / simulated]);
    }
    row(errors, ...[0, 1, 2].map((i) => median(times.map((round) => round[i])).toFixed(i < 2 ? 1 : 2)));
  }
}
