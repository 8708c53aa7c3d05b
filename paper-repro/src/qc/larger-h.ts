import { girth } from '@golomb-codes/analysis';
import { clearlyPositive, decibelText, difference, type Estimate } from '@golomb-codes/claims';
import { optimalRulers, parseCode } from '@golomb-codes/core';
import { lengthOf, qcName } from '../cases.js';
import type { Item } from '../context.js';
import { curvesAndThresholds, type Contender } from './comparison.js';

const GOALS = {
  threshold: { quick: { errors: 12 }, full: { errors: 150 } },
  curve: { quick: { errors: 20, lowest: 4e-3 }, full: { errors: 100, lowest: 2e-4 } },
};

export const largerH: Item = {
  id: 'qc-larger-h',
  title: 'Larger h helps only marginally',
  summary:
    'This is the curve that the paper leaves out. Optimal sequences with 5 marks for h = 2, 3, 5 and 6 are lifted by the smallest P ' +
    'that Theorem 2 allows for all of them, so these codes have rate 2/5 and one length.',
  seconds: { quick: 10, full: 130 },
  simulates: true,
  async compute(context) {
    const { a, theorem2 } = context.printed.qc;
    const sequence = (h: number): number[] => optimalRulers(5, { h }).rulers[0];
    const lift = 6 * lengthOf(sequence(6)) + 1;
    const contender = (kind: string, rows: number[], h: number): Contender => {
      const name = qcName(rows, sequence(h), lift);
      return { name, label: `${kind}, a = (${rows.join(', ')}), girth ${girth(parseCode(name).h)}` };
    };
    const contenders = [
      contender('Golomb ruler', a, 2),
      contender('B₃ sequence', a, 3),
      contender('B₃ sequence', theorem2.a, 3),
      contender('B₅ sequence', theorem2.a, 5),
      contender('B₆ sequence', theorem2.a, 6),
      { label: '5G base graph 2, nothing punctured', name: 'nr-bg2:15x25:128' },
    ];
    const title = `Rate-2/5 codes, P = ${lift}, with 95% intervals`;
    const { thresholds, figure, table } = await curvesAndThresholds(context, title, contenders, GOALS);
    const [golomb, b3, b3OtherRows, b5, b6, nr] = thresholds;
    const gain = (from: Estimate, to: Estimate): string => decibelText(difference(from, to));
    const [first, other] = [a, theorem2.a].map((rows) => `a = (${rows.join(', ')})`);
    return {
      finding:
        `The paper calls the gain from larger h marginal, but names no codes. In ours, with ${other}, a B₅ sequence gains ${gain(b3OtherRows, b5)} ` +
        `over a B₃ sequence, and B₆ gains ${gain(b5, b6)} over B₅. Changing the rows from ${first}, with the same B₃ sequence, gains ${gain(b3, b3OtherRows)}.`,
      comparisons: Object.entries({ 'B₅': b5, 'B₆': b6 }).flatMap(([name, threshold]) => [
        clearlyPositive(
          `Gain of ${name} with ${other} over the Golomb ruler with ${first}`,
          difference(golomb, threshold),
        ),
        clearlyPositive(`Gain of the 5G code over ${name}`, difference(threshold, nr)),
      ]),
      missing:
        'The paper names neither the codes that it tried nor a size for "marginal". Only the order of the codes can be checked.',
      figure,
      table,
      notes: [
        `Theorem 2 changes both the sequence and the rows a. Together they gain ${gain(golomb, b5)} at FER 10⁻³, from the Golomb ruler to B₅, in three steps: ` +
          `${gain(golomb, b3)} from the Golomb ruler to B₃, ${gain(b3, b3OtherRows)} from the other rows, and ${gain(b3OtherRows, b5)} from B₃ to B₅. ` +
          'Only the first and the last of these steps are due to h.',
      ],
    };
  },
};
