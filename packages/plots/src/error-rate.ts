import { option, readOptions, type Given } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import {
  AXIS_MARGINS,
  decadeTicks,
  errorBars,
  framedAxes,
  padded,
  plotlyErrorBars,
  plotlyLayout,
} from './axes.js';
import {
  checkedCurves,
  cutAt,
  ratesOf,
  type CheckedCurve,
  type CountedPoint,
  type CurveInput,
  type CurvePoint,
  type Rate,
} from './curves.js';
import { dataWidth, FITTED, refuse, type Figure } from './figure.js';
import { renderSvg, type LegendEntry } from './render.js';
import { DASHES, INK, outlineSymbol, seriesStyle } from './style.js';
import { EBN0_LABEL, plain, plotlyText, powerOfTen } from './typography.js';

export const ERROR_RATES = {
  ...FITTED,
  xLabel: option
    .of<string>('text')
    .otherwise("Eb/N0 in dB, or the channel's probability")
    .about('names the level'),
  yLabel: option.of<string>('text').otherwise('its kind').about('names the rate'),
  ber: option.switch().about('draws bit error rates in place of frame error rates'),
  fer: option.switch().about('with `ber`, draws the frame error rates too'),
};

/** The options of `errorRateFigure`. */
export interface ErrorRateOptions extends Given<typeof ERROR_RATES> {}

interface Drawn extends LegendEntry {
  plotlySymbol: string;
  plotlyDash?: keyof typeof DASHES;
  measured: (Rate & { offLine?: boolean })[];
  upperBounds: Rate[];
}

const LINES = {
  solid: 'solid',
  dashed: 'dash',
  markers: undefined,
  estimate: 'dashdot',
  bound: 'dot',
} as const;
const DOWN_ARROW = outlineSymbol([-5, 0], [5, 0], [0, 0], [0, 11], [-3, 6], [0, 11], [3, 6]);
const UP_ARROW = outlineSymbol([0, -3], [0, -16], [-4, -10], [0, -16], [4, -10]);
const KEYS = {
  upperBound: {
    label: 'No errors seen: upper bound',
    color: INK,
    symbol: outlineSymbol([-5, -6], [5, -6], [0, -6], [0, 5], [-3, 0], [0, 5], [3, 0]),
    hollow: true,
  },
  lowerEstimate: {
    label: 'Lower estimate: the rate may be higher',
    color: INK,
    symbol: outlineSymbol([0, 6], [0, -6], [-4, 0], [0, -6], [4, 0]),
    hollow: true,
  },
};

/** The axes of a figure without points. */
const EMPTY = { levels: [0, 1], decades: [-4, 0] as [number, number] };

/** An estimate whose interval spans more than this factor rests on a few failures, and the line passes it by. */
const VAGUE = 5;

function prepare(curve: CheckedCurve, kind: 'fer' | 'ber', both: boolean): Drawn {
  const style = both && kind === 'ber' && curve.style === 'solid' ? 'dashed' : curve.style;
  const { color, symbol, plotlySymbol } = seriesStyle(curve.series);
  const rates = ratesOf(curve, kind);
  const line = LINES[style];
  return {
    label: plain(both ? `${curve.label}, ${kind.toUpperCase()}` : curve.label),
    color,
    symbol: style === 'bound' ? undefined : symbol,
    hollow: style !== 'solid',
    dash: line && DASHES[line],
    plotlySymbol,
    plotlyDash: line,
    measured: rates
      .filter(({ y }) => y > 0)
      .map((rate) => ({ ...rate, offLine: style === 'estimate' && rate.high > VAGUE * rate.low })),
    upperBounds: rates
      .filter(({ y, high }) => y === 0 && high > 0)
      .map((rate) => ({ ...rate, y: rate.high })),
  };
}

