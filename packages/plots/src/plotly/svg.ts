/** A plotly.js figure, drawn by Observable Plot. */
import * as Plot from '@observablehq/plot';
import { AXIS_MARGINS, errorBars, framedAxes, logTicks, type Axis } from '../axes.js';
import { outlineSymbol, symbolOf } from '../markers.js';
import { renderSvg, type LegendEntry } from '../render.js';
import { DASHES, textWidth } from '../style.js';
import { powerOfTen } from '../typography.js';
import type { TraceAxis } from './axis.js';
import type { Annotation, Shape } from './notes.js';
import type { Trace, TracePoint, Traces } from './traces.js';

const TEXT_ANCHORS = { left: 'start', center: 'middle', right: 'end' } as const;
/** An arrow begins this many pixels from the middle of its text. */
const ARROW_GAP = 9;

const SIZE = { width: 560, height: 380 };
const LEAST_WIDTH = 160;
const PIXELS_PER_TICK = 54;

function axisOf({ label, log, domain, ticks }: TraceAxis, pixels: number): Axis {
  const named = new Map(ticks);
  if (ticks) return { label, ticks: [...named.keys()], tickFormat: (place) => named.get(place)! };
  if (!log) return { label, ticks: Math.min(7, Math.floor(pixels / PIXELS_PER_TICK)) };
  return { label, ticks: logTicks(domain).powers, tickFormat: powerOfTen };
}

const keyOf = ({ name, color, dash, marker, barWidth }: Trace): LegendEntry => ({
  label: name,
  color,
  dash: dash && DASHES[dash],
  symbol: barWidth ? 'square' : marker && symbolOf(marker.shape),
  hollow: marker?.open,
});

function traceMarks(trace: Trace, { log, domain }: TraceAxis): Plot.Markish[] {
  const { points, color, barWidth } = trace;
  const { dash, symbol, hollow } = keyOf(trace);
  const xy = { x: 'x', y: 'y', stroke: color, clip: true };
  const ground = log ? Math.min(...domain) : 0;
  const edge = (side: number) => (point: TracePoint) => point.x + (side * barWidth!) / 2;
  const withGaps = points.flatMap((point) => (point.followsGap ? [{ x: NaN, y: NaN }, point] : [point]));
  const uncertain = points.filter(({ low, high }) => low < high);
  return [
    barWidth
      ? Plot.rect(points, { x1: edge(-1), x2: edge(1), y1: ground, y2: 'y', fill: color, clip: true })
      : symbol && Plot.dot(points, { ...xy, symbol, r: 3.2, fill: hollow ? 'white' : color }),
    dash === undefined ? null : Plot.line(withGaps, { ...xy, strokeDasharray: dash || undefined }),
    errorBars(uncertain, color, 3),
  ];
}

function shapeMark({ type, x, y, line, fill = 'none', opacity }: Shape): Plot.Markish {
  const options = {
    x1: x[0],
    x2: x[1],
    y1: y[0],
    y2: y[1],
    stroke: line?.color ?? 'none',
    strokeWidth: line?.width,
    strokeDasharray: (line && DASHES[line.dash]) || undefined,
    opacity,
    clip: true,
  };
  return type === 'line' ? Plot.link([0], options) : Plot.rect([0], { ...options, fill });
}

/** A line with a head, from near the text to the tip. */
function arrowOf([tipX, tipY]: [number, number], [textX, textY]: [number, number]): LegendEntry['symbol'] {
  const angle = Math.atan2(textY - tipY, textX - tipX);
  const fromTip = (length: number, turn = 0): [number, number] => [
    tipX + length * Math.cos(angle + turn),
    tipY + length * Math.sin(angle + turn),
  ];
  const length = Math.max(0, Math.hypot(textX - tipX, textY - tipY) - ARROW_GAP);
  return outlineSymbol(fromTip(length), fromTip(0), fromTip(6, 0.45), fromTip(0), fromTip(6, -0.45));
}

function annotationMarks({ text, color, x, y, tip, offset, xanchor, yanchor }: Annotation): Plot.Markish[] {
  const dx = offset[0] + { left: 3, center: 0, right: -3 }[xanchor];
  const dy = offset[1] + { top: 3, middle: 0, bottom: -3 }[yanchor];
  return [
    tip && Plot.dot([0], { x, y, stroke: color, strokeWidth: 1, symbol: arrowOf(tip, offset) }),
    Plot.text([text], { x, y, dx, dy, fill: color, textAnchor: TEXT_ANCHORS[xanchor], lineAnchor: yanchor }),
  ];
}

/** Room for the names on the y axis, and for annotations that reach beyond the frame. */
function marginsOf({ x, y, annotations }: Traces, width: number, height: number): typeof AXIS_MARGINS {
  const shareOf = ({ log, domain: [from, to] }: TraceAxis, place: number): number =>
    log ? Math.log(place / from) / Math.log(to / from) : (place - from) / (to - from);
  const margins = { ...AXIS_MARGINS };
  for (const [, text] of y.ticks ?? [])
    margins.left = Math.max(margins.left, Math.ceil(textWidth(text)) + 34);
  for (const note of annotations) {
    const size = textWidth(note.text);
    const start =
      width * shareOf(x, note.x) + note.offset[0] - { left: 0, center: size / 2, right: size }[note.xanchor];
    margins.left = Math.max(margins.left, Math.ceil(-start));
    margins.right = Math.max(margins.right, Math.ceil(start + size - width));
    margins.top = Math.max(margins.top, Math.ceil(16 - note.offset[1] - height * (1 - shareOf(y, note.y))));
  }
  return margins;
}

export function tracesToSvg(figure: Traces): string {
  const { title, x, y, traces, shapes, annotations } = figure;
  const margins = marginsOf(figure, SIZE.width, SIZE.height);
  const width = figure.width
    ? Math.max(LEAST_WIDTH, figure.width - margins.left - margins.right)
    : SIZE.width;
  const height = Math.min(SIZE.height, Math.round(1.15 * width));
  const scaleOf = ({ log, domain }: TraceAxis): Plot.ScaleOptions => ({
    type: log ? 'log' : 'linear',
    domain,
  });
  return renderSvg({
    title,
    width,
    height,
    maxWidth: figure.width && margins.left + width + margins.right,
    margins,
    x: scaleOf(x),
    y: scaleOf(y),
    legend: traces.filter(({ inLegend }) => inLegend).map(keyOf),
    marks: [
      framedAxes(axisOf(x, width), axisOf(y, height), margins.left),
      shapes.filter(({ isBelow }) => isBelow).map(shapeMark),
      traces.map((trace) => traceMarks(trace, y)),
      shapes.filter(({ isBelow }) => !isBelow).map(shapeMark),
      annotations.map(annotationMarks),
    ],
  });
}
