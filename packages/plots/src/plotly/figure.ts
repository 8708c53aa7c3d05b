import { describe } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { listOf, refuse, type Figure, type PlotlyData } from '../figure.js';
import { renderSvg } from '../render.js';
import { plain, unmarked } from '../typography.js';
import { tracesToSvg } from './svg.js';
import { readTraces } from './traces.js';

/** One row for each point, if the traces are plain lists of them. */
function recordsOf({ data }: PlotlyData): Figure['records'] {
  const isList = ({ type = 'scatter', x = [], y, x0, dx }: Record<string, unknown>): boolean =>
    ['scatter', 'scattergl', 'bar'].includes(String(type)) &&
    Array.isArray(x) &&
    Array.isArray(y) &&
    (x0 ?? dx) === undefined;
  if (data.length === 0 || !data.every(isList)) return undefined;
  return data.flatMap(({ name, x, y }, i) =>
    (y as number[]).map((value, j) => ({
      trace: String(name ?? `trace ${i}`),
      x: x ? (x as number[])[j] : j,
      y: value,
    })),
  );
}

/**
 * A plotly.js figure of your own. Lines, markers and bars on one pair of axes, with their shapes and annotations, also
 * get a static form, for SVG, PDF and pgfplots. For anything else those formats are refused, and the attribute is named.
 */
export function plotlyFigure(figure: { data: readonly object[]; layout?: object }): Figure {
  const data = listOf(
    figure?.data ?? figure,
    "plotlyFigure takes { data, layout }, where data is plotly's list of traces",
  );
  if (!figure.data) refuse(`plotlyFigure takes { data, layout }, not ${describe(figure)}`);
  const stray = data.findIndex((trace) => typeof trace !== 'object' || trace === null);
  if (stray >= 0) refuse(`a trace is an object such as { x, y }, not ${describe(data[stray])}`);
  const plotly: PlotlyData = JSON.parse(
    JSON.stringify({ data, layout: figure.layout ?? {} }, (_, value) =>
      ArrayBuffer.isView(value) ? listOf(value as Uint8Array, '') : value,
    ),
  );
  const read = readTraces(plotly);
  const records = recordsOf(plotly);
  if (typeof read !== 'string')
    return { title: unmarked(read.title), svg: tracesToSvg(read), plotly, records };
  const text = `Run the cell in JupyterLab to see this figure. Only plotly.js can draw ${plain(read)}.`;
  const marks = [Plot.text([text], { frameAnchor: 'middle', lineWidth: 36 })];
  const margins = { top: 0, right: 0, bottom: 0, left: 0 };
  const svg = renderSvg({ title: '', width: 560, height: 80, margins, marks });
  return { title: '', svg, plotly, ...(records && { records }), interactiveOnly: true };
}
