// Flooding sum-product with one division for each edge, and no tanh or log.
//
// Every message is x = tanh(L/2), and one array holds them, in the order of the variables. A check replaces each
// of its messages by the product of the others. A variable with channel ratio c = e^L forms N = c·∏(1 + x) and
// D = ∏(1 − x) over its other messages, and sends (N − D)/(N + D).
import { unrolledChecks, unrolledVariables } from './generated/unrolled';
import { decisions, keep, scratch, values } from './state';
import {
  ALMOST_ONE,
  add,
  all,
  contrast,
  decide,
  div,
  exponentOf,
  held,
  mantissaOf,
  mul,
  narrow,
  sub,
} from './vector';

/** Updates `count` checks of one degree. `edges` lists the addresses of their messages. */
export function floodingSumProductChecks(degree: usize, count: usize, edges: usize): void {
  if (unrolledChecks(degree, count, edges)) return;
  for (const before = scratch; count > 0; count--, edges += 4 * degree) {
    let product = all(ALMOST_ONE);
    for (let i: usize = 0; i < degree; i++) {
      v128.store(before + 16 * i, product);
      product = mul(product, v128.load(load<usize>(edges + 4 * i)));
    }
    product = all(1);
    for (let i = degree; i-- > 0;) {
      const address = load<usize>(edges + 4 * i);
      const x = v128.load(address);
      v128.store(address, mul(product, v128.load(before + 16 * i)));
      product = mul(product, x);
    }
  }
}

/** Updates the `count` variables of one degree that `nodes` lists. Their messages lie in a row. */
export function floodingSumProductVariables(
  degree: usize,
  count: usize,
  nodes: usize,
  messages: usize,
): void {
  if (unrolledVariables(degree, count, nodes, messages)) return;
  const one = held(1);
  const kept = keep;
  for (; count > 0; count--, nodes += 4) {
    const bit = load<usize>(nodes);
    const end = messages + 16 * degree;
    const channel = v128.load(values + 16 * bit);
    let mantissa = mantissaOf(channel);
    let exponent = exponentOf(channel);
    // Four messages multiply to at most 2^±100, after which the exponent is taken out.
    for (let at = messages; at < end;) {
      let numerator = mantissa;
      let denominator = one;
      for (const stop = min(at + 64, end); at < stop; at += 16) {
        const x = v128.and(v128.load(at), kept);
        numerator = mul(numerator, add(one, x));
        denominator = mul(denominator, sub(one, x));
      }
      const ratio = div(numerator, denominator);
      mantissa = mantissaOf(ratio);
      exponent = i32x4.add(exponent, exponentOf(ratio));
    }
    const posterior = narrow(mantissa, exponent);
    store<u8>(decisions + bit, decide(sub(posterior, one)));
    for (; messages < end; messages += 16) {
      const x = v128.and(v128.load(messages), kept);
      v128.store(messages, contrast(mul(posterior, sub(one, x)), add(one, x)));
    }
  }
}
