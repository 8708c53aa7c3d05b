import { shortestLrc } from '@golomb-codes/analysis';
import {
  constructedRuler,
  dimension,
  optimalRulers,
  parseCode,
  range,
  smallestLrcModulus,
} from '@golomb-codes/core';
import type { Item } from '../context.js';
import { fractionText, setText } from '../printed-forms.js';

export const constructions: Item = {
  id: 'own-sequences',
  title: 'Bₕ sequences past the reach of search',
  summary:
    'The QC-LDPC paper asks for ways to construct Bₕ sequences. Those of Singer, Bose–Chowla and Ruzsa, shortened over all ' +
    'multipliers and shifts, are held here against the optimum wherever a quick search proves it.',
  seconds: { quick: 1, full: 1 },
  compute() {
    const families = [
      { h: 2, searched: 11, marks: [6, 8, 10, 11, 12, 16, 20] },
      { h: 3, searched: 7, marks: range(5, 11) },
      { h: 4, searched: 6, marks: range(5, 9) },
    ];
    const rows = families.flatMap(({ h, searched, marks }) =>
      marks.map((s) => {
        const built = constructedRuler(s, h);
        return [
          h,
          s,
          s <= searched ? optimalRulers(s, { h }).length : '-',
          built.length,
          built.method,
          setText(built.marks),
        ];
      }),
    );
    const columns = ['h', 'marks', 'optimal length', 'constructed length', 'construction', 'sequence'];
    return { table: { caption: 'Constructed Bₕ sequences', columns, rows } };
  },
};

export const rateOptimalLrcs: Item = {
  id: 'own-rate-optimal-lrcs',
  title: 'Which rulers give rate-optimal LRCs',
  summary:
    "This answers the LRC paper's closing question, and extends its Table I to s = 20. Each k is computed from the rank of H.",
  seconds: { quick: 1, full: 1 },
  compute({ printed: { lrc }, progress }) {
    const rows = range(4, 21).map((s) => {
      progress((s - 4) / 17);
      // The proof for s = 11 takes half a minute, so it is not waited for.
      const limits = { seconds: s === 11 ? 0.01 : 60 };
      const { code, ruler, m, n, k, rate, bound, meetsBound, provedShortest } = shortestLrc(s, limits);
      if (dimension(parseCode(code).h) !== k)
        throw new Error(`the rank of ${code} contradicts the formula for k`);
      const printed = lrc.table1.find((row) => row.ruler.length === s);
      const paperLength = printed ? s * smallestLrcModulus(printed.ruler) : '-';
      return [
        s,
        m,
        n,
        k,
        paperLength,
        fractionText(rate),
        fractionText(bound),
        meetsBound,
        provedShortest,
        setText(ruler),
      ];
    });
    const columns = [
      's',
      'm',
      'n',
      'k',
      'n in Table I',
      'rate',
      'bound',
      'meets the bound',
      'proved shortest',
      'ruler',
    ];
    const optimal = rows.filter((row) => row[columns.indexOf('meets the bound')]).map(([s]) => s);
    return {
      finding: `The LRC paper asks which rulers meet the rate bound. They are the planar difference sets, and their multiples. Among rulers with up to 20 marks, such sets give optimal codes for s = ${optimal.join(', ')}.`,
      table: { caption: 'The shortest 5-sequential LRC that can be built for each s', columns, rows },
      notes: [
        'Each column of H has two ones, so H is the incidence matrix of a graph on the 2m checks. It has d = gcd(m, all differences) ' +
          'components, so its rank is 2m − d and the rate is (s − 2)/s + d/(sm). The bound is (s − 2)/s + 1/(s(s² − s + 1)).',
        'They are equal exactly when m/d = s² − s + 1, that is, when the ruler divided by d is a planar difference set. ' +
          "Singer's construction gives one whenever s − 1 is a prime power.",
      ],
    };
  },
};
