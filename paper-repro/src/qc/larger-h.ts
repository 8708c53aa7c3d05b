import { girth } from '@golomb-codes/analysis';
import { optimalRulers, parseCode } from '@golomb-codes/core';
import { lengthOf, qcName } from '../cases.js';
import type { Item } from '../claim.js';
import { clearlyPositive, decibelText, difference, SIGMAS } from '../compare.js';
import { compareCodes, type Contender } from './comparison.js';

const GOALS = {
  threshold: { quick: { errors: 30 }, full: { errors: 150 } },
  curve: { quick: { errors: 20, lowest: 2e-3 }, full: { errors: 100, lowest: 1e-4 } },
};

/** The paper calls two codes that are 0.1 dB apart comparable. */
const MARGINAL_DECIBELS = 0.1;

export const largerH: Item = {
  id: 'qc-larger-h',
  title: 'Larger h helps only marginally',
  summary:
    'The paper leaves this curve out and names no parameters. Here the optimal sequences with 5 marks for h = 2, 3, 5 and 6 are ' +
    'lifted by the smallest P that Theorem 2 allows for all of them, so every code has rate 2/5 and the same length.',
  seconds: { quick: 15, full: 200 },
  simulates: true,
  async compute(context) {
    const { a, theorem2 } = context.printed.qc;
    const sequences = [2, 3, 5, 6].map((h) => ({ h, b: optimalRulers(5, { h }).rulers[0] }));
    const lift = 6 * lengthOf(sequences[3].b) + 1;
    const contenders = sequences.map(({ h, b }): Contender => {
      const name = qcName(h < 5 ? a : theorem2.a, b, lift);
      return {
        name,
        label: `${h === 2 ? 'Golomb ruler' : `B${'₀₁₂₃₄₅₆'[h]} sequence`}, girth ${girth(parseCode(name).h)}`,
      };
    });
    contenders.push({ label: '5G base graph 2, nothing punctured', name: 'nr-bg2:15x25:128' });
    const title = `Rate-2/5 codes, P = ${lift}, with 95% intervals`;
    const { thresholds, figure, table } = await compareCodes(context, title, contenders, GOALS);
    const [golomb, b3, b5, b6, nr] = thresholds;
    const comparisons = Object.entries({ 'B₅': b5, 'B₆': b6 }).flatMap(([name, threshold]) => {
      const gain = difference(b3, threshold);
      const agrees = gain.ebn0 <= MARGINAL_DECIBELS + SIGMAS * gain.standardError;
      return [
        { label: `Gain of ${name} over B₃`, printed: 'marginal', computed: decibelText(gain), agrees },
        clearlyPositive(`Gain of ${name} over the Golomb ruler`, difference(golomb, threshold)),
        clearlyPositive(`Gain of the 5G code over ${name}`, difference(threshold, nr)),
      ];
    });
    return { comparisons, figure, table, notes: [] };
  },
};
