import { spreadKeys } from '../arguments.js';
import { range } from '../arithmetic.js';
import { codeOf, type Code } from '../code.js';
import { InputError, requireInteger } from '../errors.js';
import { liftQc } from '../matrix/quasi-cyclic.js';
import { option, type Given } from '../option.js';
import { readOptions } from '../options.js';
import { BASE_GRAPH_1, BASE_GRAPH_2 } from './nr-shifts.js';

export const BASE_GRAPHS = {
  1: { rows: 46, columns: 68, entries: BASE_GRAPH_1 },
  2: { rows: 42, columns: 52, entries: BASE_GRAPH_2 },
};

/** Lifting set i holds the sizes a·2ʲ ≤ 384, for the i-th of these a. */
const LIFTING_SETS = [2, 3, 5, 7, 9, 11, 13, 15].map((a) =>
  range(0, 8)
    .map((j) => a * 2 ** j)
    .filter((z) => z <= 384),
);

/** The 51 lifting sizes Z of 5G NR, in ascending order. */
export const NR_LIFTING_SIZES: readonly number[] = LIFTING_SETS.flat().sort((a, b) => a - b);

/** The exponent matrix V mod Z of a whole 5G NR base graph: 46 × 68 for graph 1, 42 × 52 for graph 2. */
export function nrBaseGraph(graph: 1 | 2, lift: number): number[][] {
  requireInteger('the base graph', graph, 1, 2);
  requireInteger('the lifting size Z', lift, 1);
  const set = LIFTING_SETS.findIndex((sizes) => sizes.includes(lift));
  if (set < 0) {
    throw new InputError(`Z = ${lift} is not a 5G lifting size; they are ${NR_LIFTING_SIZES.join(', ')}`);
  }
  const { rows, columns, entries } = BASE_GRAPHS[graph];
  const exponents = range(0, rows).map(() => new Array<number>(columns).fill(-1));
  for (const [row, column, ...shifts] of entries) exponents[row][column] = shifts[set] % lift;
  return exponents;
}

export const CORNER = {
  rows: option.of<number>('integer').required().about('the block rows'),
  columns: option.of<number>('integer').required().about('the block columns'),
  lift: option.of<number>('integer').required().alias('z', 'Z').about('the lifting size Z'),
  punctured: option
    .of<number>('integer')
    .alias('puncture')
    .default(0)
    .about('how many of the first block columns are not sent'),
};

/** The top-left corner of a base graph, lifted by Z. */
export function nrCornerCode(graph: 1 | 2, shape: Given<typeof CORNER>): Code {
  const quiet = spreadKeys(shape, 'fillers', ['baseGraph', 'fillers']);
  const { options, warnings } = readOptions('nrCornerCode', shape, CORNER, quiet);
  const { rows, columns, lift, punctured } = options;
  const whole = nrBaseGraph(graph, lift);
  requireInteger('the number of block rows', rows, 1, whole.length);
  requireInteger('the number of block columns', columns, 1, whole[0].length);
  requireInteger('the number of punctured block columns', punctured, 0, columns - 1);
  const corner = whole.slice(0, rows).map((row) => row.slice(0, columns));
  return codeOf(liftQc(corner, lift), {
    name: `nr-bg${graph}:${rows}x${columns}:${lift}${punctured > 0 ? `:${punctured}` : ''}`,
    punctured: range(0, punctured * lift),
    warnings: warnings.list,
  });
}