/** The exponents of the powers of ten that enclose the curves, with room for the arrow of an upper bound. */
function decades(curves: readonly Drawn[]): [number, number] {
  const valuesOf = ({ measured, upperBounds }: Drawn): number[] => [
    ...measured.flatMap(({ y, low, high }) => [low || y / 3, high]),
    ...upperBounds.flatMap(({ y }) => [y, y / 1.8]),
  ];
  const marked = curves.filter(({ symbol }) => symbol).flatMap(valuesOf);
  const values = marked.length > 0 ? marked : curves.flatMap(valuesOf);
  if (values.length === 0) return EMPTY.decades;
  const [least, most] = padded(values.map(Math.log10), 0);
  return [Math.min(Math.ceil(most) - 1, Math.floor(least)), Math.ceil(most)];
}

function svgMarks({ measured, upperBounds, color, symbol, hollow, dash }: Drawn): Plot.Markish[] {
  const xy = { x: 'x', y: 'y', stroke: color };
  const marker = dash === undefined ? { r: 5.4, fill: 'none' } : { r: 3.2, fill: hollow ? 'white' : color };
  const lower = measured.filter(({ lowerEstimate }) => lowerEstimate);
  const uncertain = measured.filter(({ low, high }) => low < high);
  return [
    dash === undefined
      ? null
      : Plot.line(
          measured.filter(({ offLine }) => !offLine),
          { ...xy, strokeWidth: 1.5, strokeDasharray: dash || undefined },
        ),
    errorBars(uncertain, color, 3),
    lower.length > 0 ? Plot.dot(lower, { ...xy, symbol: UP_ARROW }) : null,
    symbol && Plot.dot(measured, { ...xy, symbol, strokeWidth: 1.2, ...marker }),
    Plot.dot(upperBounds, { ...xy, symbol: DOWN_ARROW }),
  ];
}

function plotlyTraces(curve: Drawn, index: number): Record<string, unknown>[] {
  const { label, measured, upperBounds, color, symbol, plotlySymbol, hollow, plotlyDash } = curve;
  const trace = (points: Rate[], relation: string): Record<string, unknown> => ({
    type: 'scatter',
    name: plotlyText(label),
    legendgroup: String(index),
    x: points.map(({ x }) => x),
    y: points.map(({ y }) => Number(y.toPrecision(5))),
    text: points.map(({ note }) => note),
    hovertemplate: `%{fullData.name}<br>at %{x}: ${relation}%{y:.2e}<br>%{text}<extra></extra>`,
  });
  const flagged = (points: Rate[], relation: string, shape: string): Record<string, unknown>[] =>
    points.length === 0
      ? []
      : [
          {
            ...trace(points, relation),
            mode: 'markers',
            marker: { color, size: 14, symbol: shape },
            showlegend: false,
          },
        ];
  const series = (points: Rate[], mode: string): Record<string, unknown> => ({
    ...trace(points, ''),
    mode,
    line: { color, width: 1.5, dash: plotlyDash ?? 'solid' },
    marker: { color, size: plotlyDash ? 8 : 13, symbol: hollow ? `${plotlySymbol}-open` : plotlySymbol },
    ...(symbol && { error_y: plotlyErrorBars(points.map(({ y, low, high }) => [y, low, high])) }),
  });
  const [joined, apart] = [false, true].map((off) =>
    measured.filter(({ offLine = false }) => offLine === off),
  );
  return [
    series(joined, !symbol ? 'lines' : plotlyDash ? 'lines+markers' : 'markers'),
    ...(apart.length > 0 ? [{ ...series(apart, 'markers'), showlegend: joined.length === 0 }] : []),
    ...flagged(upperBounds, 'below ', 'triangle-down-open').map((bounds) => ({
      ...bounds,
      showlegend: measured.length === 0,
    })),
    ...flagged(
      measured.filter(({ lowerEstimate }) => lowerEstimate),
      'at least ',
      'triangle-up-open',
    ),
  ];
}

/** plotly.js has no arrows for markers, so its legend explains the triangles that stand in for them. */
function plotlyKey(key: LegendEntry): Record<string, unknown> {
  const symbol = key === KEYS.upperBound ? 'triangle-down-open' : 'triangle-up-open';
  const marker = { color: INK, size: 12, symbol };
  return { type: 'scatter', mode: 'markers', name: key.label, x: [null], y: [null], marker };
}

