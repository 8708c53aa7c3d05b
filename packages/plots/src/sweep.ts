import { describe, option, readOptions, type Given } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { AXIS_MARGINS, errorBars, framedAxes, padded, plotlyErrorBars, plotlyLayout } from './axes.js';
import { FIGURE, listOf, refuse, type Figure } from './figure.js';
import { renderSvg } from './render.js';
import { seriesStyle } from './style.js';
import { EBN0_LABEL, plain, plotlyText, powerOfTen, subscript } from './typography.js';

/** The Eb/N0 that one code of a family needs, with its interval. */
export interface SweepPoint {
  /** The parameter that the family varies. */
  x: number;
  /** In dB. */
  ebn0: number;
  /** The lower end of its error bar. */
  low: number;
  /** The upper end. */
  high: number;
  /** Points of one group share colour, marker and legend entry. */
  group?: string;
}

export const SWEEP = {
  ...FIGURE,
  xLabel: option.of<string>('text').otherwise('the last mark g₆').about('what the codes differ in'),
  fer: option
    .number('the frame error rate', 'between 0 and 1', (x) => x > 0 && x < 1)
    .orText()
    .default(1e-3)
    .about('the frame error rate that the thresholds refer to'),
};

/** The options of `sweepFigure`. */
export interface SweepOptions extends Given<typeof SWEEP> {}

/** Thresholds across a family of codes, such as the rulers {0, 1, 8, 12, 14, g₆}. */
export function sweepFigure(given: readonly SweepPoint[], options?: SweepOptions): Figure {
  const { options: read, warnings } = readOptions('sweepFigure', options, SWEEP);
  const { title, fer } = read;
  const points = listOf(given, 'sweepFigure takes a list of points { x, ebn0, low, high }');
  if (points.length === 0) refuse('there is no point to draw');
  const broken = points.findIndex(
    (point) => ![point?.x, point?.ebn0, point?.low, point?.high].every(Number.isFinite),
  );
  if (broken >= 0)
    refuse(`point ${broken} needs finite numbers x, ebn0, low and high, but is ${describe(points[broken])}`);
  const xLabel = read.xLabel ? plain(read.xLabel) : `Last mark g${subscript('6')}`;
  const yLabel = `${EBN0_LABEL} at FER ${powerOfTen(fer)}`;

  const groups = [...new Set(points.map(({ group }) => group))].map((name, i) => ({
    ...seriesStyle(i),
    label: plain(name ?? 'Others'),
    members: points.filter(({ group }) => group === name),
  }));
  const legend = points.some(({ group }) => group !== undefined) ? groups : [];
  const svg = renderSvg({
    title,
    width: 680,
    height: 320,
    margins: AXIS_MARGINS,
    legend,
    x: {
      domain: padded(
        points.map(({ x }) => x),
        0.025,
      ),
    },
    y: {
      domain: padded(
        points.flatMap(({ low, high }) => [low, high]),
        0.05,
      ),
    },
    marks: [
      framedAxes({ label: xLabel, ticks: 12 }, { label: yLabel, ticks: 7 }),
      groups.map(({ members, color, symbol }) => [
        errorBars(members, color, 2),
        Plot.dot(members, { x: 'x', y: 'ebn0', symbol, r: 3.2, fill: color }),
      ]),
    ],
  });

  const data = groups.map(({ members, label, color, plotlySymbol }) => ({
    type: 'scatter',
    mode: 'markers',
    name: plotlyText(label),
    showlegend: legend.length > 0,
    x: members.map(({ x }) => x),
    y: members.map(({ ebn0 }) => Number(ebn0.toFixed(3))),
    text: members.map(({ low, high }) => `${low.toFixed(2)} to ${high.toFixed(2)} dB`),
    hovertemplate: 'at %{x}: %{y:.2f} dB<br>%{text}<extra></extra>',
    marker: { color, size: 7, symbol: plotlySymbol },
    error_y: { ...plotlyErrorBars(members.map(({ ebn0, low, high }) => [ebn0, low, high])), color },
  }));
  const records = points.map(({ x, ebn0, low, high, group }) => ({ x, ebn0, low, high, group }));
  const layout = plotlyLayout(title, xLabel, yLabel, legend.length);
  return warnings.on({ title, svg, plotly: { data, layout }, records });
}
