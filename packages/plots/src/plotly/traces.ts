/** A plotly.js figure as lines, markers, bars and notes on one pair of axes, for the formats that lack plotly.js. */
import { refuse, type PlotlyData } from '../figure.js';
import type { MarkerName } from '../markers.js';
import { seriesStyle, type DASHES } from '../style.js';
import { readAxis, textOf, type AxisReader, type TraceAxis } from './axis.js';
import { dashOf, placesOfNotes, readNotes, type Annotation, type Shape } from './notes.js';
import { shownIn, Unsupported, unsupportedAttributes, type Attributes } from './support.js';

export interface TracePoint {
  x: number;
  y: number;
  low: number;
  high: number;
  /** The line does not join it to the point before. */
  followsGap: boolean;
}

export interface Trace {
  name: string;
  inLegend: boolean;
  color: string;
  /** Without it there is no line. */
  dash?: keyof typeof DASHES;
  marker?: { shape: MarkerName; open: boolean; size: number };
  barWidth?: number;
  points: TracePoint[];
}

export interface Traces {
  title: string;
  /** That of the whole figure in pixels, if it asks for one. */
  width?: number;
  x: TraceAxis;
  y: TraceAxis;
  traces: Trace[];
  shapes: Shape[];
  annotations: Annotation[];
}

const xValuesOf = (trace: Attributes): unknown[] => trace.x ?? [...trace.y.keys()];

function pointsOf(trace: Attributes, x: AxisReader, y: AxisReader, shift: number): TracePoint[] {
  const {
    array = [],
    arrayminus,
    symmetric = !arrayminus,
  } = trace.error_y?.visible === false ? {} : (trace.error_y ?? {});
  const across = xValuesOf(trace);
  const points: TracePoint[] = [];
  let followsGap = false;
  for (const [j, value] of trace.y.entries()) {
    const point = { x: x.placeOf(across[j]) + shift, y: y.placeOf(value) };
    if (Number.isFinite(point.x + point.y)) {
      const below = (symmetric ? array[j] : arrayminus?.[j]) ?? 0;
      points.push({ ...point, low: point.y - below, high: point.y + (array[j] ?? 0), followsGap });
      followsGap = false;
    } else followsGap = points.length > 0 && !trace.connectgaps;
  }
  return points;
}

/** The bars at one place share four fifths of the least distance between two places. */
function barWidthOf(bars: Attributes[], x: AxisReader): number {
  const places = [...new Set(bars.flatMap(xValuesOf).map(x.placeOf))]
    .filter(Number.isFinite)
    .sort((a, b) => a - b);
  const pitch = places.slice(1).reduce((least, next, i) => Math.min(least, next - places[i]), Infinity);
  return (0.8 * (pitch < Infinity ? pitch : 1)) / bars.length;
}

function read(figure: PlotlyData): Traces {
  const unsupported = unsupportedAttributes(figure);
  if (unsupported.length > 0)
    throw new Unsupported(
      unsupported.slice(0, 4).join(', ') +
        (unsupported.length > 4 ? ` and ${unsupported.length - 4} more` : ''),
    );
  const layout: Attributes = figure.layout;
  const data = shownIn(figure.data, 'data').map(({ item }) => item);
  const across = readAxis('x', layout.xaxis, data.flatMap(xValuesOf));
  const up = readAxis(
    'y',
    layout.yaxis,
    data.flatMap(({ y }) => y),
  );
  const bars = data.filter(({ type }) => type === 'bar');
  if (bars.length > 0 && across.log) throw new Unsupported('bars on a logarithmic x axis');
  const barWidth = barWidthOf(bars, across);

  const traces = data.map((trace, i): Trace => {
    const mode = trace.mode ?? (trace.y.length < 20 ? 'lines+markers' : 'lines');
    const { line, marker } = trace;
    const isBar = bars.includes(trace);
    const symbol = marker?.symbol ?? 'circle';
    const points = pointsOf(
      trace,
      across,
      up,
      isBar ? (bars.indexOf(trace) - (bars.length - 1) / 2) * barWidth : 0,
    );
    if (isBar && new Set(points.map(({ x }) => x)).size < points.length)
      throw new Unsupported('bars of one trace at the same x');
    return {
      name: textOf(trace.name ?? `trace ${i}`),
      inLegend:
        (layout.showlegend ?? (data.length > 1 || trace.showlegend === true)) && trace.showlegend !== false,
      color: [line?.color, marker?.color].find((color) => typeof color === 'string') ?? seriesStyle(i).color,
      dash: isBar || !mode.includes('lines') ? undefined : dashOf(line?.dash),
      marker:
        isBar || !mode.includes('markers')
          ? undefined
          : {
              shape: symbol.replace('-open', ''),
              open: symbol.includes('-open'),
              size: Number(marker?.size) || 8,
            },
      barWidth: isBar ? barWidth : undefined,
      points,
    };
  });

  const spans = traces.flatMap(({ points, barWidth = 0 }) => points.map((point) => ({ ...point, barWidth })));
  if (spans.length === 0) throw new Unsupported('a figure without points');
  const x = across.around([
    ...spans.flatMap((span) => [span.x - span.barWidth, span.x + span.barWidth]),
    ...placesOfNotes(layout, 'x', across),
  ]);
  const y = up.around([
    ...spans.flatMap(({ low, high, barWidth }) => (barWidth ? [0, low, high] : [low, high])),
    ...placesOfNotes(layout, 'y', up),
  ]);
  // On a logarithmic axis, an error bar that reaches 0 ends at the frame.
  for (const point of y.log ? traces.flatMap(({ points }) => points) : [])
    if (point.low <= 0) point.low = Math.min(point.y, ...y.domain);
  const width = Number.isFinite(layout.width) ? layout.width : undefined;
  return {
    title: textOf(layout.title),
    width,
    x,
    y,
    traces,
    ...readNotes(layout, { x: across, y: up }, { x, y }),
  };
}

/** The figure, or what in it needs plotly.js itself. */
export function readTraces(figure: PlotlyData): Traces | string {
  try {
    return read(figure);
  } catch (error) {
    if (error instanceof Unsupported) return error.message;
    throw error;
  }
}

/** The same, for a format that must refuse such a figure. */
export function requireTraces(figure: PlotlyData): Traces {
  const found = readTraces(figure);
  if (typeof found === 'string')
    refuse(`only plotly.js can draw ${found}. Change that, or save the figure as .html`);
  return found;
}
