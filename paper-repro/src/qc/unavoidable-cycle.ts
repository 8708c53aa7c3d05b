/** Figure 2 and Lemma 1: the 8-cycles that a = (1, 2, 3) forces on every two block columns. */
import { countCycles, findCycles, type Cycle } from '@golomb-codes/analysis';
import { always, exactly } from '@golomb-codes/claims';
import { liftQc, multiplicationTable, range, type SparseMatrix } from '@golomb-codes/core';
import { cycleFigure } from '@golomb-codes/plots';
import { allSequences, lengthOf, pairsOf, readingsOf } from '../cases.js';
import type { Item } from '../context.js';
import { setText } from '../printed-forms.js';

/** The block rows that a cycle visits, numbered from 1, read from the start and direction that sort first. */
function rowPattern({ checks }: Cycle, lift: number): string {
  const rows = checks.map((check) => Math.floor(check / lift) + 1);
  return readingsOf(rows)
    .map((reading) => reading.join(', '))
    .sort()[0];
}

const blockColumnsOf = ({ bits }: Cycle, lift: number): number =>
  new Set(bits.map((bit) => Math.floor(bit / lift))).size;
const eightCycles = (h: SparseMatrix): Cycle[] => findCycles(h, 8, { limit: 1e6 });

export const figure2: Item = {
  id: 'qc-figure-2',
  title: 'Figure 2: the unavoidable 8-cycle',
  summary:
    'All 8-cycles of the B₃ code of Table II are listed from H. They should all have the one shape that the paper draws.',
  compute({ printed: { qc } }) {
    const { lift } = qc.table2;
    const h = liftQc(multiplicationTable(qc.a, qc.b3Sequence), lift);
    const cycles = eightCycles(h);
    const distinct = (of: (cycle: Cycle, lift: number) => string | number): string =>
      [...new Set(cycles.map((cycle) => of(cycle, lift)))].join('; ');
    const [drawn] = findCycles(h, 8, { columns: range(lift, 3 * lift), limit: 1 });
    return {
      comparisons: [
        exactly('Block rows along a cycle', qc.figure2.rows.join(', '), distinct(rowPattern)),
        exactly('Block columns that a cycle uses', String(qc.figure2.blockColumns), distinct(blockColumnsOf)),
      ],
      figure: cycleFigure(h, drawn, { lift, title: 'An 8-cycle on two block columns' }),
      notes: [
        `The drawing shows one of the ${cycles.length} cycles found, for b = ${setText(qc.b3Sequence)} and P = ${lift}.`,
      ],
    };
  },
};

export const lemma1: Item = {
  id: 'qc-lemma-1',
  basis: 'sampled',
  title: 'Lemma 1: at least C(s, 2)·P cycles of length 8',
  summary:
    'It is tried on every set of 2 to 4 integers from 0 up to 7, Golomb ruler or not, with the six values of P above its length.',
  seconds: { quick: 1, full: 1 },
  compute({ printed: { qc } }) {
    const cases = [2, 3, 4]
      .flatMap((marks) => allSequences(1, marks, 7))
      .flatMap((b) => range(1, 7).map((excess) => ({ b, lift: lengthOf(b) + excess })))
      .map(({ b, lift }) => ({ b, lift, h: liftQc(multiplicationTable(qc.a, b), lift) }));
    const isDrawnShape = (cycle: Cycle, lift: number): boolean => {
      const [u, v, w, x] = cycle.bits.map((bit) => Math.floor(bit / lift));
      return u === w && v === x && rowPattern(cycle, lift) === qc.figure2.rows.join(', ');
    };
    const degenerate = countCycles(liftQc(multiplicationTable(qc.a, [0, 5]), 5), 8)[8];
    return {
      comparisons: [
        always(
          'Exactly C(s, 2)·P cycles have the shape of Figure 2',
          cases,
          ({ b, lift, h }) =>
            eightCycles(h).filter((cycle) => isDrawnShape(cycle, lift)).length === pairsOf(b.length) * lift,
        ),
        always(
          'There are at least C(s, 2)·P cycles of length 8',
          cases,
          ({ b, lift, h }) => countCycles(h, 8)[8] >= pairsOf(b.length) * lift,
        ),
      ],
      notes: [
        'The lemma takes for granted that the terms of b differ modulo P. Otherwise the path runs over itself: ' +
          `b = {0, 5} with P = 5 has ${degenerate} cycles of length 8.`,
      ],
    };
  },
};
