import { countCycles } from '@golomb-codes/analysis';
import { exactly, type Findings } from '@golomb-codes/claims';
import { dimension, liftQc, multiplicationTable } from '@golomb-codes/core';
import { lengthOf } from '../cases.js';
import type { Item } from '../context.js';
import type { PrintedValues } from '../data.js';
import { setText } from '../printed-forms.js';

function recount(
  { a, golombRuler, b3Sequence }: PrintedValues['qc'],
  printed: PrintedValues['qc']['table2'],
  note: string,
): Findings {
  const golomb = liftQc(multiplicationTable(a, golombRuler), printed.lift);
  const b3 = liftQc(multiplicationTable(a, b3Sequence), printed.lift);
  const golombCycles = countCycles(golomb, 12);
  const b3Cycles = countCycles(b3, 12);
  const rows = [4, 6, 8, 10, 12].map((length) => [
    length,
    exactly(`Golomb ruler: ${length}-cycles`, printed.golomb[length], golombCycles[length]),
    exactly(`B₃ sequence: ${length}-cycles`, printed.b3[length], b3Cycles[length]),
  ]);
  const columns = [
    'cycle length',
    `Golomb ruler ${setText(golombRuler)}`,
    `B₃ sequence ${setText(b3Sequence)}`,
  ];
  return {
    table: { caption: `Cycles of the Tanner graph for P = ${printed.lift}`, columns, rows },
    notes: [
      `H has dependent rows: k = ${dimension(golomb)} for the Golomb ruler and ${dimension(b3)} for the B₃ sequence, of n = ${b3.columns}.`,
      note,
    ],
  };
}

const summary = 'Both codes are built, and every cycle of up to 12 edges is counted.';

export const table2: Item = {
  id: 'qc-table-2',
  title: 'Table II: cycles for P = 181',
  summary,
  compute: ({ printed: { qc } }) =>
    recount(
      qc,
      qc.table2,
      'Algorithm 1 prints e(3,1) in block (3,2) of H. The codes here have e(3,2), as the rest of the paper assumes.',
    ),
};

export const table3: Item = {
  id: 'qc-table-3',
  title: 'Table III: cycles for P = 137',
  summary,
  compute({ printed: { qc } }) {
    const { lift } = qc.table3;
    const length = lengthOf(qc.b3Sequence);
    const note = `The text derives ${lift} as 4·${length} + 2. It is ${Math.floor(lift / length)}·${length} + ${lift % length}.`;
    return recount(qc, qc.table3, note);
  },
};
