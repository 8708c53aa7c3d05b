/** One curve of an error-rate figure, as marks of Observable Plot and as traces of plotly.js. */
import * as Plot from '@observablehq/plot';
import { errorBars, plotlyErrorBars } from './axes.js';
import { plotlySymbolOf, type Look } from './curve-style.js';
import type { Rate } from './curves.js';
import { outlineSymbol, symbolOf } from './markers.js';
import type { LegendEntry } from './render.js';
import { DASHES, INK } from './style.js';
import { plotlyText } from './typography.js';

export interface Drawn extends Look {
  label: string;
  /** A computed curve, which has no intervals and does not stretch the axes. */
  isBound: boolean;
  measured: (Rate & { offLine?: boolean })[];
  upperBounds: Rate[];
}

/** The ends of the axes, where the user has set any. */
export interface Window {
  x: [number, number];
  y: [number, number];
}

export const isWithin = (value: number, [low, high]: readonly number[]): boolean =>
  value >= low && value <= high;

export const isInView = ({ x, y }: Rate, window?: Window): boolean =>
  !window || (isWithin(x, window.x) && isWithin(y, window.y));

const DOWN_ARROW = outlineSymbol([-5, 0], [5, 0], [0, 0], [0, 11], [-3, 6], [0, 11], [3, 6]);
const UP_ARROW = outlineSymbol([0, -3], [0, -16], [-4, -10], [0, -16], [4, -10]);
export const KEYS = {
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

export const keyOf = ({ label, color, marker, isOpen, dash }: Look & { label: string }): LegendEntry => ({
  label,
  color,
  symbol: marker && symbolOf(marker),
  hollow: isOpen,
  dash: dash && DASHES[dash],
});

export function svgMarks(curve: Drawn, window?: Window): Plot.Markish[] {
  const { color, symbol, hollow, dash } = keyOf(curve);
  const [least, most] = window?.y ?? [0, Infinity];
  const inView = (rate: Rate): boolean => isInView(rate, window);
  const measured = curve.measured.filter(inView);
  const xy = { x: 'x', y: 'y', stroke: color };
  const marker =
    dash === undefined && hollow ? { r: 5.4, fill: 'none' } : { r: 3.2, fill: hollow ? 'white' : color };
  const lower = measured.filter(({ lowerEstimate }) => lowerEstimate);
  const uncertain = measured
    .filter(({ low, high }) => low < high)
    .map((rate) => ({ ...rate, low: Math.max(rate.low, least), high: Math.min(rate.high, most) }));
  return [
    dash === undefined
      ? null
      : Plot.line(
          curve.measured.filter(({ offLine }) => !offLine),
          { ...xy, strokeWidth: 1.5, strokeDasharray: dash || undefined, clip: window && true },
        ),
    errorBars(uncertain, color, 3),
    lower.length > 0 ? Plot.dot(lower, { ...xy, symbol: UP_ARROW }) : null,
    symbol && Plot.dot(measured, { ...xy, symbol, strokeWidth: 1.2, ...marker }),
    Plot.dot(curve.upperBounds.filter(inView), { ...xy, symbol: DOWN_ARROW }),
  ];
}

export function plotlyTraces(curve: Drawn, index: number): Record<string, unknown>[] {
  const { label, measured, upperBounds, color, marker, isOpen, dash, isBound } = curve;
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
    line: { color, width: 1.5, dash: dash ?? 'solid' },
    marker: { color, size: !dash && isOpen ? 13 : 8, symbol: plotlySymbolOf(curve) },
    ...(!isBound && { error_y: plotlyErrorBars(points.map(({ y, low, high }) => [y, low, high])) }),
  });
  const [joined, apart] = [false, true].map((off) =>
    measured.filter(({ offLine = false }) => offLine === off),
  );
  return [
    series(joined, !marker ? 'lines' : dash ? 'lines+markers' : 'markers'),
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
export function plotlyKey(key: LegendEntry): Record<string, unknown> {
  const symbol = key === KEYS.upperBound ? 'triangle-down-open' : 'triangle-up-open';
  const marker = { color: INK, size: 12, symbol };
  return { type: 'scatter', mode: 'markers', name: key.label, x: [null], y: [null], marker };
}
