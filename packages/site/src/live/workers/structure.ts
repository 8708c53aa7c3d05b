/** What can be seen of a code at once: its ruler, its size and matrix, and its shortest cycles with their cause. */
import { countCycles, findCycles, girth } from '@golomb-codes/analysis';
import {
  bhCollision,
  circulantSize,
  golombCollision,
  InputError,
  lrcExponents,
  multiplicationTable,
  nrCornerCode,
  nrParameters,
  parseRuler,
  rank,
  type Code,
  type ExponentMatrix,
} from '@golomb-codes/core';
import { causeInWords, causeOfGirth, orRefusal, type GirthCause } from '@golomb-codes/core/internal';
import { matrixFigure, rulerFigure, tannerFigure } from '@golomb-codes/plots';
import type { Source } from '../experiment.js';
import { splitShortForm } from '../short-form.js';
import { codeFrom } from './code.js';

/** A figure, or why there is none. */
export interface Picture {
  svg?: string;
  caption: string;
}

const MAX_H = 6;
const MAX_MARKS_FOR_SUMS = 24;
const CYCLE_LENGTHS = 3;

/** `otherwise` stands in for the library's reason, where that speaks to a programmer. */
function picture(caption: string, draw: () => { svg: string }, otherwise?: string): Picture {
  const figure = orRefusal(draw);
  return figure instanceof InputError
    ? { caption: otherwise ?? `Not drawn: ${figure.message}.` }
    : { svg: figure.svg, caption };
}

function verdictOn(marks: number[]): { isGood: boolean; text: string } {
  const repeat = golombCollision(marks);
  if (repeat) {
    const [[a, b], [c, d]] = repeat.pairs;
    return {
      isGood: false,
      text: `These marks are no Golomb ruler: ${b} − ${a} = ${d} − ${c} = ${repeat.difference}.`,
    };
  }
  let text = 'These marks are a Golomb ruler';
  for (let h = 3; h <= MAX_H && marks.length <= MAX_MARKS_FOR_SUMS; h++) {
    const terms = bhCollision(marks, h)?.terms.map((some) => some.join(' + '));
    if (terms) return { isGood: true, text: `${text}, but no B${h} sequence: ${terms.join(' = ')}.` };
    text = `These marks are a Golomb ruler and a B${h} sequence`;
  }
  return { isGood: true, text: `${text}.` };
}

export function ruler({ marks: text, width }: { marks: string; width: number }): {
  isGood: boolean;
  text: string;
  picture: Picture;
} {
  const marks = parseRuler(text);
  return {
    ...verdictOn(marks),
    picture: picture('The ruler, and the distances that it measures.', () => rulerFigure(marks, { width })),
  };
}

/** Fillers and rate matching cut through the blocks of a 5G code, so its protograph is that of the corner it lies in. */
function protograph(code: Code, isFile: boolean, width: number): Picture {
  const draw = (of: Code) => () => tannerFigure(of, { layout: 'protograph', width });
  const [family, ...sizes] = code.name.split(':');
  if (isFile || family !== 'nr')
    return picture(
      'The protograph, with one edge for each circulant.',
      draw(code),
      'In this order of its rows and columns, H does not consist of circulants with a protograph small enough to draw.',
    );
  const [k, n, forced] = sizes.map(Number);
  const { baseGraph, lift, fillers } = nrParameters(k, n, forced as 1 | 2 | undefined);
  const rows = Math.ceil(code.h.rows / lift);
  const corner = nrCornerCode(baseGraph, { rows, columns: (k + fillers) / lift + rows, lift, punctured: 2 });
  return picture(
    `The part of base graph ${baseGraph} that the code is cut from. ${fillers} of these bits are fillers.`,
    draw(corner),
  );
}

export interface Structure {
  facts: Record<string, string>;
  warnings: readonly string[];
  matrix: Picture;
  protograph: Picture;
}

export function structure({ source, width }: { source: Source; width: number }): Structure {
  const code = codeFrom(source);
  const { h, transmitted, warnings } = code;
  const independent = orRefusal(() => rank(h, { seconds: 3 }));
  const k = h.columns - (typeof independent === 'number' ? independent : Math.min(h.rows, h.columns));
  const atLeast = typeof independent === 'number' ? '' : '≥ ';
  return {
    facts: {
      n: String(h.columns),
      ...(transmitted.length !== h.columns && { sent: String(transmitted.length) }),
      k: `${atLeast}${k}`,
      rate: `${atLeast}${(k / transmitted.length).toFixed(4)}`,
      checks: String(h.rows),
    },
    warnings,
    matrix: picture('The ones of H.', () => matrixFigure(code, { lift: circulantSize(h), width })),
    protograph: protograph(code, source.file !== undefined, width),
  };
}

/** The table of a code that is built on a ruler, before it is reduced modulo P. */
function tableOf(code: Code): { exponents: ExponentMatrix; lift: number; size: string } | undefined {
  const form = splitShortForm(code.name);
  if (!form) return undefined;
  const [rows, marks] = [form.rows, form.marks].map((text) => text.split(',').map(Number));
  const exponents = form.family === 'qc' ? multiplicationTable(rows, marks) : lrcExponents(marks);
  return { exponents, lift: Number(form.lift), size: form.family === 'qc' ? 'P' : 'm' };
}

export interface Cycles {
  facts: Record<string, string>;
  cause?: { isGood: boolean; text: string };
  picture?: Picture;
}

export function cycles({ source, width }: { source: Source; width: number }): Cycles {
  const code = codeFrom(source);
  const shortest = orRefusal(() => girth(code, { seconds: 3 }));
  if (typeof shortest !== 'number') return { facts: { girth: shortest ? 'not found in 3 s' : 'no cycles' } };
  const facts: Cycles['facts'] = { girth: String(shortest) };
  for (let length = shortest; length < shortest + 2 * CYCLE_LENGTHS; length += 2) {
    const counts = orRefusal(() => countCycles(code, length, { seconds: length === shortest ? 2 : 0.25 }));
    if (counts instanceof InputError) break;
    facts[`${length}-cycles`] = counts[length].toLocaleString('en');
  }
  const table = source.file ? undefined : tableOf(code);
  const found = table && orRefusal(() => causeOfGirth(table.exponents, table.lift));
  const cause = found instanceof InputError ? undefined : found;
  const cycle = (): GirthCause['cycle'] =>
    cause?.cycle ?? findCycles(code, shortest, { limit: 1, seconds: 1 })[0];
  // The warning of a multiplication table says the same.
  const isTold = table?.size === 'P' && code.warnings.length > 0;
  return {
    facts,
    cause:
      table && cause && !isTold
        ? { isGood: cause.sum === 0, text: causeInWords(cause, table.lift, table.size) }
        : undefined,
    picture: picture('A shortest cycle, with the other checks of its bits.', () =>
      tannerFigure(code, { cycle: cycle(), layout: 'spread', width }),
    ),
  };
}
