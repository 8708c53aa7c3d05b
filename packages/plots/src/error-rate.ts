import * as Plot from '@observablehq/plot';
import { AXIS_MARGINS, errorBars, framedAxes, padded, plotlyErrorBars, plotlyLayout } from './axes.js';
import { refuse, type Figure } from './figure.js';
import { renderSvg, type LegendEntry } from './render.js';
import { INK, outlineSymbol, seriesStyle } from './style.js';
import { EBN0_LABEL, plain, plotlyText, powerOfTen } from './typography.js';

/** A point of a simulation result fits. One with `fer` 0 is drawn as an upper bound at `ferHigh`. */
export interface CurvePoint {
  ebn0?: number;
  probability?: number;
  fer: number;
  ferLow?: number;
  ferHigh?: number;
  frames?: number;
  frameErrors?: number;
}

export interface Curve {
  label: string;
  points: readonly CurvePoint[];
  /**
   * `solid`, the default, and `dashed` join their markers. `markers` has no line, and open markers large enough to
   * surround another curve's.
   * `bound` is a dotted line for a computed curve, and does not stretch the axis downwards.
   */
  style?: 'solid' | 'dashed' | 'markers' | 'bound';
  /** Curves with the same number share colour and marker. Default: the curve's place in the list. */
  series?: number;
}

export interface ErrorRateOptions {
  title?: string;
  xLabel?: string;
  yLabel?: string;
}

interface Drawn extends LegendEntry {
  plotlySymbol: string;
  measured: { x: number; y: number; low: number; high: number; counts: string }[];
  upperBounds: { x: number; y: number; counts: string }[];
}

const DASHES = { solid: '', dashed: '6 4', markers: undefined, bound: '2 3' };
const DOWN_ARROW = outlineSymbol([-5, 0], [5, 0], [0, 0], [0, 11], [-3, 6], [0, 11], [3, 6]);

function prepare({ label, points, style = 'solid', series }: Curve, index: number): Drawn {
  const { color, symbol, plotlySymbol } = seriesStyle(series ?? index);
  const all = points.map(({ ebn0, probability, fer, ferLow = fer, ferHigh = fer, frames, frameErrors }) => {
    const x = ebn0 ?? probability ?? NaN;
    if (!Number.isFinite(x) || !(ferLow >= 0 && ferLow <= fer && fer <= ferHigh && ferHigh < Infinity)) {
      refuse(`the curve ${label} has a point at ${x} with rate ${fer} in [${ferLow}, ${ferHigh}]`);
    }
    const counts = frames === undefined ? '' : `${frameErrors} errors in ${frames} frames`;
    return { x, y: fer, low: ferLow || fer, high: ferHigh, counts };
  });
  all.sort((a, b) => a.x - b.x);
  return {
    ...{ label: plain(label), color, plotlySymbol, dash: DASHES[style] },
    symbol: style === 'bound' ? undefined : symbol,
    hollow: style !== 'solid',
    measured: all.filter(({ y }) => y > 0),
    upperBounds: all
      .filter(({ y, high }) => y === 0 && high > 0)
      .map(({ x, high, counts }) => ({ x, y: high, counts })),
  };
}

/** The exponents of the powers of ten that enclose the curves, with room for the arrow of an upper bound. */
function decades(curves: readonly Drawn[]): [number, number] {
  const withMarkers = curves.filter(({ symbol }) => symbol);
  const values = (withMarkers.length > 0 ? withMarkers : curves).flatMap(({ measured, upperBounds }) => [
    ...measured.flatMap(({ low, high }) => [low, high]),
    ...upperBounds.flatMap(({ y }) => [y, y / 1.8]),
  ]);
  if (values.length === 0) refuse('there is no point to draw');
  const top = Math.ceil(Math.log10(Math.max(...values)));
  return [Math.min(top - 1, Math.floor(Math.log10(Math.min(...values)))), top];
}

function svgMarks(
  { measured, upperBounds, color, symbol, hollow, dash }: Drawn,
  [bottom, top]: number[],
): Plot.Markish[] {
  const xy = { x: 'x', y: 'y', stroke: color };
  const marker = dash === undefined ? { r: 5.4, fill: 'none' } : { r: 3.2, fill: hollow ? 'white' : color };
  const visible = measured.filter(({ y }) => y >= 10 ** bottom && y <= 10 ** top);
  return [
    dash === undefined
      ? null
      : Plot.line(visible, { ...xy, strokeWidth: 1.5, strokeDasharray: dash || undefined }),
    errorBars(
      visible.filter(({ low, high }) => low < high),
      color,
      3,
    ),
    symbol && Plot.dot(visible, { ...xy, symbol, strokeWidth: 1.2, ...marker }),
    Plot.dot(upperBounds, { ...xy, symbol: DOWN_ARROW }),
  ];
}

