// Puts a frame of LLRs into one lane. Each function returns false if the frame holds a NaN.
import { bits, exponents, values } from './state';
import { add, all, exponentOf, mantissaOf, mul, sub } from './vector';

/** e^80 is near the top of float32, and leaves room for five more factors of 2. */
const LARGEST_EXPONENT: f32 = 80;

function clamp(x: v128, limit: f32): v128 {
  return f32x4.pmin(f32x4.pmax(x, all(-limit)), all(limit));
}

/** eˣ = 2ᵏ·eʳ with |r| ≤ ½ ln 2, where the Taylor series to r⁶ is within 2·10⁻⁷. It gives e⁰ = 1 exactly. */
function exp(x: v128): v128 {
  const rounder = all(12582912); // Adding 1.5·2²³ rounds to an integer and leaves it in the low bits.
  const shifted = add(mul(x, all(f32(Math.LOG2E))), rounder);
  const r = sub(x, mul(sub(shifted, rounder), all(f32(Math.LN2))));
  const r2 = mul(r, r);
  const low = add(all(1), r);
  const middle = add(all(1.0 / 2), mul(r, all(1.0 / 6)));
  const high = add(add(all(1.0 / 24), mul(r, all(1.0 / 120))), mul(r2, all(1.0 / 720)));
  return i32x4.add(add(low, mul(r2, add(middle, mul(r2, high)))), i32x4.shl(shifted, 23));
}

function scatter(to: usize, x: v128): void {
  v128.store32_lane(to, x, 0, 0);
  v128.store32_lane(to, x, 1, 16);
  v128.store32_lane(to, x, 2, 32);
  v128.store32_lane(to, x, 3, 48);
}

export function loadLlrs(frame: usize, lane: usize, limit: f32): bool {
  let nan = i32x4.splat(0);
  for (let to = values + 4 * lane, end = frame + 4 * bits; frame < end; frame += 16, to += 64) {
    const llr = v128.load(frame);
    nan = v128.or(nan, f32x4.ne(llr, llr));
    scatter(to, clamp(llr, limit));
  }
  return !v128.any_true(nan);
}

export function loadRatios(frame: usize, lane: usize): bool {
  let nan = i32x4.splat(0);
  for (let to = values + 4 * lane, end = frame + 4 * bits; frame < end; frame += 16, to += 64) {
    const llr = v128.load(frame);
    nan = v128.or(nan, f32x4.ne(llr, llr));
    scatter(to, exp(clamp(llr, LARGEST_EXPONENT)));
  }
  return !v128.any_true(nan);
}

/** Splits the ratios of one lane into mantissas and exponents. */
export function splitRatios(lane: usize): void {
  for (let at: usize = 4 * lane; at < 16 * bits; at += 16) {
    const ratio = v128.load32_splat(values + at);
    v128.store32_lane(values + at, mantissaOf(ratio), 0);
    v128.store32_lane(exponents + at, exponentOf(ratio), 0);
  }
}
