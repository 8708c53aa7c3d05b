/**
 * Why a quasi-cyclic code has its girth. A closed walk through the blocks lifts to a cycle exactly if the alternating sum
 * of its exponents is a multiple of P (Fossorier, "Quasi-cyclic low-density parity-check codes from circulant permutation
 * matrices", IEEE Trans. Inf. Theory 50, 2004, Theorem 2.1). A sum of 0 is one for every P.
 */
import { liftQc, mod, type ExponentMatrix, type SearchLimits } from '@golomb-codes/core';
import { Run } from '@golomb-codes/core/internal';
import { findCycles, type Cycle } from './cycles.js';
import { girth } from './girth.js';

export interface GirthCause {
  /** A shortest cycle of the code. */
  cycle: Cycle;
  /** The exponents along it. They are subtracted and added in turn. */
  terms: number[];
  /** Their alternating sum. If it is 0, no P gives a larger girth. Otherwise every large P does. */
  sum: number;
  /** The next P with a larger girth, if there is one and it was found in time. */
  betterLift?: number;
}

/** The cause for a table of exponents that are not reduced modulo P. It is null for a code without cycles. */
export function causeOfGirth(
  exponents: ExponentMatrix,
  lift: number,
  limits: SearchLimits = {},
): GirthCause | null {
  const run = new Run(limits);
  const girthAt = (size: number): number => girth(liftQc(exponents, size), run.limits()) ?? Infinity;
  const length = girthAt(lift);
  if (length === Infinity) return null;
  // No walk of this length has a sum as large as this, so its cycles are those whose sum is 0.
  const large = (length / 2) * exponents.flat().reduce((a, b) => Math.max(a, b)) + 1;
  const isInevitable = girthAt(large) === length;
  const source = isInevitable ? large : lift;
  const [found] = findCycles(liftQc(exponents, source), length, { limit: 1, ...run.limits() });
  const [columns, rows] = [found.bits, found.checks].map((some) => some.map((i) => Math.floor(i / source)));

  const cause: GirthCause = { cycle: { bits: [], checks: [] }, terms: [], sum: 0 };
  for (const [i, row] of rows.entries()) {
    const down = exponents[row][columns[i]];
    const up = exponents[row][columns[(i + 1) % columns.length]];
    cause.cycle.bits.push(columns[i] * lift + mod(cause.sum, lift));
    cause.cycle.checks.push(row * lift + mod(cause.sum - down, lift));
    cause.terms.push(down, up);
    cause.sum += up - down;
  }
  for (let size = lift + 1; !isInevitable && !cause.betterLift && !run.isOver; size++)
    if ((girth(liftQc(exponents, size)) ?? Infinity) > length) cause.betterLift = size;
  return cause;
}
