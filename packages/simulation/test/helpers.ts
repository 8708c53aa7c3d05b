import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A folder that lasts as long as the test. */
export function scratch(name = 'golomb simulation ') {
  const folder = mkdtempSync(join(tmpdir(), name));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export { countsOf, rateGap } from '../../../test/counts.js';

/** How many standard deviations a count lies from a binomial mean. */
export const zScore = (count, trials, p) => (count - trials * p) / Math.sqrt(trials * p * (1 - p));

/** The Gaussian tail Q(x), by Simpson's rule. */
export function gaussianTail(x) {
  const step = 1e-3;
  let sum = 0;
  for (let i = 0; i <= 12_000; i++)
    sum += (i % 12_000 === 0 ? 1 : i % 2 ? 4 : 2) * Math.exp(-((x + i * step) ** 2) / 2);
  return (sum * step) / 3 / Math.sqrt(2 * Math.PI);
}
