import { readOptions, type Given } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { dataWidth, FITTED, listOf, refuse, type Figure } from './figure.js';
import { renderSvg } from './render.js';
import { FAINT, seriesStyle, textWidth } from './style.js';

const MARGINS = { top: 4, right: 30, bottom: 10, left: 30 };
const ROW = 20;
const SMALL = 11;
const MAX_MARKS_WITH_DIFFERENCES = 12;
const MAX_MARKS = 200;

/** Gives each interval, in order, the first row in which it touches no other. */
function stack(intervals: readonly [number, number][]): number[] {
  const rows: [number, number][][] = [];
  return intervals.map(([from, to]) => {
    let row = rows.findIndex((taken) => taken.every(([a, b]) => b <= from || to <= a));
    if (row < 0) row = rows.push([]) - 1;
    rows[row].push([from, to]);
    return row;
  });
}

interface Span {
  from: number;
  to: number;
  length: number;
  middle: number;
  y: number;
  repeated: boolean;
}

/** The distance between every two marks, the shortest on top. `halfWidth` is that of a label, in units of the ruler. */
function spansOf(
  marks: number[],
  halfWidth: (label: number, size: number) => number,
): { spans: Span[]; lastRow: number } {
  const pairs = marks.flatMap((to, j) =>
    marks.slice(0, j).map((from) => ({ from, to, length: to - from, middle: (from + to) / 2 })),
  );
  pairs.sort((a, b) => a.length - b.length);
  const spanRows = stack(
    pairs.map(({ from, to, length, middle }) => [
      Math.min(from, middle - halfWidth(length, SMALL)),
      Math.max(to, middle + halfWidth(length, SMALL)),
    ]),
  );
  const spans = pairs.map((pair, i) => ({
    ...pair,
    y: -1.2 - spanRows[i],
    repeated: pairs.some((other) => other !== pair && other.length === pair.length),
  }));
  return { spans, lastRow: Math.max(-1, ...spanRows) };
}

export const RULER = FITTED;

/** The options of `rulerFigure`. */
export interface RulerOptions extends Given<typeof RULER> {}

/** A ruler, above every distance that it measures if it has at most 12 marks. Repeated distances stand out. */
export function rulerFigure(given: readonly number[], options?: RulerOptions): Figure {
  const { options: read, warnings } = readOptions('rulerFigure', options, RULER);
  const { title } = read;
  const width = dataWidth(660, MARGINS, read.width);
  const ruler = listOf(given, 'rulerFigure takes a list of marks, such as [0, 1, 4, 6]');
  const marks = [...new Set(ruler)].sort((a, b) => a - b);
  if (
    marks.length < 2 ||
    marks.length > MAX_MARKS ||
    marks.length < ruler.length ||
    !marks.every(Number.isFinite)
  ) {
    refuse(`a ruler is drawn from 2 to ${MAX_MARKS} distinct marks, not {${ruler.slice(0, 20).join(', ')}}`);
  }
  const first = marks[0];
  const last = marks[marks.length - 1];
  const halfWidth = (label: number, size?: number): number =>
    ((textWidth(String(label), size) / 2 + 2) / width) * (last - first);

  const labelRows = stack(marks.map((mark) => [mark - halfWidth(mark), mark + halfWidth(mark)]));
  const { spans, lastRow } = spansOf(marks.length > MAX_MARKS_WITH_DIFFERENCES ? [] : marks, halfWidth);
  const kinds = [
    {
      label: 'A distance that occurs once',
      color: seriesStyle(0).color,
      dash: '',
      members: spans.filter(({ repeated }) => !repeated),
    },
    {
      label: 'A distance that repeats',
      color: seriesStyle(1).color,
      dash: '4 2',
      members: spans.filter(({ repeated }) => repeated),
    },
  ].filter(({ members }) => members.length > 0);

  const top = 1.6 + Math.max(...labelRows) * 0.8;
  const bottom = -1.6 - lastRow;
  const labelHeight = (_: number, i: number): number => 1.1 + labelRows[i] * 0.8;
  const svg = renderSvg({
    title,
    width,
    maxWidth: read.width,
    height: (top - bottom) * ROW,
    margins: MARGINS,
    legend: kinds,
    x: { domain: [first, last] },
    y: { domain: [bottom, top] },
    marks: [
      Plot.ruleX(marks, { y1: 0, y2: bottom, stroke: FAINT, strokeOpacity: 0.5 }),
      Plot.ruleY([0], { strokeWidth: 2 }),
      Plot.ruleX(marks, { y1: 0, y2: 0.6, strokeWidth: 2 }),
      Plot.text(marks, { x: (mark) => mark, y: labelHeight, text: String }),
      kinds.map(({ members, color, dash }) => [
        Plot.ruleY(members, {
          y: 'y',
          x1: 'from',
          x2: 'to',
          stroke: color,
          strokeWidth: 2,
          strokeDasharray: dash || undefined,
          insetLeft: 1,
          insetRight: 1,
        }),
        Plot.text(members, {
          x: 'middle',
          y: 'y',
          text: ({ length }) => String(length),
          dy: -8,
          fontSize: SMALL,
          fill: color,
          stroke: 'white',
        }),
      ]),
    ],
  });
  return warnings.on({ title, svg });
}
