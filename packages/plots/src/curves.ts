/** Error-rate curves as callers give them, and their checks. */
import {
  describe,
  esn0OverEbn0,
  namedOptions,
  requireChoice,
  requireInteger,
  typedElsewhere,
  type Warnings,
} from '@golomb-codes/core/internal';
import { clopperPearson } from '@golomb-codes/core/statistics/internal';
import type { CurveStyle } from './curve-style.js';
import { listOf, refuse } from './figure.js';

/** A point of a simulation result fits. One with a rate of 0 is drawn as an upper bound at `ferHigh`. */
export interface CurvePoint {
  /** In dB. A point has either this or a `probability`. */
  ebn0?: number;
  /** Es/N0 in dB, for that axis. Default: what `ebn0` and the curve's `settings` give. */
  esn0?: number;
  /** The crossover or erasure probability of the channel. */
  probability?: number;
  /** The frame error rate. */
  fer: number;
  /** The lower end of its error bar. Default: that of the counts' exact 95% interval, or else `fer`. */
  ferLow?: number;
  /** The upper end, likewise. */
  ferHigh?: number;
  /** The bit error rate. */
  ber?: number;
  /** The upper bound at which a `ber` of 0 is drawn. Default: `ferHigh`. */
  berHigh?: number;
  /** With `frameErrors`, it gives the interval, and is shown on hovering. */
  frames?: number;
  /** The count behind `fer`. */
  frameErrors?: number;
  /** The count behind `ber`. */
  bitErrors?: number;
  /** The true rate may well be higher. The point gets an arrow upwards. */
  lowerEstimate?: boolean;
  /** Points of `importance-sampling` are drawn as estimates, on a line of their own. */
  method?: string;
}

/** A point of which only the bit error rate is known. */
export type BerPoint = Omit<CurvePoint, 'fer'> & { fer?: number; ber: number };

/** A point of plain counts, from which the rate and its interval follow. */
export type CountedPoint = Omit<CurvePoint, 'fer'> & { fer?: number; frames: number; frameErrors: number };

const STYLES = ['solid', 'dashed', 'markers', 'estimate', 'bound'] as const;

/** One series of an error-rate figure. */
export interface Curve extends CurveStyle {
  /** Its entry in the legend. */
  label: string;
  /** In any order. */
  points: readonly CurvePoint[];
  /**
   * `solid`, the default, and `dashed` join their markers. `markers` has no line, and open markers large enough to
   * surround another curve's. `estimate` is for rates that were not counted, such as those of an error floor.
   * `bound` is a dotted line for a computed curve, and does not stretch the axis downwards.
   */
  style?: 'solid' | 'dashed' | 'markers' | 'estimate' | 'bound';
  /** Curves with the same number share colour and marker. Default: the curve's place in the list. */
  series?: number;
  /** What is missing from the curve, and why. It is not drawn. */
  warnings?: readonly string[];
}

/** A curve, or the result of a simulation or a floor estimate, which is named after its code. */
export type CurveInput = Omit<Curve, 'label' | 'points'> & {
  label?: string;
  code?: { name: string };
  /** Their `rate` and `modulation` turn Eb/N0 into Es/N0. */
  settings?: object;
  points: readonly (CurvePoint | BerPoint | CountedPoint)[];
};

export type CheckedCurve = Required<Pick<CurveInput, 'label' | 'points' | 'style' | 'series'>> & CurveStyle;

/** What the horizontal axis shows of points over Eb/N0. */
export type LevelAxis = 'ebn0' | 'esn0';

export const levelOn = (axis: LevelAxis, point: Partial<CurvePoint>): number | undefined =>
  axis === 'esn0' ? point.esn0 : (point.ebn0 ?? point.probability);

/** The points of a curve, each with its Es/N0. */
export function pointsWithEsn0({ points, settings }: CurveInput, label: string): CurveInput['points'] {
  const link: { rate?: number; modulation?: string } = settings ?? {};
  return points.map((point) => {
    if (point?.esn0 !== undefined) return point;
    if (point?.ebn0 === undefined) refuse(`the points of ${label} have no Es/N0 and no Eb/N0`);
    if (!(link.rate! > 0))
      refuse(`the Es/N0 of ${label} is not known, since it does not state its rate and its modulation`);
    return { ...point, esn0: point.ebn0 + esn0OverEbn0({ ...link, rate: link.rate! }) };
  });
}

