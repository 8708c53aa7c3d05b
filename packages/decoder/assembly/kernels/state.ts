// The addresses of the arrays that all kernels share. They are indexed by place: each bit has one, and spare
// places, which hold an LLR of 0, fill up the tiles of four in which the bits are updated.

export let places: usize = 0;
/** A vector for each place: the channel's value when flooding, and the running posterior when layered. */
export let values: usize = 0;
/** A vector for each place: the binary exponent that belongs to `values` in layered sum-product. */
export let exponents: usize = 0;
/** A signed byte for each place and lane, with the sign of the posterior LLR. */
export let decisions: usize = 0;
/** Two vectors for each edge of the heaviest row, and at least four. */
export let scratch: usize = 0;
/** All ones in each lane that goes on with its frame, and zero in the others. */
export let keep: v128 = i32x4.splat(0);
/** Min-sum sends scale · max(min(least, limit) − offset, 0). */
export let scale: v128 = f32x4.splat(1);
export let offset: v128 = f32x4.splat(0);
export let limit: v128 = f32x4.splat(0);

export function bind(n: usize, v: usize, e: usize, d: usize, s: usize): void {
  places = n;
  values = v;
  exponents = e;
  decisions = d;
  scratch = s;
}

export function keepLanes(lanes: i32): void {
  keep = i32x4.ne(v128.and(i32x4.splat(lanes), i32x4(1, 2, 4, 8)), i32x4.splat(0));
}

export function setMinSumRule(a: f32, b: f32, largest: f32): void {
  scale = f32x4.splat(a);
  offset = f32x4.splat(b);
  limit = f32x4.splat(largest);
}
