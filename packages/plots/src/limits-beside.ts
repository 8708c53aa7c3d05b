/** The limits that belong beside some curves. */
import { pointsWithEsn0, type Curve, type CurveInput, type LevelAxis } from './curves.js';
import { refuse } from './figure.js';
import { limitCurves, uncodedCurve, type Limit } from './limits.js';

/** `limits` of the analysis package. */
type Limits = (code: { n: number; k: number; fer: number }) => ReturnType<Parameters<typeof limitCurves>[0]>;

export interface Size {
  n: number;
  k: number;
  /** The rate with which the run defined Eb/N0. */
  rate: number;
  /** Default: BPSK. */
  modulation?: string;
}

/** The limits for each size of code, as far as the curves reach. Uncoded BPSK comes too, unless `only` names some. */
export function limitsFor(
  curves: readonly CurveInput[],
  sizes: readonly Size[],
  limits: Limits,
  {
    ber,
    only: named,
    axis = 'ebn0',
    uncoded: hasUncoded = !named,
  }: { ber?: boolean; only?: readonly Limit[]; axis?: LevelAxis; uncoded?: boolean } = {},
): { curves: Curve[]; warnings: string[] } {
  const points = curves.flatMap((curve) =>
    axis === 'esn0' ? pointsWithEsn0(curve, curve.label!) : curve.points,
  );
  if (points.length === 0) return { curves: [], warnings: [] };
  if (points.some((point) => point[axis] === undefined))
    refuse('the limits are for BPSK over AWGN, and need curves over Eb/N0');
  const levels = points.map((point) => point[axis]!);
  const onAxis = (curve: Curve, settings: object): Curve =>
    axis === 'esn0'
      ? { ...curve, points: pointsWithEsn0({ ...curve, settings }, curve.label) as Curve['points'] }
      : curve;
  const uncoded = hasUncoded
    ? [onAxis(uncodedCurve(Math.min(0, ...levels), Math.max(...levels)), { rate: 1 })]
    : [];
  if (ber)
    return {
      curves: uncoded,
      warnings: [
        `the limits bound frame error rates, so ${hasUncoded ? 'only uncoded BPSK' : 'none'} is drawn`,
      ],
    };
  // On the axis of Eb/N0, QPSK has the limits of BPSK.
  const keyOf = ({ n, k, rate, modulation = 'bpsk' }: Size): string =>
    [n, k, rate, axis === 'esn0' && modulation].join();
  const distinct = [...new Map(sizes.map((size) => [keyOf(size), size])).values()];
  if (distinct.length === 0) refuse('no file says how long its code is; give --n and --k');
  const lowest = Math.max(
    1e-30,
    Math.min(...points.map(({ fer, ferLow, ferHigh }) => ferLow || fer || ferHigh || 1)) / 20,
  );
  const bounds = distinct.flatMap(({ n, k, rate, modulation }, i) => {
    // The same noise has another Eb/N0 under another rate.
    const shift = 10 * Math.log10(k / n / rate);
    // Four lines for each of several sizes would hide the curves.
    const only = named ?? (distinct.length > 1 ? (['metaConverse'] as const) : undefined);
    return limitCurves((fer) => limits({ n, k, fer }), { lowest, only }).map((curve) =>
      onAxis(
        {
          ...curve,
          label: `${curve.label}, (${n}, ${k})`,
          warnings: curve.warnings?.map((warning) => `(${n}, ${k}): ${warning}`),
          series:
            distinct.length > 1
              ? sizes.findIndex((size) => keyOf(size) === keyOf(distinct[i]))
              : curve.series,
          points: curve.points.map(({ ebn0, fer }) => ({ ebn0: ebn0! + shift, fer })),
        },
        { rate, modulation },
      ),
    );
  });
  return {
    curves: [...bounds.filter(({ points }) => points.length > 0), ...uncoded],
    warnings: bounds.flatMap(({ warnings = [] }) => warnings),
  };
}