/** Names a result by its code, and by the settings in which it differs from other results of that code. */
function nameOf({ code, settings }: CurveInput, all: readonly CurveInput[]): string | undefined {
  const others = all.flatMap((other) => (other?.code?.name === code?.name && other?.settings) || []);
  const differing = Object.entries(settings ?? {}).filter(([key, value]) =>
    others.some((other) => Reflect.get(other, key) !== value),
  );
  return code && [code.name, ...differing.map((entry) => entry.join(' '))].join(', ');
}

/** Estimates never share a line with counts, even if they come in one list. */
function withEstimatesApart(curve: CheckedCurve): CheckedCurve[] {
  const estimated = curve.points.filter(({ method }) => method === 'importance-sampling');
  if (estimated.length === 0 || curve.style === 'estimate') return [curve];
  const counted = curve.points.filter((point) => !estimated.includes(point));
  return [
    ...(counted.length > 0 ? [{ ...curve, points: counted }] : []),
    { ...curve, label: `${curve.label}, estimated`, points: estimated, style: 'estimate' },
  ];
}

/** The rate with its exact 95% interval, by Clopper and Pearson, as a simulation's result has it. */
export function countedPoint(frameErrors: number, frames: number): Omit<CurvePoint, 'ebn0'> {
  const { low, high } = clopperPearson(frameErrors, frames, 0.95);
  return { fer: frameErrors / frames, ferLow: low, ferHigh: high, frames, frameErrors };
}

/** A stated rate may differ from that of its counts by this share, as it does when it is rounded to two digits. */
export const ROUNDING = 0.06;

/** Gives a point without an interval that of its counts. Weighted samples are no counts. */
function withInterval<Point extends CheckedCurve['points'][number]>(
  point: Point,
  label: string,
  warnings: Warnings,
): Point {
  const { fer, ferLow, ferHigh, frames, frameErrors, method } = point;
  const where = `the point of ${label} at ${point.ebn0 ?? point.probability ?? point.esn0}`;
  const isCounted = frames !== undefined && frameErrors !== undefined && method !== 'importance-sampling';
  if ((ferLow ?? ferHigh) !== undefined) return point;
  if (!isCounted) {
    if (fer === 0 && !point.berHigh)
      warnings.add(`${where} is left out: a rate of 0 needs its frames and frameErrors, or a ferHigh`);
    return point;
  }
  // A stated rate is drawn whatever stands beside it.
  const canBeCounts =
    [frames, frameErrors].every(Number.isSafeInteger) &&
    frames > 0 &&
    frameErrors >= 0 &&
    frameErrors <= frames;
  if (fer !== undefined && fer > 0 && !canBeCounts) return point;
  requireInteger(`the frames of ${where}`, frames, 0);
  requireInteger(`the frameErrors of ${where}`, frameErrors, 0, frames);
  if (frames === 0) {
    warnings.add(`${where} is left out, since it has no frames`);
    return { ...point, fer: 0 };
  }
  const counted = countedPoint(frameErrors, frames);
  if (fer === undefined || frameErrors === 0 || Math.abs(fer - counted.fer) <= ROUNDING * fer)
    return { ...point, ...counted };
  warnings.add(
    `${where} has the rate ${fer}, which is not ${frameErrors} errors in ${frames} frames, so it is drawn without their interval`,
  );
  return point;
}

