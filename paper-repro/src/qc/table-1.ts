import { exactly } from '@golomb-codes/claims';
import { canonicalRuler, optimalRulers } from '@golomb-codes/core';
import type { Item } from '../context.js';
import { setText } from '../printed-forms.js';

const listed = (sequences: readonly number[][]): string =>
  sequences.map(canonicalRuler).map(setText).sort().join('; ');

export const table1: Item = {
  id: 'qc-table-1',
  title: 'Table I: optimal Bₕ sequences',
  summary:
    'An exhaustive search that knows only h and the number of marks finds every shortest sequence. ' +
    'Of a sequence and its mirror image, the lexicographically smaller is shown on both sides.',
  seconds: { quick: 1, full: 1 },
  compute({ printed: { qc }, progress }) {
    const rows = qc.table1.map(({ h, marks, sequences }, i) => {
      progress(i / qc.table1.length);
      const { rulers, length, optimal } = optimalRulers(marks, { h });
      if (!optimal) throw new Error(`the search for h = ${h} and ${marks} marks did not finish`);
      return [h, marks, length, exactly(`h = ${h}, n = ${marks}`, listed(sequences), listed(rulers))];
    });
    return {
      table: {
        caption: 'All optimal Bₕ sequences, up to mirror image',
        columns: ['h', 'n', 'length', 'sequences'],
        rows,
      },
    };
  },
};
