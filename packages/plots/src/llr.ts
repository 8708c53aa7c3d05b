import { option, readOptions, type Given } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { AXIS_MARGINS, framedAxes } from './axes.js';
import { dataWidth, FITTED, listOf, refuse, type Figure } from './figure.js';
import { renderSvg } from './render.js';
import { seriesStyle } from './style.js';

export const LLRS = {
  ...FITTED,
  sent: option
    .of<ArrayLike<number>>('value')
    .otherwise('the all-zero word')
    .about('the codeword that was sent'),
  range: option
    .number('the range', 'above 0', (x) => x > 0 && x < Infinity)
    .otherwise('the largest finite magnitude')
    .about('the axis runs from minus this to this, and a larger LLR is drawn at its end'),
};

/** The options of `llrFigure`. */
export interface LlrOptions extends Given<typeof LLRS> {}

const MAX_BITS = 100_000;
/** Beyond so many bits, those of one kind that fall on the same few pixels are drawn once. */
const MAX_SEPARATE_BITS = 3000;
const HEIGHT = 220;

interface Bit {
  bit: number;
  llr: number;
}

function thinned(bits: Bit[], n: number, range: number): Bit[] {
  const cellOf = ({ bit, llr }: Bit): string =>
    `${Math.round((150 * bit) / n)} ${Math.round((30 * llr) / range)}`;
  return n <= MAX_SEPARATE_BITS ? bits : [...new Map(bits.map((one) => [cellOf(one), one])).values()];
}

/** The LLR ln P(0)/P(1) of each bit of a frame. Those that favour the wrong value, or neither, stand out. */
export function llrFigure(given: ArrayLike<number>, options?: LlrOptions): Figure {
  const { options: read, warnings } = readOptions('llrFigure', options, LLRS);
  const llrs = listOf(given, 'llrFigure takes a list of LLRs');
  const n = llrs.length;
  if (n < 1 || n > MAX_BITS) refuse(`llrFigure draws 1 to ${MAX_BITS} bits, not ${n}`);
  const stray = llrs.findIndex((llr) => typeof llr !== 'number' || Number.isNaN(llr));
  if (stray >= 0) refuse(`the LLR of bit ${stray} is ${llrs[stray]}`);
  const sent = listOf(read.sent ?? new Uint8Array(n), 'sent is a list of bits');
  if (sent.length !== n || sent.some((bit) => bit !== 0 && bit !== 1))
    refuse(`sent must have a 0 or a 1 for each of the ${n} LLRs`);

  const {
    title,
    range = llrs.filter(Number.isFinite).reduce((most, x) => Math.max(most, Math.abs(x)), 0) || 1,
  } = read;
  const bits = llrs.map((llr, bit) => ({ bit, llr: Math.max(-range, Math.min(llr, range)) }));
  const kinds = (
    [
      { name: 'right', sign: 1, series: 0, symbol: 'circle' },
      { name: 'undecided', sign: 0, series: 2, symbol: 'square' },
      { name: 'wrong', sign: -1, series: 1, symbol: 'diamond' },
    ] as const
  ).map(({ name, sign, series, symbol }) => {
    const members = bits.filter(({ bit, llr }) => Math.sign(llr * (1 - 2 * sent[bit])) === sign);
    return { label: `${members.length} ${name}`, color: seriesStyle(series).color, symbol, sign, members };
  });
  const width = dataWidth(560, AXIS_MARGINS, read.width);
  const radius = n > 200 ? 1.4 : 2.6;
  const svg = renderSvg({
    title,
    width,
    height: HEIGHT,
    maxWidth: read.width,
    margins: AXIS_MARGINS,
    x: { domain: [-0.5, n - 0.5], inset: 4 },
    y: { domain: [-range, range], inset: 6 },
    legend: kinds,
    marks: [
      framedAxes(
        { label: 'Bit', ticks: Math.min(n - 1, width / 90), tickFormat: String },
        { label: 'LLR', ticks: 5 },
      ),
      Plot.ruleY([0]),
      kinds.map(({ members, color, symbol, sign }) =>
        Plot.dot(thinned(members, n, range), {
          x: 'bit',
          y: 'llr',
          fill: color,
          symbol,
          r: sign < 0 ? radius + 1.2 : radius,
        }),
      ),
    ],
  });
  return warnings.on({ title, svg, records: llrs.map((llr, bit) => ({ bit, llr, sent: sent[bit] })) });
}