const RECORDED = [
  'ebn0',
  'probability',
  'fer',
  'ferLow',
  'ferHigh',
  'ber',
  'berHigh',
  'frames',
  'frameErrors',
  'bitErrors',
  'lowerEstimate',
] as const;

function recordsOf(curves: readonly CheckedCurve[]): Figure['records'] {
  return curves.flatMap(({ label, style, points }) =>
    points.map((point) => ({
      curve: label,
      style,
      ...Object.fromEntries(RECORDED.map((field) => [field, point[field]])),
    })),
  );
}

/** Error rates on a logarithmic axis against Eb/N0 or a probability, with their intervals. No points give empty axes. */
export function errorRateFigure(
  curves: CurveInput | readonly CurveInput[] | readonly (CurvePoint | CountedPoint)[],
  options?: ErrorRateOptions,
): Figure {
  const { options: read, warnings } = readOptions('errorRateFigure', options, ERROR_RATES);
  const { title, ber, fer, ...labels } = read;
  const checked = checkedCurves(curves, warnings);
  const byEbn0 = new Set(checked.flatMap(({ points }) => points.map(({ ebn0 }) => ebn0 !== undefined)));
  if (byEbn0.size > 1) refuse('points over Eb/N0 and points over a probability cannot share an axis');
  const kinds = !ber ? (['fer'] as const) : fer ? (['fer', 'ber'] as const) : (['ber'] as const);
  const xLabel = labels.xLabel
    ? plain(labels.xLabel)
    : byEbn0.has(false)
      ? 'Channel probability'
      : EBN0_LABEL;
  const yLabel = plain(labels.yLabel ?? (!ber ? 'Frame error rate' : fer ? 'Error rate' : 'Bit error rate'));

  const whole = checked.flatMap((curve) => {
    const present = kinds.filter((kind) => curve.points.some((point) => point[kind] !== undefined));
    if (present.length === 0 && curve.points.length > 0) {
      refuse(
        `the curve ${curve.label} has no ${ber ? 'bit' : 'frame'} error rates, in a field named ${kinds[0]}`,
      );
    }
    return (present.length > 0 ? present : [kinds[0]]).map((kind) => prepare(curve, kind, kinds.length > 1));
  });
  const [bottom, top] = decades(whole);
  const [least, most] = [bottom, top].map((exponent) => Number(`1e${exponent}`));
  const drawn = whole.map((curve): Drawn => ({
    ...curve,
    measured: curve.symbol
      ? curve.measured.map((rate) => ({ ...rate, low: rate.low || least }))
      : cutAt(curve.measured, least, most),
  }));
  const { step, powers, minor } = decadeTicks(bottom, top);
  const rates = drawn.flatMap(({ measured, upperBounds }) => [...measured, ...upperBounds]);
  const keys = [
    ...(drawn.some(({ upperBounds }) => upperBounds.length > 0) ? [KEYS.upperBound] : []),
    ...(rates.some(({ lowerEstimate }) => lowerEstimate) ? [KEYS.lowerEstimate] : []),
  ];

  const width = dataWidth(560, AXIS_MARGINS, read.width);
  const svg = renderSvg({
    title,
    width,
    height: Math.min(380, Math.round(1.15 * width)),
    maxWidth: read.width,
    margins: AXIS_MARGINS,
    x: {
      domain: padded(rates.length > 0 ? rates.map(({ x }) => x) : EMPTY.levels, 0.04),
    },
    y: { type: 'log', domain: [least, most] },
    legend: [...drawn, ...keys],
    marks: [
      Plot.gridY(minor, { strokeOpacity: 0.05 }),
      framedAxes(
        { label: xLabel, ticks: Math.ceil(width / 80) },
        { label: yLabel, ticks: powers, tickFormat: powerOfTen },
      ),
      drawn.map(svgMarks),
    ],
  });
  const yaxis = { type: 'log', exponentformat: 'power', dtick: step, range: [bottom, top] };
  const layout = plotlyLayout(title, xLabel, yLabel, drawn.length + keys.length, yaxis);
  const data = [...drawn.flatMap(plotlyTraces), ...keys.map(plotlyKey)];
  return warnings.on({ title, svg, plotly: { data, layout }, records: recordsOf(checked) });
}
