/** The ways in which a computed value is held against a printed one. */
import type { Fraction } from '@golomb-codes/analysis';
import type { Comparison, Value } from './claim.js';

export const setText = (members: readonly number[]): string => `{${members.join(', ')}}`;
export const fractionText = ({ numerator, denominator }: Fraction): string => `${numerator}/${denominator}`;
export const countText = (count: number): string => count.toLocaleString('en-US');

export function exactly(label: string, printed: Value, computed: Value, why?: string): Comparison {
  const agrees = printed === computed;
  return { label, printed, computed, agrees, ...(why && !agrees && { why }) };
}

/** The paper gives three decimals, rounded in some rows and truncated in others. Either is accepted. */
export function toThreeDecimals(
  label: string,
  printed: number,
  { value, numerator, denominator }: Fraction,
): Comparison {
  const thousandths = (1000 * numerator) / denominator;
  const agrees = [Math.round(thousandths), Math.floor(thousandths)].some(
    (digits) => digits / 1000 === printed,
  );
  return { label, printed, computed: Number(value.toFixed(5)), agrees };
}

/** A general statement, which the paper says has no counterexample, tried on every one of the cases. */
export function always<T>(label: string, cases: readonly T[], holds: (item: T) => boolean): Comparison {
  if (cases.length === 0) throw new Error(`there is no case to try for: ${label}`);
  const failures = cases.filter((item) => !holds(item));
  const withoutMatrix = (key: string, value: unknown): unknown =>
    key === 'h' && typeof value === 'object' ? undefined : value;
  return {
    label,
    printed: 'always',
    computed: `in ${countText(cases.length - failures.length)} of ${countText(cases.length)} cases`,
    agrees: failures.length === 0,
    ...(failures.length > 0 && { why: `It fails for ${JSON.stringify(failures[0], withoutMatrix)}.` }),
  };
}

/** A simulated value in dB. */
export interface Estimate {
  ebn0: number;
  standardError: number;
}

/** A correct simulation strays further than this many standard errors about once in 16,000 comparisons. */
export const SIGMAS = 4;

export function difference(a: Estimate, b: Estimate): Estimate {
  return { ebn0: a.ebn0 - b.ebn0, standardError: Math.hypot(a.standardError, b.standardError) };
}

/** The value with its 95% margin. */
export function decibelText({ ebn0, standardError }: Estimate): string {
  return `${ebn0
    .toFixed(2)
    .replace(/^-(?=0\.00)/, '')
    .replace('-', '−')} ± ${(1.96 * standardError).toFixed(2)} dB`;
}

/** The paper reads its gains off a plot, to 0.1 dB. One unit of that last digit is allowed, plus the noise. */
export function aboutDecibels(label: string, printed: number, estimate: Estimate): Comparison {
  const agrees = Math.abs(estimate.ebn0 - printed) <= 0.1 + SIGMAS * estimate.standardError;
  return { label, printed: `about ${printed} dB`, computed: decibelText(estimate), agrees };
}

/** A gain that must be positive beyond doubt. */
export function clearlyPositive(label: string, estimate: Estimate): Comparison {
  const agrees = estimate.ebn0 > SIGMAS * estimate.standardError;
  return { label, printed: 'above 0 dB', computed: decibelText(estimate), agrees };
}