export function checkedCurves(
  given: CurveInput | readonly CurveInput[] | readonly (CurvePoint | CountedPoint)[],
  warnings: Warnings,
  axis: LevelAxis,
): CheckedCurve[] {
  const expected = 'errorRateFigure takes simulation results or curves, as in [{ label, points }]';
  const list = 'points' in Object(given) ? [given] : listOf(given as unknown[], expected);
  const arePoints =
    list.length > 0 && list.every((item) => ['fer', 'ber', 'frameErrors'].some((key) => key in Object(item)));
  const curves = (arePoints ? [{ points: list }] : list) as CurveInput[];
  return curves.flatMap((curve, index) => {
    if (!Array.isArray(curve?.points)) refuse(`${expected}, but entry ${index} is ${describe(curve)}`);
    // A result has many other fields.
    if (!curve.code)
      namedOptions(
        'a curve',
        curve,
        typedElsewhere(
          'label',
          'points',
          'style',
          'series',
          'warnings',
          'color',
          'marker',
          'dash',
          'settings',
        ),
        warnings,
      );
    const {
      label = nameOf(curve, curves) ?? `Curve ${index + 1}`,
      style = 'solid',
      series = index,
      color,
      marker,
      dash,
    } = curve;
    const points = axis === 'esn0' ? pointsWithEsn0(curve, label) : curve.points;
    if (!(Number.isInteger(series) && series >= 0))
      refuse(`the series of ${label} must be 0, 1, 2, …, not ${series}`);
    const stray = points.findIndex((point) => typeof levelOn(axis, point ?? {}) !== 'number');
    if (points[stray]?.esn0 !== undefined && axis !== 'esn0')
      refuse(`${label} has only Es/N0, so it needs that axis`);
    if (stray >= 0)
      refuse(`the points of ${label} need an ebn0 or a probability, but one is ${describe(points[stray])}`);
    return withEstimatesApart({
      label: String(label),
      points:
        style === 'estimate' || style === 'bound'
          ? points
          : points.map((point) => withInterval(point, label, warnings)),
      series,
      color,
      marker,
      dash,
      style: requireChoice(`the style of ${label}`, style, STYLES),
    });
  });
}

export interface Rate {
  x: number;
  y: number;
  low: number;
  high: number;
  /** For the reader who hovers over it. */
  note: string;
  lowerEstimate?: boolean;
}

/** One kind of rate along a curve, from left to right. Points that lack it are left out. */
export function ratesOf({ label, points }: CheckedCurve, kind: 'fer' | 'ber', axis: LevelAxis): Rate[] {
  const rates = points.flatMap((point): Rate[] => {
    const { frames, frameErrors, bitErrors, lowerEstimate } = point;
    const x = levelOn(axis, point)!;
    const y = point[kind];
    if (y === undefined) return [];
    // Bit errors come in bursts, so they have no binomial interval. The FER's upper bound holds for them too.
    const low = kind === 'fer' ? (point.ferLow ?? y) : y;
    const bound = kind === 'fer' ? point.ferHigh : (point.berHigh ?? point.ferHigh);
    const high = kind === 'fer' || y === 0 ? (bound ?? y) : y;
    if (
      !Number.isFinite(x) ||
      typeof y !== 'number' ||
      !(low >= 0 && low <= y && y <= high && high < Infinity)
    ) {
      refuse(`the curve ${label} has a point at ${x} with rate ${y} in [${low}, ${high}]`);
    }
    const errors = kind === 'fer' ? frameErrors : bitErrors;
    const counts =
      frames === undefined || errors === undefined
        ? ''
        : `${errors}${kind === 'ber' ? ' bit' : ''} errors in ${frames} frames`;
    return [{ x, y, low, high, lowerEstimate, note: lowerEstimate ? 'a lower estimate' : counts }];
  });
  return rates.sort((a, b) => a.x - b.x || b.y - a.y);
}

/** The part of a line between two rates. It is cut where it leaves them, as a straight line on the logarithmic axis. */
export function cutAt(line: readonly Rate[], least: number, most: number): Rate[] {
  return line.flatMap((point, i) => {
    const from = line[i - 1] ?? point;
    const crossings = (from.y > point.y ? [most, least] : [least, most])
      .filter((y) => (from.y - y) * Math.sign(point.y - y) < 0)
      .map((y) => {
        const share = Math.log(y / from.y) / Math.log(point.y / from.y);
        return { x: from.x + share * (point.x - from.x), y, low: y, high: y, note: '' };
      });
    return point.y >= least && point.y <= most ? [...crossings, point] : crossings;
  });
}