function plotlyTraces(
  { label, measured, upperBounds, color, symbol, plotlySymbol, hollow, dash }: Drawn,
  index: number,
): Record<string, unknown>[] {
  const trace = (points: Drawn['upperBounds'], relation: string): Record<string, unknown> => ({
    ...{ type: 'scatter', name: plotlyText(label), legendgroup: String(index) },
    x: points.map(({ x }) => x),
    y: points.map(({ y }) => Number(y.toPrecision(5))),
    text: points.map(({ counts }) => counts),
    hovertemplate: `%{fullData.name}<br>at %{x}: ${relation}%{y:.2e}<br>%{text}<extra></extra>`,
  });
  const line = {
    ...trace(measured, ''),
    mode: !symbol ? 'lines' : dash === undefined ? 'markers' : 'lines+markers',
    line: { color, width: 1.5, dash: !dash ? 'solid' : symbol ? 'dash' : 'dot' },
    marker: {
      color,
      size: dash === undefined ? 13 : 8,
      symbol: hollow ? `${plotlySymbol}-open` : plotlySymbol,
    },
    ...(symbol && { error_y: plotlyErrorBars(measured.map(({ y, low, high }) => [y, low, high])) }),
  };
  const marker = { color, size: 10, symbol: 'triangle-down-open' };
  const bounds = {
    ...trace(upperBounds, 'below '),
    mode: 'markers',
    marker,
    showlegend: measured.length === 0,
  };
  return upperBounds.length > 0 ? [line, bounds] : [line];
}

/** Error rates on a logarithmic axis against Eb/N0 or a probability, with their intervals. */
export function errorRateFigure(curves: readonly Curve[], options: ErrorRateOptions = {}): Figure {
  const { title = '' } = options;
  const byEbn0 = new Set(curves.flatMap(({ points }) => points.map(({ ebn0 }) => ebn0 !== undefined)));
  if (byEbn0.size > 1) refuse('points over Eb/N0 and points over a probability cannot share an axis');
  const xLabel = options.xLabel
    ? plain(options.xLabel)
    : byEbn0.has(true)
      ? EBN0_LABEL
      : 'Channel probability';
  const yLabel = plain(options.yLabel ?? 'Frame error rate');

  const drawn = curves.map(prepare);
  const [bottom, top] = decades(drawn);
  const step = Math.ceil((top - bottom) / 12);
  const powers = Array.from(
    { length: Math.floor((top - bottom) / step) + 1 },
    (_, i) => 10 ** (top - i * step),
  );
  const minor =
    top - bottom > 8
      ? []
      : powers.slice(1).flatMap((power) => [2, 3, 4, 5, 6, 7, 8, 9].map((m) => m * power));
  const xs = drawn.flatMap(({ measured, upperBounds }) => [...measured, ...upperBounds].map(({ x }) => x));
  const boundsKey = { label: 'No errors seen: upper bound', color: INK, symbol: DOWN_ARROW, hollow: true };

  const svg = renderSvg({
    ...{ title, width: 560, height: 380, margins: AXIS_MARGINS },
    x: { domain: padded(xs, 0.04) },
    y: { type: 'log', domain: [10 ** bottom, 10 ** top] },
    legend: [...drawn, ...(drawn.some(({ upperBounds }) => upperBounds.length > 0) ? [boundsKey] : [])],
    marks: [
      Plot.gridY(minor, { strokeOpacity: 0.05 }),
      framedAxes({ label: xLabel, ticks: 7 }, { label: yLabel, ticks: powers, tickFormat: powerOfTen }),
      drawn.map((curve) => svgMarks(curve, [bottom, top])),
    ],
  });
  const yaxis = { type: 'log', exponentformat: 'power', dtick: step, range: [bottom, top] };
  const layout = plotlyLayout(title, xLabel, yLabel, drawn.length, yaxis);
  return { title, svg, plotly: { data: drawn.flatMap(plotlyTraces), layout } };
}
