import { option, readOptions, type Given, type Warnings } from '@golomb-codes/core/internal';
import * as Plot from '@observablehq/plot';
import { framedAxes, logTicks, padded, plotlyLayout } from './axes.js';
import { lookOf, type Look } from './curve-style.js';
import {
  checkedCurves,
  cutAt,
  ratesOf,
  type CheckedCurve,
  type CountedPoint,
  type CurveInput,
  type CurvePoint,
  type LevelAxis,
  type Rate,
} from './curves.js';
import {
  isInView,
  isWithin,
  keyOf,
  KEYS,
  plotlyKey,
  plotlyTraces,
  svgMarks,
  type Drawn,
  type Window,
} from './error-rate-marks.js';
import { refuse, type Figure } from './figure.js';
import { PRINT, Sheet } from './print.js';
import { renderSvg } from './render.js';
import { EBN0_LABEL, ESN0_LABEL, powerOfTen, unmarked } from './typography.js';

export const ERROR_RATES = {
  ...PRINT,
  axis: option
    .oneOf<LevelAxis>('the axis', ['ebn0', 'esn0'])
    .default('ebn0')
    .about('whether levels in dB are Eb/N0 or Es/N0'),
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

const LOOKS: Record<CheckedCurve['style'], Partial<Look>> = {
  solid: { dash: 'solid' },
  dashed: { dash: 'dash', isOpen: true },
  markers: { isOpen: true },
  estimate: { dash: 'dashdot', isOpen: true },
  bound: { dash: 'dot', isOpen: true, marker: undefined },
};

/** The axes of a figure without points. */
const EMPTY = { levels: [0, 1], rates: [1e-4, 1] as [number, number] };

/** An estimate whose interval spans more than this factor rests on a few failures, and the line passes it by. */
const VAGUE = 5;

function prepare(curve: CheckedCurve, rates: Rate[], label: string, isSecond: boolean): Drawn {
  const style = isSecond && curve.style === 'solid' ? 'dashed' : curve.style;
  return {
    label,
    ...lookOf(curve.label, curve.series, LOOKS[style], curve),
    ...(isSecond && { isOpen: true }),
    isBound: style === 'bound',
    measured: rates
      .filter(({ y }) => y > 0)
      .map((rate) => ({ ...rate, offLine: style === 'estimate' && rate.high > VAGUE * rate.low })),
    upperBounds: rates
      .filter(({ y, high }) => y === 0 && high > 0)
      .map((rate) => ({ ...rate, y: rate.high })),
  };
}

/** The powers of ten that enclose the curves between two levels, with room for the arrow of an upper bound. */
function decades(curves: readonly Drawn[], levels = [-Infinity, Infinity]): [number, number] {
  const inView = ({ x }: Rate): boolean => isWithin(x, levels);
  const valuesOf = ({ measured, upperBounds }: Drawn): number[] => [
    ...measured.filter(inView).flatMap(({ y, low, high }) => [low || y / 3, high]),
    ...upperBounds.filter(inView).flatMap(({ y }) => [y, y / 1.8]),
  ];
  const marked = curves.filter(({ isBound }) => !isBound).flatMap(valuesOf);
  const values = marked.length > 0 ? marked : curves.flatMap(valuesOf);
  if (values.length === 0) return EMPTY.rates;
  const [least, most] = padded(values.map(Math.log10), 0);
  return [Number(`1e${Math.min(Math.ceil(most) - 1, Math.floor(least))}`), Number(`1e${Math.ceil(most)}`)];
}

const ratesIn = ({ measured, upperBounds }: Drawn): Rate[] => [...measured, ...upperBounds];

/** A legend must not name a curve that nobody can find. */
function warnOfHidden(curves: readonly Drawn[], window: Window, warnings: Warnings): void {
  for (const curve of curves.filter(({ isBound }) => !isBound)) {
    const rates = ratesIn(curve);
    if (rates.length > 0 && !rates.some((rate) => isInView(rate, window)))
      warnings.add(`no point of ${unmarked(curve.label)} lies within the ranges`);
  }
}

const RECORDED = [
  'ebn0',
  'esn0',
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

/** Error rates on a logarithmic axis against Eb/N0, Es/N0 or a probability, with their intervals. No points give empty axes. */
export function errorRateFigure(
  curves: CurveInput | readonly CurveInput[] | readonly (CurvePoint | CountedPoint)[],
  options?: ErrorRateOptions,
): Figure {
  const { options: read, warnings } = readOptions('errorRateFigure', options, ERROR_RATES);
  const { ber, fer, axis, xRange, yRange } = read;
  if (yRange && yRange[0] < 1e-300)
    refuse(`a range of error rates must lie above 0, and not begin at ${yRange[0]}`);
  const sheet = new Sheet(read, { width: 560, height: 380 }, warnings);
  const checked = checkedCurves(curves, warnings, axis);
  const inDecibels = new Set(
    checked.flatMap(({ points }) => points.map(({ ebn0, esn0 }) => (ebn0 ?? esn0) !== undefined)),
  );
  if (inDecibels.size > 1) refuse('points over Eb/N0 and points over a probability cannot share an axis');
  const kinds = !ber ? (['fer'] as const) : fer ? (['fer', 'ber'] as const) : (['ber'] as const);
  const level = inDecibels.has(false) ? 'Channel probability' : { ebn0: EBN0_LABEL, esn0: ESN0_LABEL }[axis];
  const xLabel = read.xLabel ? sheet.text(read.xLabel) : level;
  const yLabel = sheet.text(
    read.yLabel ?? (!ber ? 'Frame error rate' : fer ? 'Error rate' : 'Bit error rate'),
  );

  const whole = checked.flatMap((curve) => {
    const present = kinds.filter((kind) => curve.points.some((point) => point[kind] !== undefined));
    if (present.length === 0 && curve.points.length > 0) {
      refuse(
        `the curve ${curve.label} has no ${ber ? 'bit' : 'frame'} error rates, in a field named ${kinds[0]}`,
      );
    }
    return (present.length > 0 ? present : [kinds[0]]).map((kind) => {
      const label = sheet.text(kinds.length > 1 ? `${curve.label}, ${kind.toUpperCase()}` : curve.label);
      return prepare(curve, ratesOf(curve, kind, axis), label, kind !== kinds[0]);
    });
  });
  const [least, most] = yRange ?? decades(whole, xRange);
  const drawn = whole.map((curve): Drawn => ({
    ...curve,
    measured: curve.isBound
      ? cutAt(curve.measured, least, most)
      : curve.measured.map((rate) => ({ ...rate, low: rate.low || Math.min(least, rate.y) })),
  }));
  const { step, powers, minor } = logTicks([least, most]);
  const rates = drawn.flatMap(ratesIn);
  const levels = xRange ?? padded(rates.length > 0 ? rates.map(({ x }) => x) : EMPTY.levels, 0.04);
  const window: Window | undefined = (xRange ?? yRange) && { x: levels, y: [least, most] };
  if (window) warnOfHidden(drawn, window, warnings);
  const shows = (rate: Rate): boolean => isInView(rate, window);
  const keys = [
    ...(drawn.some(({ upperBounds }) => upperBounds.some(shows)) ? [KEYS.upperBound] : []),
    ...(rates.some((rate) => rate.lowerEstimate && shows(rate)) ? [KEYS.lowerEstimate] : []),
  ];

  const svg = renderSvg({
    ...sheet.canvas(),
    x: { domain: levels },
    y: { type: 'log', domain: [least, most] },
    legend: [...drawn.map(keyOf), ...keys],
    marks: [
      Plot.gridY(minor, { strokeOpacity: 0.05 }),
      framedAxes(
        { label: xLabel, ticks: Math.ceil(sheet.width / 80) },
        { label: yLabel, ticks: powers, tickFormat: powerOfTen },
      ),
      drawn.map((curve) => svgMarks(curve, window)),
    ],
  });
  const range = [least, most].map((end) => Number(Math.log10(end).toFixed(14)));
  const yaxis = { type: 'log', exponentformat: 'power', dtick: step, range };
  const layout = sheet.layout(plotlyLayout(sheet.title, xLabel, yLabel, drawn.length + keys.length, yaxis));
  const data = [...drawn.flatMap(plotlyTraces), ...keys.map(plotlyKey)];
  return warnings.on({
    title: unmarked(sheet.title),
    svg,
    plotly: { data, layout },
    records: recordsOf(checked),
    ...sheet.print(),
  });
}
