// What the paper says, and how each statement is computed. `npm test` runs this, and writes report/.
import {
  aboutDecibels,
  clearlyPositive,
  decibelText,
  difference,
  exactly,
  type Item,
  type Paper,
} from '@golomb-codes/claims';
import { comparisonTable, errorRateFigure } from '@golomb-codes/plots';
import { CODES } from './codes.js';

const gain: Item = {
  id: 'gain',
  title: 'The B₃ sequence beats the Golomb ruler, and comes close to PEG',
  summary: 'The codes are compared by the Eb/N0 at which one frame in a thousand fails.',
  async compute({ compare, effort }) {
    const comparison = await compare(CODES, {
      fer: 1e-3,
      errors: effort === 'full' ? 500 : 50,
      baseline: 'PEG',
    });
    const [proposed, golomb, peg, nr] = comparison.rows;
    return {
      finding: `The B₃ sequence gains ${decibelText(difference(golomb, proposed))} over the Golomb ruler.`,
      // Each holds what the text says against what was computed. One that disagrees changes the verdict.
      comparisons: [
        exactly('Girth', 8, proposed.girth ?? 'none'),
        clearlyPositive('Gain over the Golomb ruler', difference(golomb, proposed)),
        aboutDecibels('Difference from PEG', 0, difference(proposed, peg)),
      ],
      table: comparisonTable(comparison),
      // Each becomes a macro in report/numbers.tex.
      numbers: {
        codeLength: proposed.n,
        codeDimension: proposed.k,
        gainOverGolomb: decibelText(difference(golomb, proposed)),
        lossToPeg: decibelText(difference(proposed, peg)),
        lossToStandard: decibelText(difference(proposed, nr)),
      },
    };
  },
};

const curves: Item = {
  id: 'curves',
  title: 'Frame error rates',
  async compute({ simulate, effort }) {
    const stop = effort === 'full' ? { errors: 100, maxFrames: 2e6 } : { errors: 30, maxFrames: 3e4 };
    const results = [];
    for (const [label, code] of Object.entries(CODES))
      results.push({
        label,
        ...(await simulate(code, { ebn0: [1, 1.25, 1.5, 1.75, 2, 2.25, 2.5], ...stop })),
      });
    return { figure: errorRateFigure(results, { width: 'column' }) };
  },
};

export default {
  title: 'Quasi-cyclic codes from a new family of rulers',
  claims: [gain],
  extensions: [curves],
} satisfies Paper;
