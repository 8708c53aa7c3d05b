import {
  describe,
  option,
  readOptions,
  type Given,
  type Settled,
  type Warnings,
} from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { errorBars, framedAxes, padded, plotlyErrorBars, plotlyLayout } from './axes.js';
import { lookOf, plotlySymbolOf, type CurveStyle, type Look } from './curve-style.js';
import { isWithin, keyOf } from './error-rate-marks.js';
import { listOf, refuse, type Figure } from './figure.js';
import { PRINT, Sheet } from './print.js';
import { renderSvg } from './render.js';
import { EBN0_LABEL, plotlyText, powerOfTen, subscript, unmarked } from './typography.js';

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
  ...PRINT,
  xLabel: option.of<string>('text').otherwise('the last mark g₆').about('what the codes differ in'),
  yLabel: option.of<string>('text').otherwise('Eb/N0 at the error rate').about('names the threshold'),
  styles: option
    .of<readonly CurveStyle[]>('value')
    .about('the colour, marker and dash of each entry of the legend, in order'),
  fer: option
    .number('the frame error rate', 'between 0 and 1', (x) => x > 0 && x < 1)
    .orText()
    .default(1e-3)
    .about('the frame error rate that the thresholds refer to'),
};

/** The options of `sweepFigure`. */
export interface SweepOptions extends Given<typeof SWEEP> {}

/** A level that the points are to be held against, such as the threshold of a baseline. */
export interface Reference {
  label: string;
  ebn0: number;
}

const REFERENCE_DASHES = ['dash', 'dashdot', 'longdash', 'dot'] as const;
export const MAX_REFERENCES = REFERENCE_DASHES.length;
const PIXELS_PER_TICK = 56;

interface Group extends Look {
  label: string;
  members: SweepPoint[];
}

function svgMarks(group: Group, x: readonly number[], y: readonly number[]): Plot.Markish[] {
  const { color, symbol, hollow, dash } = keyOf(group);
  const shown = group.members
    .filter((point) => isWithin(point.x, x) && isWithin(point.ebn0, y))
    .map((point) => ({ ...point, low: Math.max(point.low, y[0]), high: Math.min(point.high, y[1]) }));
  const place = { x: 'x', y: 'ebn0' };
  return [
    dash === undefined
      ? null
      : Plot.line(group.members, { ...place, stroke: color, strokeDasharray: dash || undefined, clip: true }),
    errorBars(
      shown.filter(({ low, high }) => low < high),
      color,
      2,
    ),
    symbol &&
      Plot.dot(shown, {
        ...place,
        symbol,
        r: 3.2,
        ...(hollow ? { stroke: color, fill: 'white' } : { fill: color }),
      }),
  ];
}

function plotlyTrace(group: Group, showlegend: boolean): Record<string, unknown> {
  const { members, label, color, marker, dash } = group;
  return {
    type: 'scatter',
    mode: [dash && 'lines', marker && 'markers'].filter(Boolean).join('+'),
    name: plotlyText(label),
    showlegend,
    x: members.map(({ x }) => x),
    y: members.map(({ ebn0 }) => Number(ebn0.toFixed(3))),
    text: members.map(({ low, high }) => `${low.toFixed(2)} to ${high.toFixed(2)} dB`),
    hovertemplate: 'at %{x}: %{y:.2f} dB<br>%{text}<extra></extra>',
    ...(dash && { line: { color, width: 1.5, dash } }),
    marker: { color, size: 7, symbol: plotlySymbolOf(group) },
    error_y: { ...plotlyErrorBars(members.map(({ ebn0, low, high }) => [ebn0, low, high])), color },
  };
}

