import * as Plot from '@observablehq/plot';
import { dashSymbol } from './markers.js';
import { FONT, FONT_SIZE, INK } from './style.js';
import { plainWithScripts, plotlyText } from './typography.js';

/** The room that `framedAxes` needs. */
export const AXIS_MARGINS = { top: 12, right: 22, bottom: 50, left: 70 };

export interface Axis {
  label: string;
  ticks?: number[] | number;
  tickFormat?: (value: number) => string;
}

/** A frame with a light grid, ticks, and a centred label on each axis. */
export function framedAxes(x: Axis, y: Axis, left = AXIS_MARGINS.left): Plot.Markish[] {
  const shared = { labelAnchor: 'center', labelArrow: 'none', tickSize: 5 } as const;
  return [
    Plot.gridX({ ticks: x.ticks, strokeOpacity: 0.14 }),
    Plot.gridY({ ticks: y.ticks, strokeOpacity: 0.14 }),
    Plot.axisX({ ...shared, ...x, labelOffset: 42 }),
    Plot.axisY({ ...shared, ...y, labelOffset: left - 8 }),
    Plot.frame(),
  ];
}

/** The interval from the least to the greatest value, widened by a share of its length at both ends. */
export function padded(values: readonly number[], share: number): [number, number] {
  const low = values.reduce((a, b) => Math.min(a, b));
  const high = values.reduce((a, b) => Math.max(a, b));
  const room = high > low || share === 0 ? (high - low) * share : Math.abs(low) * 0.1 || 0.5;
  return [low - room, high + room];
}

/** The ticks of a logarithmic axis between two powers of ten: at most 13 powers, and their multiples if there is room. */
export function decadeTicks(
  bottom: number,
  top: number,
): { step: number; powers: number[]; minor: number[] } {
  const step = Math.ceil((top - bottom) / 12) || 1;
  const powers = Array.from({ length: Math.floor((top - bottom) / step) + 1 }, (_, i) =>
    Number(`1e${top - i * step}`),
  );
  const multiples = (power: number): number[] => [2, 3, 4, 5, 6, 7, 8, 9].map((m) => m * power);
  return { step, powers, minor: top - bottom > 8 ? [] : powers.slice(1).flatMap(multiples) };
}

/** The same between any two values. Less than two powers of ten get their multiples as ticks. */
export function logTicks([from, to]: readonly number[]): ReturnType<typeof decadeTicks> {
  const least = Math.min(from, to);
  const most = Math.max(from, to);
  const all = decadeTicks(Math.floor(Math.log10(least) + 1e-9), Math.ceil(Math.log10(most) - 1e-9));
  const [powers, minor] = [all.powers, all.minor].map((ticks) =>
    ticks.filter((tick) => tick > 0.999 * least && tick < 1.001 * most),
  );
  return { step: all.step, powers: powers.length > 1 ? powers : [...powers, ...minor], minor };
}

/** The plotly.js layout that matches the SVG figures. */
export function plotlyLayout(
  title: string,
  xLabel: string,
  yLabel: string,
  entries: number,
  yaxis: object = {},
): Record<string, unknown> {
  const axis = (label: string): object => ({
    title: { text: plotlyText(label), standoff: 12 },
    automargin: true,
    showline: true,
    mirror: true,
    linecolor: INK,
    ticks: 'outside',
    gridcolor: '#e2e2e2',
    zeroline: false,
  });
  return {
    title: { text: plotlyText(plainWithScripts(title)), x: 0.02, font: { size: 15 } },
    font: { family: FONT, size: FONT_SIZE, color: INK },
    paper_bgcolor: 'white',
    plot_bgcolor: 'white',
    hovermode: 'closest',
    showlegend: true,
    height: 500 + 20 * entries,
    margin: { t: 50, r: 24, l: 72, b: 80 + 20 * entries },
    legend: { x: 0, y: -0.17, yanchor: 'top', tracegroupgap: 0 },
    xaxis: axis(xLabel),
    yaxis: { ...axis(yLabel), ...yaxis },
  };
}

/** Asymmetric error bars for a plotly.js trace, from [value, low, high] triples. */
export function plotlyErrorBars(intervals: readonly (readonly number[])[]): object {
  const rounded = (x: number): number => Number(x.toPrecision(4));
  return {
    type: 'data',
    symmetric: false,
    thickness: 1,
    width: 3,
    array: intervals.map(([value, , high]) => rounded(high - value)),
    arrayminus: intervals.map(([value, low]) => rounded(value - low)),
  };
}

/** Vertical error bars with caps. */
export function errorBars(
  bars: readonly { x: number; low: number; high: number }[],
  stroke: string,
  cap: number,
): Plot.Markish[] {
  return [
    Plot.ruleX(bars, { x: 'x', y1: 'low', y2: 'high', stroke }),
    cap > 0
      ? ['low', 'high'].map((y) =>
          Plot.dot(bars, { x: 'x', y, symbol: dashSymbol(cap), stroke, strokeWidth: 1 }),
        )
      : null,
  ];
}
