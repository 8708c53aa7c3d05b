import { countCycles, girth } from '@golomb-codes/analysis';
import { liftQc, multiplicationTable, optimalRulers, range } from '@golomb-codes/core';
import { allSequences, lengthOf, pairsOf } from '../cases.js';
import type { Item } from '../claim.js';
import { always, countText, setText } from '../compare.js';

const optimal = (h: number, sizes: number[]): number[][] =>
  sizes.flatMap((marks) => optimalRulers(marks, { h }).rulers);

export const theorem1: Item = {
  id: 'qc-theorem-1',
  title: 'Theorem 1: a B₃ sequence leaves only the unavoidable 8-cycles',
  summary:
    'It is tried on every B₃ sequence from 0 with 3 or 4 marks up to length 16 and on the optimal ones with 5 and 6 marks, ' +
    'for every odd P above 3L and every P above 4L, up to 4L + 8.',
  seconds: { quick: 1, full: 1 },
  compute({ printed: { qc } }) {
    const all = [...allSequences(3, 3, 16), ...allSequences(3, 4, 16), ...optimal(3, [5, 6])].flatMap((b) =>
      range(3 * lengthOf(b) + 1, 4 * lengthOf(b) + 9).map((lift) => {
        const h = liftQc(multiplicationTable(qc.a, b), lift);
        const covered = lift % 2 === 1 || lift > 4 * lengthOf(b);
        return { b, lift, covered, girth: girth(h), extra: countCycles(h, 8)[8] - pairsOf(b.length) * lift };
      }),
    );
    const [cases, outside] = [true, false].map((wanted) => all.filter(({ covered }) => covered === wanted));
    return {
      comparisons: [
        always(`The girth is ${qc.theorem1.girth}`, cases, (code) => code.girth === qc.theorem1.girth),
        always('There are exactly C(s, 2)·P cycles of length 8', cases, ({ extra }) => extra === 0),
      ],
      notes: [
        `Even P between 3L and 4L are rightly excluded: ${countText(outside.filter(({ extra }) => extra > 0).length)} ` +
          `of the ${countText(outside.length)} such cases have more 8-cycles.`,
      ],
    };
  },
};

export const theorem2: Item = {
  id: 'qc-theorem-2',
  title: 'Theorem 2: girth 10 from B₅ and girth 12 from B₆ sequences',
  summary:
    'The paper gives no proof. It is tried on every such sequence from 0 with 3 or 4 marks up to length 30 and on the optimal ones ' +
    'with 5 marks, for the twelve values of P above hL. For h = 5, multiples of 3 are left out, as the theorem says.',
  seconds: { quick: 1, full: 1 },
  compute({ printed: { qc } }) {
    const { a, girthOfB5, girthOfB6 } = qc.theorem2;
    const [b5, b6] = [5, 6].map((h) =>
      [...allSequences(h, 3, 30), ...allSequences(h, 4, 30), ...optimal(h, [5])]
        .flatMap((b) => range(1, 13).map((excess) => ({ h, b, lift: h * lengthOf(b) + excess })))
        .filter(({ lift }) => h === 6 || lift % 3 !== 0)
        .map((code) => ({ ...code, girth: girth(liftQc(multiplicationTable(a, code.b), code.lift))! })),
    );
    const smallest = [...b5, ...b6].filter(
      ({ h, b, lift }) => b.length === 5 && lift === h * lengthOf(b) + 1,
    );
    return {
      comparisons: [
        always(`A B₅ sequence gives girth at least ${girthOfB5}`, b5, (code) => code.girth >= girthOfB5),
        always(`A B₆ sequence gives girth ${girthOfB6}`, b6, (code) => code.girth === girthOfB6),
      ],
      table: {
        caption: `The optimal sequences with 5 marks at the smallest P, for a = (${a.join(', ')})`,
        columns: ['h', 'sequence', 'P', 'girth'],
        rows: smallest.map((code) => [code.h, setText(code.b), code.lift, code.girth]),
      },
    };
  },
};
