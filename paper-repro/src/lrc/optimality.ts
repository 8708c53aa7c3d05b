import { compareFractions, fraction, sequentialRateBound } from '@golomb-codes/analysis';
import { exactly, type Comparison } from '@golomb-codes/claims';
import { dimension, lrcMatrix, smallestLrcModulus } from '@golomb-codes/core';
import type { Item } from '../context.js';
import { fractionText, setText } from '../printed-forms.js';

export const optimality: Item = {
  id: 'lrc-table-1-optimality',
  title: 'Every code of Table I meets the rate bound',
  summary:
    'The paper calls a code rate optimal when its rate equals the bound. Here both are compared as exact fractions.',
  seeAlso: ['own-rate-optimal-lrcs'],
  compute({ printed: { lrc } }) {
    const rows = lrc.table1.map(({ ruler }) => {
      const s = ruler.length;
      const m = smallestLrcModulus(ruler);
      const rate = fraction(dimension(lrcMatrix(ruler, m)), s * m);
      const bound = sequentialRateBound(s - 1, 5);
      const why =
        `${fractionText(rate)} = ${rate.value.toFixed(5)} is below ${fractionText(bound)} = ${bound.value.toFixed(5)}. ` +
        `Equality needs m = s² − s + 1 = ${s * s - s + 1}, and this ruler needs m = ${m}.`;
      const meets = exactly(
        `${setText(ruler)} meets the bound`,
        true,
        compareFractions(rate, bound) === 0,
        why,
      );
      return [s, setText(ruler), m, fractionText(rate), fractionText(bound), meets];
    });
    const sizes = (wanted: boolean): string =>
      [...new Set(rows.filter((row) => (row.at(-1) as Comparison).agrees === wanted).map(([s]) => s))].join(
        ', ',
      );
    return {
      finding: `The LRC paper calls all codes of its Table I rate-optimal. That is true for rulers with s = ${sizes(true)} marks. For s = ${sizes(false)}, the rate is below the bound, by less than the table's three decimals show.`,
      table: {
        caption: 'Rates of Table I against the bound',
        columns: ['s', 'ruler', 'm', 'rate', 'bound', 'equal'],
        rows,
      },
      notes: ['The gaps are too small to show in three decimals, which is all that the printed table has.'],
    };
  },
};
