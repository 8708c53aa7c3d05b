import { availability, locality, proveSequentialRecovery, repairSchedule } from '@golomb-codes/analysis';
import { exactly, type Comparison } from '@golomb-codes/claims';
import {
  differences,
  dimension,
  lrcCollision,
  lrcMatrix,
  toDense,
  type SparseMatrix,
} from '@golomb-codes/core';
import { matrixFigure } from '@golomb-codes/plots';
import type { Item } from '../context.js';
import type { PrintedValues } from '../data.js';
import { setText } from '../printed-forms.js';

type Example = PrintedValues['lrc']['example1' | 'example2'];

const matrixOf = ({ ruler, m, c }: Example): SparseMatrix => lrcMatrix(ruler, m, { c, shift: 'down' });

/** The smallest set of erasures that sequential repair cannot start on. A 2-row code has one of at most 6. */
const smallestStoppingSet = (h: SparseMatrix): number[] => proveSequentialRecovery(h, 6).failingPattern ?? [];

function commonPart(example: Example, valid: boolean): Comparison[] {
  const all = differences(example.ruler);
  const pairs = all.flatMap((d, j) => all.slice(0, j + 1).map((e) => ({ sum: d + e, text: `${e} + ${d}` })));
  const sums = [...new Set(pairs.map(({ sum }) => sum))].sort((a, b) => a - b);
  const repeats = sums.map((sum) => pairs.filter((pair) => pair.sum === sum)).find((same) => same.length > 1);
  const why = `${repeats?.map(({ text }) => text).join(' = ')}. That is harmless: the construction only needs no sum to be a multiple of m.`;
  return [
    exactly('Differences', setText(example.differences), setText(all)),
    exactly('Sums of two differences', setText(example.sums), setText(sums)),
    exactly('No sum occurs twice', example.sumsDistinct, !repeats, why),
    exactly('No sum is a multiple of m', valid, !lrcCollision(example.ruler, example.m)),
    exactly(
      'Erasures that are always repaired',
      example.erasures,
      smallestStoppingSet(matrixOf(example)).length - 1,
    ),
  ];
}

export const example1: Item = {
  id: 'lrc-example-1',
  title: 'Example 1: a small 5-sequential code',
  summary:
    'H is built from the ruler and held against the printed matrix, entry by entry. The parameters are computed from H.',
  compute({ printed: { lrc } }) {
    const example = lrc.example1;
    const h = matrixOf(example);
    const printedBits = example.h.join('').replaceAll(' ', '');
    const matching = (matrix: SparseMatrix): number =>
      toDense(matrix)
        .flat()
        .filter((bit, i) => String(bit) === printedBits[i]).length;
    const k = dimension(h);
    return {
      finding: `The LRC of Example 1 has (n, k) = (${h.columns}, ${k}). The paper prints (${example.n}, ${example.k}).`,
      comparisons: [
        ...commonPart(example, true),
        exactly('Entries of H as printed', printedBits.length, matching(h)),
        exactly(
          'n',
          example.n,
          h.columns,
          `n = sm = ${example.ruler.length}·${example.m}, and the printed H itself has ${h.columns} columns.`,
        ),
        exactly('k', example.k, k, `H has rank ${h.columns - k}, so k = ${h.columns} − ${h.columns - k}.`),
        exactly('Locality r', example.locality, locality(h) ?? 'none'),
        exactly('Availability t', example.availability, availability(h)),
      ],
      figure: matrixFigure(h, { lift: example.m, title: 'The parity-check matrix of Example 1' }),
      notes: [
        'The printed blocks shift downwards: column j has its one in row j + e. The QC-LDPC paper shifts to the right, ' +
          `which would match only ${matching(lrcMatrix(example.ruler, example.m, { c: example.c }))} of the entries here.`,
      ],
    };
  },
};

export const example2: Item = {
  id: 'lrc-example-2',
  title: 'Example 2: an m that breaks the condition',
  summary:
    'The printed erasure pattern is repaired step by step, and all small patterns are searched. Symbols are numbered from 1, as in the paper.',
  compute({ printed: { lrc } }) {
    const example = lrc.example2;
    const h = matrixOf(example);
    const fromOne = (symbols: readonly number[]): string => setText(symbols.map((symbol) => symbol + 1));
    const { rounds, unrepaired } = repairSchedule(
      h,
      example.unrepairable.map((symbol) => symbol - 1),
    );
    const stoppingSet = smallestStoppingSet(h);
    const order = rounds.map((round) => fromOne(round.map(({ symbol }) => symbol))).join(' and then ');
    return {
      finding: `The erasures that Example 2 calls beyond repair are repaired in ${rounds.length} rounds. Its conclusion still holds, because another pattern, ${fromOne(stoppingSet)}, cannot be repaired.`,
      comparisons: [
        ...commonPart(example, false),
        exactly(
          `Repair of ${setText(example.unrepairable)}`,
          'impossible',
          unrepaired.length > 0 ? 'impossible' : `done in ${rounds.length} rounds`,
          `With the shift direction of Example 1, ${order} are repaired.`,
        ),
      ],
      figure: matrixFigure(h, {
        lift: example.m,
        highlight: stoppingSet,
        title: `The stopping set ${fromOne(stoppingSet)}: columns ${setText(stoppingSet)} from 0`,
      }),
      notes: [
        `The example's conclusion stands with another pattern: no check meets ${fromOne(stoppingSet)} exactly once, so its repair cannot start.`,
      ],
    };
  },
};
