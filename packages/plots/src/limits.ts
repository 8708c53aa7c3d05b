/** The limits of coding on BPSK/AWGN, as curves for `errorRateFigure`. */
import { describe, option, readOptions, type Given } from '@golomb-codes/core/internal';
import type { Curve } from './curves.js';
import { listOf, refuse } from './figure.js';

const NAMES: Record<Limit, string> = {
  capacity: 'Capacity',
  metaConverse: 'Meta-converse',
  normal: 'Normal approximation',
  rcu: 'RCU bound (saddlepoint)',
};

/** The series of the limits come after those of most figures: black, sky blue, orange and purple. Their lines differ, for print in grey. */
const LOOKS = {
  capacity: { series: 6, dash: 'solid' },
  metaConverse: { series: 5 },
  normal: { series: 4, dash: 'dashed' },
  rcu: { series: 3, dash: 'dash-dotted' },
};

/** A limit, by its field in what `limits` of the analysis package returns. */
export type Limit = 'capacity' | 'metaConverse' | 'normal' | 'rcu';

export const LIMIT_CURVES = {
  lowest: option
    .number('the rate at which the limits end', 'from 1e-30 to 0.1', (x) => x >= 1e-30 && x <= 0.1)
    .orText()
    .default(1e-12)
    .about('the frame error rate at which the curves end'),
  only: option
    .of<readonly Limit[]>('names')
    .default(Object.keys(NAMES) as Limit[], 'all four')
    .about('the limits to draw'),
};

/** The options of `limitCurves`. */
export interface LimitOptions extends Given<typeof LIMIT_CURVES> {}

/**
 * The finite-length limits as curves. `limitsAt` gives their Eb/N0 at a frame error rate, as
 * `(fer) => limits({ n, k, fer })` does with the function of the analysis package. A curve ends where its limit is
 * null, and its `warnings` say where and why.
 */
export function limitCurves(
  limitsAt: (fer: number) => Record<Limit, number | null> & { reasons?: Partial<Record<Limit, string>> },
  options?: LimitOptions,
): Curve[] {
  if (typeof limitsAt !== 'function')
    refuse(`limitCurves takes (fer) => limits({ n, k, fer }), not ${describe(limitsAt)}`);
  const { lowest, only } = readOptions('limitCurves', options, LIMIT_CURVES).options;
  const powers = Array.from({ length: Math.ceil(-Math.log10(lowest) - 1e-9) }, (_, i) =>
    Number(`1e-${i + 1}`),
  );
  const rates = [0.9, 0.7, 0.5, 0.3, 0.03, ...powers].sort((a, b) => b - a);
  const rows = rates.map((fer) => ({ fer, ...limitsAt(fer) }));
  return listOf(only, 'only is a list of limits').map((name): Curve => {
    const label = NAMES[name] ?? refuse(`the limits are ${Object.keys(NAMES).join(', ')}, not ${name}`);
    const drawn = longestRun(rows, (row) => row[name] !== null);
    const left = rows.filter((row) => !drawn.includes(row));
    const reasonOf = (row: (typeof rows)[number]): string =>
      row[name] === null ? (row.reasons?.[name] ?? 'it has no value') : 'a line would have to cross a gap';
    const warnings = [...new Set(left.map(reasonOf))].map((reason) => {
      const where = left.filter((row) => reasonOf(row) === reason).map(({ fer }) => fer);
      return `${label} is left out at FER ${where.map((fer) => fer.toExponential()).join(', ')}: ${reason}`;
    });
    const points = drawn.map((row) => ({ ebn0: row[name]!, fer: row.fer }));
    return { label, style: 'bound', ...LOOKS[name], points, ...(left.length > 0 && { warnings }) };
  });
}

/** The longest stretch of neighbours that all pass. */
function longestRun<T>(items: readonly T[], passes: (item: T) => boolean): T[] {
  let longest: T[] = [];
  let run: T[] = [];
  for (const item of items) {
    run = passes(item) ? [...run, item] : [];
    if (run.length > longest.length) longest = run;
  }
  return longest;
}

/** Q(√(2γ)) = (1/π) ∫ exp(−γ/sin²θ) dθ over [0, π/2], by the midpoint rule, which is exact to rounding here. */
function uncodedRate(ebn0: number): number {
  const steps = 400;
  const terms = Array.from({ length: steps }, (_, i) =>
    Math.exp(-(10 ** (ebn0 / 10)) / Math.sin(((i + 0.5) * Math.PI) / (2 * steps)) ** 2),
  );
  return terms.reduce((sum, term) => sum + term) / (2 * steps);
}

/** The bit error rate Q(√(2·Eb/N0)) of BPSK without a code, between two Eb/N0 in dB. */
export function uncodedCurve(from: number, to: number): Curve {
  if (![from, to].every(Number.isFinite))
    refuse(`uncodedCurve takes two Eb/N0 in dB, not ${describe(from)} and ${describe(to)}`);
  const points = Array.from({ length: 25 }, (_, i) => {
    const ebn0 = from + ((to - from) * i) / 24;
    const ber = uncodedRate(ebn0);
    return { ebn0, fer: ber, ber };
  });
  return { label: 'Uncoded BPSK, bit errors', style: 'bound', series: 2, dash: 'long-dashed', points };
}
