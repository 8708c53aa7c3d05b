import { fraction, girth, sequentialRateBound } from '@golomb-codes/analysis';
import { always, exactly, type Comparison, type Findings } from '@golomb-codes/claims';
import { dimension, lrcCollision, lrcMatrix, optimalRulers, smallestLrcModulus } from '@golomb-codes/core';
import { lengthOf } from '../cases.js';
import type { Item } from '../context.js';
import type { PrintedValues } from '../data.js';
import { fractionText, setText, toThreeDecimals } from '../printed-forms.js';

type Row = PrintedValues['lrc']['table1'][number];

/** Only the rulers are taken from the printed rows. The i-th row of a ruler has its i-th smallest valid m. */
function recompute(caption: string, printed: readonly Row[]): Findings {
  const lastModulus = new Map<string, number>();
  const girths = new Set<number | null>();
  const rows = printed.map(({ ruler, ...row }, i) => {
    let m = (lastModulus.get(setText(ruler)) ?? smallestLrcModulus(ruler) - 1) + 1;
    while (lrcCollision(ruler, m)) m++;
    lastModulus.set(setText(ruler), m);

    const h = lrcMatrix(ruler, m);
    const n = h.columns;
    const k = dimension(h);
    const rate = fraction(k, n);
    const bound = sequentialRateBound(ruler.length - 1, 5);
    girths.add(girth(h));
    const label = (quantity: string): string => `row ${i + 1}: ${quantity}`;
    return [
      exactly(label('s'), row.s, ruler.length),
      setText(ruler),
      exactly(label('m'), row.m, m),
      exactly(label('n'), row.n, n),
      exactly(label('k'), row.k, k),
      toThreeDecimals(label('rate'), row.rate, rate),
      fractionText(rate),
      toThreeDecimals(label('bound'), row.bound, bound),
      fractionText(bound),
      exactly(label('2g+1'), row.safeM, 2 * lengthOf(ruler) + 1),
    ];
  });
  return {
    table: {
      caption,
      columns: ['s', 'ruler', 'm', 'n', 'k', 'rate', 'exact rate', 'bound', 'exact bound', '2g+1'],
      rows,
    },
    notes: [
      `The Tanner graphs have girth ${[...girths].join(' or ')}.`,
      'A printed rate or bound agrees if it is the exact value rounded or truncated to three decimals; the paper does both.',
    ],
  };
}

function optimality(printed: readonly Row[], expected: boolean): Comparison {
  const label = `The ruler is ${expected ? 'as short as' : 'longer than'} the shortest that exhaustive search finds`;
  return always(
    label,
    printed,
    ({ ruler }) => (lengthOf(ruler) === optimalRulers(ruler.length).length) === expected,
  );
}

export const table1: Item = {
  id: 'lrc-table-1',
  title: 'Table I: codes from optimal rulers',
  summary: 'For each ruler, the smallest m is searched for, H is built, and k comes from its rank.',
  compute: ({ printed: { lrc } }) => ({
    ...recompute('5-sequential LRCs from optimal Golomb rulers, at the smallest m', lrc.table1),
    comparisons: [optimality(lrc.table1, true)],
  }),
};

export const table2: Item = {
  id: 'lrc-table-2',
  title: 'Table II: codes from longer rulers',
  summary: 'The same computation as for Table I, on rulers whose last mark was moved outwards.',
  compute: ({ printed: { lrc } }) => ({
    ...recompute('5-sequential LRCs from Golomb rulers that are not optimal, at the smallest m', lrc.table2),
    comparisons: [optimality(lrc.table2, false)],
  }),
};

export const table3: Item = {
  id: 'lrc-table-3',
  title: 'Table III: larger m',
  summary: 'The smallest few valid m of two rulers are searched for. The rate falls slowly as m grows.',
  compute: ({ printed: { lrc } }) =>
    recompute('5-sequential LRCs at the smallest valid values of m', lrc.table3),
};
