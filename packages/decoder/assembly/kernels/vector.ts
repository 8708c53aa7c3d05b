// Short names for lane-wise float32 operations. All are inlined.

/** The largest float32 below 1. It limits a sum-product message to ln 2²⁵ = 17.3. */
export const ALMOST_ONE: f32 = 1 - 1 / 16777216.0;

export function all(x: f32): v128 {
  return f32x4.splat(x);
}

const slot = memory.data(4);

/**
 * The same as `all`, for use before a loop. V8 builds a constant vector anew in every pass, with three
 * instructions, but keeps one that came from memory in a register.
 */
export function held(x: f32): v128 {
  return heldBits(reinterpret<i32>(x));
}
export function heldBits(bits: i32): v128 {
  store<i32>(slot, bits);
  return v128.load32_splat(slot);
}

export function add(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}
export function sub(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}
export function mul(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}
export function div(a: v128, b: v128): v128 {
  return f32x4.div(a, b);
}

// Non-negative floats order as their bits do, and the integer minimum is the faster one.
export function lesser(a: v128, b: v128): v128 {
  return i32x4.min_s(a, b);
}
export function greater(a: v128, b: v128): v128 {
  return i32x4.max_s(a, b);
}

/** (a − b)/(a + b), which is tanh(L/2) for L = ln(a/b). */
export function contrast(a: v128, b: v128): v128 {
  return div(sub(a, b), add(a, b));
}

// A product of many likelihood ratios would overflow, so it is kept as a mantissa and an integer exponent.

export function mantissaOf(x: v128): v128 {
  return v128.or(v128.and(x, i32x4.splat(0x007fffff)), all(1));
}
export function exponentOf(x: v128): v128 {
  return i32x4.sub(i32x4.shr_u(x, 23), i32x4.splat(127));
}
/** mantissa · 2^exponent, limited to about 2^±100, where every tanh is ±1 already. */
export function narrow(mantissa: v128, exponent: v128): v128 {
  const limited = i32x4.min_s(i32x4.max_s(exponent, i32x4.splat(-100)), i32x4.splat(100));
  return i32x4.add(mantissa, i32x4.shl(limited, 23));
}

/** The `decisions` of a tile whose posteriors have these signs. Saturation keeps the sign, and none may be −0. */
export function decide(a: v128, b: v128, c: v128, d: v128): v128 {
  return i8x16.narrow_i16x8_s(i16x8.narrow_i32x4_s(a, b), i16x8.narrow_i32x4_s(c, d));
}

/** Decides on the tile at `to` from the four vectors at `from`. */
export function decideTile(to: usize, from: usize): void {
  v128.store(to, decide(v128.load(from), v128.load(from, 16), v128.load(from, 32), v128.load(from, 48)));
}
