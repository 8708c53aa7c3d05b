/** The quasi-cyclic code of a multiplication table, with advice on its P. */
import { codeOf, type Code } from '../code.js';
import { InputError, orRefusal } from '../errors.js';
import { causeInWords, causeOfGirth, smallestGoodLift } from '../matrix/girth-cause.js';
import { liftQc, multiplicationTable } from '../matrix/quasi-cyclic.js';

/** Names two terms that are equal modulo P, and so give equal block rows or columns. */
function equalTerms(what: string, terms: readonly number[], lift: number): string | undefined {
  const seen = new Map<number, number>();
  for (const term of terms) {
    const earlier = seen.get(term % lift);
    if (earlier === term) return `the ${what} ${term} occurs twice`;
    if (earlier !== undefined) return `the ${what}s ${earlier} and ${term} are equal modulo ${lift}`;
    seen.set(term % lift, term);
  }
  return undefined;
}

const plainReason = (a: readonly number[], b: readonly number[], lift: number): string | undefined =>
  a.length > 1 && b.length > 1
    ? (equalTerms('mark', b, lift) ?? equalTerms('multiplier', a, lift))
    : undefined;

/** Says why the girth is less than a large P gives, or is 4 for every P. */
function adviceOn(a: readonly number[], b: readonly number[], lift: number): string | undefined {
  const repeat = plainReason(a, b, Infinity);
  if (repeat) return `No P gives a girth above 4, because ${repeat}.`;
  const reason = plainReason(a, b, lift);
  const cause = orRefusal(() => causeOfGirth(multiplicationTable(a, b), lift));
  if (!cause || cause instanceof InputError) return reason && `P = ${lift} gives girth 4, because ${reason}.`;
  return cause.sum === 0 ? undefined : causeInWords(cause, lift, 'P', reason);
}

function chosenLift(a: readonly number[], b: readonly number[]): number {
  const lift = orRefusal(() => smallestGoodLift(multiplicationTable(a, b)));
  if (typeof lift === 'number') return lift;
  throw new InputError(`give P, since ${plainReason(a, b, Infinity) ?? lift.message}`);
}

/** The exponents aᵢ·bⱼ, lifted by P. Without P, it is the smallest that gives the girth of all large P. */
export function multiplicationCode(a: readonly number[], b: readonly number[], given?: number): Code {
  const table = multiplicationTable(a, b);
  const lift = given ?? chosenLift(a, b);
  const h = liftQc(table, lift);
  const advice = adviceOn(a, b, lift);
  return codeOf(h, { name: `qc:${a}:${b}:${lift}`, warnings: advice ? [advice] : [] });
}
