/** The limits that belong beside some curves. */
import type { Curve, CurveInput } from './curves.js';
import { refuse } from './figure.js';
import { limitCurves, uncodedCurve, type Limit } from './limits.js';

/** `limits` of the analysis package. */
type Limits = (code: { n: number; k: number; fer: number }) => ReturnType<Parameters<typeof limitCurves>[0]>;

export interface Size {
  n: number;
  k: number;
  /** The rate with which the run defined Eb/N0. */
  rate: number;
}

/** The limits for each size of code, as far as the curves reach. Unless `only` names some, uncoded BPSK comes too. */
export function limitsFor(
  curves: readonly CurveInput[],
  sizes: readonly Size[],
  limits: Limits,
  { ber, only: named }: { ber?: boolean; only?: readonly Limit[] } = {},
): { curves: Curve[]; warnings: string[] } {
  const points = curves.flatMap((curve) => curve.points);
  if (points.length === 0) return { curves: [], warnings: [] };
  if (points.some(({ ebn0 }) => ebn0 === undefined))
    refuse('the limits are for BPSK over AWGN, and need curves over Eb/N0');
  const levels = points.map(({ ebn0 }) => ebn0!);
  const uncoded = uncodedCurve(Math.min(0, ...levels), Math.max(...levels));
  if (ber)
    return {
      curves: [uncoded],
      warnings: ['the limits bound frame error rates, so only uncoded BPSK is drawn'],
    };
  const distinct = [...new Map(sizes.map((size) => [JSON.stringify(size), size])).values()];
  if (distinct.length === 0) refuse('no file says how long its code is; give --n and --k');
  const lowest = Math.max(
    1e-30,
    Math.min(...points.map(({ fer, ferLow, ferHigh }) => ferLow || fer || ferHigh || 1)) / 20,
  );
  const bounds = distinct.flatMap(({ n, k, rate }, i) => {
    // The same noise has another Eb/N0 under another rate.
    const shift = 10 * Math.log10(k / n / rate);
    // Four lines for each of several sizes would hide the curves.
    const only = named ?? (distinct.length > 1 ? (['metaConverse'] as const) : undefined);
    return limitCurves((fer) => limits({ n, k, fer }), { lowest, only }).map((curve) => ({
      ...curve,
      label: `${curve.label}, (${n}, ${k})`,
      warnings: curve.warnings?.map((warning) => `(${n}, ${k}): ${warning}`),
      series:
        distinct.length > 1
          ? sizes.findIndex((size) => JSON.stringify(size) === JSON.stringify(distinct[i]))
          : curve.series,
      points: curve.points.map(({ ebn0, fer }) => ({ ebn0: ebn0! + shift, fer })),
    }));
  });
  return {
    curves: [...bounds.filter(({ points }) => points.length > 0), ...(named ? [] : [uncoded])],
    warnings: bounds.flatMap(({ warnings = [] }) => warnings),
  };
}
