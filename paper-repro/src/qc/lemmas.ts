import { countCycles } from '@golomb-codes/analysis';
import { always, exactly } from '@golomb-codes/claims';
import { isBhSequence, liftQc, multiplicationTable, range } from '@golomb-codes/core';
import { allSequences, lengthOf, readingsOf } from '../cases.js';
import type { Item } from '../context.js';
import { countText } from '../printed-forms.js';
import { coefficientsOf, tours } from './cycle-patterns.js';

export const lemma2: Item = {
  id: 'qc-lemma-2',
  basis: 'sampled',
  title: 'Lemma 2: sums stay distinct modulo P > hL',
  summary:
    'It is tried for h = 2 to 5 on every Bₕ sequence from 0 with 3 or 4 marks up to length 26, with the ten values of P above hL.',
  compute() {
    const sequences = range(2, 6).flatMap((h) =>
      [3, 4].flatMap((marks) => allSequences(h, marks, 26)).map((b) => ({ h, b })),
    );
    const cases = sequences.flatMap(({ h, b }) =>
      range(1, 11).map((excess) => ({ h, b, lift: h * lengthOf(b) + excess })),
    );
    const tight = sequences.filter(({ h, b }) => !isBhSequence(b, h, h * lengthOf(b))).length;
    return {
      comparisons: [
        always('The h-fold sums are distinct modulo P', cases, ({ h, b, lift }) => isBhSequence(b, h, lift)),
      ],
      notes: [
        `The limit is sharp: at P = hL, sums collide for ${countText(tight)} of the ${countText(sequences.length)} sequences.`,
      ],
    };
  },
};

/** A condition does not change when its tour is rotated or reversed, or when it is negated. */
function normalForm(coefficients: readonly number[]): string {
  const forms = readingsOf(coefficients).flatMap((order) => [order, order.map((c) => -c)]);
  const texts = forms.map((form) => form.join(', ')).sort();
  return `(${texts.at(-1)})`;
}

export const lemma3: Item = {
  id: 'qc-lemma-3',
  basis: 'proved',
  title: 'Lemma 3: four conditions for an 8-cycle',
  summary:
    'The conditions are derived from every tour of the three block rows. Their solutions are then counted and held against the ' +
    'cycles of H, for every set of 3 or 4 integers from 0 up to 8 with five values of P that leave no 4-cycle.',
  compute({ printed: { qc } }) {
    const derived = tours(qc.a.length, 4).map((rows) => coefficientsOf(qc.a, rows));
    const listed = (conditions: number[][]): string =>
      [...new Set(conditions.map(normalForm))].sort().join('; ');
    const cases = [3, 4]
      .flatMap((marks) => allSequences(1, marks, 8))
      .flatMap((b) => range(1, 6).map((excess) => ({ b, lift: 2 * lengthOf(b) + excess })));
    const solutions = (b: number[], lift: number): number => {
      const solves = (c: number[], columns: number[]): boolean =>
        columns.reduce((sum, j, l) => sum + c[l] * b[j], 0) % lift === 0;
      return tours(b.length, 4).flatMap((columns) => derived.filter((c) => solves(c, columns))).length;
    };
    return {
      comparisons: [
        exactly(
          'Coefficients of the conditions, up to symmetry',
          listed(qc.lemma3.conditions),
          listed(derived),
        ),
        always(
          'H has P/8 cycles of length 8 for each solution',
          cases,
          ({ b, lift }) =>
            8 * countCycles(liftQc(multiplicationTable(qc.a, b), lift), 8)[8] === lift * solutions(b, lift),
        ),
      ],
      notes: ['A solution gives P closed paths, and each cycle arises from 4 starting bits in 2 directions.'],
    };
  },
};
