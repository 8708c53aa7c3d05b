/** The ways in which a computed value is held against a printed one. */
import { InputError } from '@golomb-codes/core';
import { describe } from '@golomb-codes/core/internal';
import type { Comparison, Value } from './claim.js';

const countText = (count: number): string => count.toLocaleString('en-US');

/** Agrees if the two values are identical. `why` explains a difference that is known. */
export function exactly(label: string, printed: Value, computed: Value, why?: string): Comparison {
  const agrees = printed === computed;
  return { label, printed, computed, agrees, ...(why && !agrees && { why }) };
}

/** A general statement, which the paper says has no counterexample, tried on every one of the cases. */
export function always<T>(label: string, cases: readonly T[], holds: (item: T) => boolean): Comparison {
  if (cases.length === 0) throw new Error(`there is no case to try for: ${label}`);
  const failures = cases.filter((item) => {
    const outcome: unknown = holds(item);
    if (typeof outcome === 'object' && outcome && 'then' in outcome)
      throw new InputError(`${label}: a case must be decided at once, and not by a promise`);
    return !outcome;
  });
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
  /** The value. */
  ebn0: number;
  /** In dB. */
  standardError: number;
}

/** A correct simulation strays further than this many standard errors about once in 16,000 comparisons. */
export const SIGMAS = 4;

function requireEstimate(value: Estimate): Estimate {
  if (Number.isFinite(value?.ebn0) && Number.isFinite(value.standardError)) return value;
  throw new InputError(`a simulated value has an ebn0 and a standardError, unlike ${describe(value)}`);
}

/** a − b, for independent estimates. If b is the better code, this is its gain. */
export function difference(a: Estimate, b: Estimate): Estimate {
  [a, b].forEach(requireEstimate);
  return { ebn0: a.ebn0 - b.ebn0, standardError: Math.hypot(a.standardError, b.standardError) };
}

/** The value with its 95% margin. */
export function decibelText(estimate: Estimate): string {
  const { ebn0, standardError } = requireEstimate(estimate);
  return `${ebn0
    .toFixed(2)
    .replace(/^-(?=0\.00)/, '')
    .replace('-', '−')} ± ${(1.96 * standardError).toFixed(2)} dB`;
}

/** A value that is printed to 0.1 dB. One unit of that last digit is allowed, or another `tolerance`, plus four standard errors. */
export function aboutDecibels(
  label: string,
  printed: number,
  estimate: Estimate,
  tolerance = 0.1,
): Comparison {
  const agrees =
    Math.abs(requireEstimate(estimate).ebn0 - printed) <= tolerance + SIGMAS * estimate.standardError;
  return { label, printed: `about ${printed} dB`, computed: decibelText(estimate), agrees };
}

/** A gain that must be positive beyond doubt, by four standard errors. */
export function clearlyPositive(label: string, estimate: Estimate): Comparison {
  const agrees = requireEstimate(estimate).ebn0 > SIGMAS * estimate.standardError;
  return { label, printed: 'above 0 dB', computed: decibelText(estimate), agrees };
}