/** `ticks` are the places of x that are named, where only some have a meaning. */
export function drawSweep(
  points: readonly SweepPoint[],
  options: Settled<typeof SWEEP>,
  warnings: Warnings,
  { references = [], ticks }: { references?: readonly Reference[]; ticks?: number[] } = {},
): Figure {
  const { fer, xRange, yRange, styles = [] } = options;
  const sheet = new Sheet(options, { width: 680, height: 320 }, warnings);
  const xLabel = options.xLabel ? sheet.text(options.xLabel) : `Last mark g${subscript('6')}`;
  const yLabel = options.yLabel ? sheet.text(options.yLabel) : `${EBN0_LABEL} at FER ${powerOfTen(fer)}`;
  const places = points.map(({ x }) => x);
  const x = xRange ?? (ticks ? [ticks[0] - 0.5, ticks[ticks.length - 1] + 0.5] : padded(places, 0.025));
  const levels = [...points.flatMap(({ low, high }) => [low, high]), ...references.map(({ ebn0 }) => ebn0)];
  const y = yRange ?? padded(levels, 0.05);
  const hidden = points.filter((point) => !isWithin(point.x, x) || !isWithin(point.ebn0, y)).length;
  if (hidden > 0) warnings.add(`${hidden} of the ${points.length} points lie outside the ranges`);

  const names = [...new Set(points.map(({ group }) => group))];
  if (listOf(styles, 'the styles are a list').length > names.length + references.length)
    refuse(`there are ${styles.length} styles for ${names.length + references.length} entries of the legend`);
  const groupOf = (label: string, i: number, usual: Partial<Look>, members: SweepPoint[]): Group => ({
    ...lookOf(label, i, usual, styles[i]),
    label: sheet.text(label),
    members: members.toSorted((a, b) => a.x - b.x),
  });
  const groups = [
    ...names.map((name, i) =>
      groupOf(
        name ?? 'Others',
        i,
        {},
        points.filter(({ group }) => group === name),
      ),
    ),
    ...references.map(({ label, ebn0 }, i) =>
      groupOf(
        label,
        names.length + i,
        { marker: undefined, dash: REFERENCE_DASHES[i] },
        x.map((end) => ({ x: end, ebn0, low: ebn0, high: ebn0 })),
      ),
    ),
  ];
  const legend = groups.length > 1 || names[0] !== undefined ? groups : [];
  const svg = renderSvg({
    ...sheet.canvas(),
    legend: legend.map(keyOf),
    x: { domain: x },
    y: { domain: y },
    marks: [
      framedAxes(
        {
          label: xLabel,
          ticks: ticks ?? Math.round(sheet.width / PIXELS_PER_TICK),
          tickFormat: ticks && String,
        },
        { label: yLabel, ticks: Math.min(7, Math.ceil(sheet.height / 40)) },
      ),
      groups.map((group) => svgMarks(group, x, y)),
    ],
  });

  const layout = sheet.layout(
    plotlyLayout(sheet.title, xLabel, yLabel, legend.length, yRange && { range: yRange }),
  );
  if (ticks || references.length > 0)
    layout.xaxis = { ...(layout.xaxis as object), range: x, ...(ticks && { tickvals: ticks }) };
  const data = groups.map((group) => plotlyTrace(group, legend.length > 0));
  const records = [
    ...points.map(({ x, ebn0, low, high, group }) => ({ x, ebn0, low, high, group })),
    ...references.map(({ label, ebn0 }) => ({ ebn0, group: label })),
  ];
  return warnings.on({
    title: unmarked(sheet.title),
    svg,
    plotly: { data, layout },
    records,
    ...sheet.print(),
  });
}

/** Thresholds across a family of codes, such as the rulers {0, 1, 8, 12, 14, g₆}. */
export function sweepFigure(given: readonly SweepPoint[], options?: SweepOptions): Figure {
  const { options: read, warnings } = readOptions('sweepFigure', options, SWEEP);
  const points = listOf(given, 'sweepFigure takes a list of points { x, ebn0, low, high }');
  if (points.length === 0) refuse('there is no point to draw');
  const broken = points.findIndex(
    (point) => ![point?.x, point?.ebn0, point?.low, point?.high].every(Number.isFinite),
  );
  if (broken >= 0)
    refuse(`point ${broken} needs finite numbers x, ebn0, low and high, but is ${describe(points[broken])}`);
  return drawSweep(points, read, warnings);
}
