// The addresses of the arrays that all kernels share.

/** The length of the code. Arrays over bits are padded to a multiple of 16. */
export let bits: usize = 0;
/** A vector for each bit: the channel's value when flooding, and the running posterior when layered. */
export let values: usize = 0;
/** A vector for each bit: the binary exponent that belongs to `values` in layered sum-product. */
export let exponents: usize = 0;
/** A byte for each bit. Bit l is set if lane l's posterior is ≤ 0, and bit 4 + l if it is ≥ 0. */
export let decisions: usize = 0;
/** A byte for each bit: the bits of `decisions` that mean an error, given what each lane's frame sent. */
export let watched: usize = 0;
/** Two vectors for each edge of the heaviest row. */
export let scratch: usize = 0;
/** All ones in each lane whose stored messages are its own, and zero in a lane with a fresh frame. */
export let keep: v128 = i32x4.splat(0);

export function bind(n: usize, v: usize, e: usize, d: usize, w: usize, s: usize): void {
  bits = n;
  values = v;
  exponents = e;
  decisions = d;
  watched = w;
  scratch = s;
}

export function setFreshLanes(lanes: i32): void {
  keep = i32x4.eq(v128.and(i32x4.splat(lanes), i32x4(1, 2, 4, 8)), i32x4.splat(0));
}
