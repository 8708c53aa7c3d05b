/** Values as the two papers print them. */
import type { Fraction } from '@golomb-codes/analysis';
import type { Comparison } from '@golomb-codes/claims';

export const setText = (members: readonly number[]): string => `{${members.join(', ')}}`;
export const fractionText = ({ numerator, denominator }: Fraction): string => `${numerator}/${denominator}`;
export const countText = (count: number): string => count.toLocaleString('en-US');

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
