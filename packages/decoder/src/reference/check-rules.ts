/** The check-node rules, in double precision. Each maps the LLRs that reach a check to the LLRs it returns. */
import { LLR_LIMIT, type DecoderSettings } from '../settings.js';

export type CheckRule = (incoming: number[]) => number[];

/** Keeps atanh finite, which limits a message to about ±36.7. */
const ALMOST_ONE = 1 - Number.EPSILON;

/** rᵢ = 2 atanh ∏ tanh(qⱼ/2), over j ≠ i. */
const sumProduct: CheckRule = (incoming) => {
  const tanhs = incoming.map((q) => Math.tanh(q / 2));
  return incoming.map((_, i) => {
    let product = ALMOST_ONE;
    for (let j = 0; j < tanhs.length; j++) if (j !== i) product *= tanhs[j];
    return 2 * Math.atanh(product);
  });
};

/** rᵢ = ∏ sign(qⱼ) · scale · max(min |qⱼ| − offset, 0), over j ≠ i. */
function minSum(scale: number, offset: number): CheckRule {
  return (incoming) =>
    incoming.map((_, i) => {
      let sign = 1;
      let least = LLR_LIMIT;
      for (let j = 0; j < incoming.length; j++) {
        if (j === i) continue;
        sign *= Math.sign(incoming[j]);
        least = Math.min(least, Math.abs(incoming[j]));
      }
      return sign * scale * Math.max(least - offset, 0);
    });
}

export function checkRule({ algorithm, scale, offset }: DecoderSettings): CheckRule {
  return algorithm === 'sum-product' ? sumProduct : minSum(scale, offset);
}
