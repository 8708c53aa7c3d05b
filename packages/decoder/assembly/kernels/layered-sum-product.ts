// Layered sum-product on likelihood ratios. With posterior p and a check's last message r, the check hears
// t = (p − r)/(p + r). It answers (1 + x)/(1 − x), where x is the product of the other t.
import { decisions, exponents, keep, places, scratch, values } from './state';
import {
  ALMOST_ONE,
  add,
  all,
  contrast,
  decideTile,
  div,
  exponentOf,
  held,
  mantissaOf,
  mul,
  narrow,
  sub,
} from './vector';

/** Updates `count` checks of one degree, in turn. `edges` lists the addresses of their bits in `values`. */
export function layers(degree: usize, count: usize, edges: usize, messages: usize): void {
  const one = held(1);
  const kept = keep;
  const toExponent = exponents - values;
  const heard = scratch;
  for (; count > 0; count--, edges += 4 * degree, messages += 16 * degree) {
    let product = all(ALMOST_ONE);
    for (let i: usize = 0; i < degree; i++) {
      const at = load<usize>(edges + 4 * i);
      const last = v128.bitselect(v128.load(messages + 16 * i), one, kept);
      const t = contrast(narrow(v128.load(at), v128.load(at + toExponent)), last);
      v128.store(heard + 32 * i, t);
      v128.store(heard + 32 * i, product, 16);
      product = mul(product, t);
    }
    product = one;
    for (let i = degree; i-- > 0;) {
      const at = load<usize>(edges + 4 * i);
      const x = mul(product, v128.load(heard + 32 * i, 16));
      product = mul(product, v128.load(heard + 32 * i));
      const last = v128.bitselect(v128.load(messages + 16 * i), one, kept);
      const next = div(add(one, x), sub(one, x));
      const posterior = mul(v128.load(at), div(next, last));
      v128.store(messages + 16 * i, next);
      v128.store(at, mantissaOf(posterior));
      v128.store(at + toExponent, i32x4.add(v128.load(at + toExponent), exponentOf(posterior)));
    }
  }
}

export function decideFromRatios(): void {
  for (let tile: usize = 0; tile < 16 * places; tile += 64) {
    for (let at: usize = 0; at < 64; at += 16) {
      const posterior = narrow(v128.load(values + tile + at), v128.load(exponents + tile + at));
      v128.store(scratch + at, sub(posterior, all(1)));
    }
    decideTile(decisions + tile / 4, scratch);
  }
}
