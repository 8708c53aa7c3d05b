import { describe, readOptions } from '@golomb-codes/core/internal';
import { FIGURE, refuse, type Figure, type FigureOptions } from './figure.js';
import { plotlyFigure } from './plotly/figure.js';
import { plotlyLayout } from './axes.js';
import { seriesStyle } from './style.js';

/** The mutual information of the messages in both directions, as `exitChart` of the analysis package gives it. */
export type ExitData = Record<
  'bits' | 'checks' | 'trajectory',
  readonly { toBits: number; toChecks: number }[]
>;

const LINES = [
  { key: 'bits', name: 'What the bits answer', series: 0, dash: 'solid', width: 2 },
  { key: 'checks', name: 'What the checks answer', series: 1, dash: 'dash', width: 2 },
  { key: 'trajectory', name: 'The iterations', series: 6, dash: 'solid', width: 1 },
] as const;

/** An EXIT chart. Decoding succeeds if the staircase of the iterations climbs between the two curves to the top. */
export function exitFigure(chart: ExitData, options?: FigureOptions): Figure {
  const { options: read, warnings } = readOptions('exitFigure', options, FIGURE);
  const { title } = read;
  if (!LINES.every(({ key }) => Array.isArray(chart?.[key])))
    refuse(`exitFigure takes what exitChart(code, ebn0) gives, not ${describe(chart)}`);
  const data = LINES.map(({ key, name, series, dash, width }) => ({
    type: 'scatter',
    mode: 'lines',
    name,
    x: chart[key].map(({ toBits }) => toBits),
    y: chart[key].map(({ toChecks }) => toChecks),
    line: { color: seriesStyle(series).color, dash, width },
  }));
  const [xLabel, yLabel] = ['checks to bits', 'bits to checks'].map((way) => `Mutual information, ${way}`);
  const layout = plotlyLayout(title, xLabel, yLabel, LINES.length, { range: [0, 1] });
  const xaxis = { ...Object(layout.xaxis), range: [0, 1] };
  return warnings.on(plotlyFigure({ data, layout: { ...layout, xaxis } }));
}
