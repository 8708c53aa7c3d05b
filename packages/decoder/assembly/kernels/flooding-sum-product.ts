// Flooding sum-product with one division for each edge, and no tanh or log.
//
// Every message is x = tanh(L/2), and one array holds them, in the order of the variables. A check replaces each
// of its messages by the product of the others. A variable with channel ratio c = e^L forms N = c·∏(1 + x) and
// D = ∏(1 − x) over its other messages, and sends (N − D)/(N + D).
import { unrolledCheckQuartets, unrolledChecks, unrolledVariables } from './generated/unrolled';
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
  heldBits,
  mantissaOf,
  mul,
  narrow,
  sub,
} from './vector';

/**
 * Updates `count` checks of one degree. `edges` lists the addresses of their messages. In a lane that is not kept,
 * they send 0, which clears it for its next frame.
 */
export function checks(degree: usize, count: usize, edges: usize, _: usize): void {
  if (unrolledChecks(degree, count, edges)) return;
  for (const before = scratch; count > 0; count--, edges += 4 * degree) {
    let product = v128.and(all(ALMOST_ONE), keep);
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

/** The same for `count` quartets: the three other checks of each have the messages that follow the first one's. */
export function checkQuartets(degree: usize, count: usize, edges: usize, _: usize): void {
  if (!unrolledCheckQuartets(degree, count, edges) && degree > 0) unreachable();
}

/** Heavy variables are updated this many at a time and stage by stage, so that no division waits for another. */
const BATCH: usize = 64;
const mantissas = memory.data(16 * 64, 64);
const powers = memory.data(16 * 64, 64);

/** Multiplies each posterior of a batch by `edges` ≤ 4 messages, which is at most 2^±100, and takes the exponent out. */
function absorb(size: usize, messages: usize, row: usize, edges: usize): void {
  const one = held(1);
  const fraction = heldBits(0x007fffff);
  const bias = heldBits(127);
  for (let at: usize = 0; at < size; at += 16, messages += 16) {
    let x = v128.load(messages);
    let numerator = mul(v128.load(mantissas + at), add(one, x));
    let denominator = sub(one, x);
    if (edges > 1) {
      x = v128.load(messages + row);
      numerator = mul(numerator, add(one, x));
      denominator = mul(denominator, sub(one, x));
    }
    if (edges > 2) {
      x = v128.load(messages + 2 * row);
      numerator = mul(numerator, add(one, x));
      denominator = mul(denominator, sub(one, x));
    }
    if (edges > 3) {
      x = v128.load(messages + 3 * row);
      numerator = mul(numerator, add(one, x));
      denominator = mul(denominator, sub(one, x));
    }
    const ratio = div(numerator, denominator);
    v128.store(mantissas + at, v128.or(v128.and(ratio, fraction), one));
    v128.store(powers + at, i32x4.add(v128.load(powers + at), i32x4.sub(i32x4.shr_u(ratio, 23), bias)));
  }
}

/** Takes a message out of its posterior ratio. */
function extrinsic(posterior: v128, x: v128, one: v128): v128 {
  return contrast(mul(posterior, sub(one, x)), add(one, x));
}

function heavyVariables(degree: usize, count: usize, first: usize, messages: usize, row: usize): void {
  const one = held(1);
  const size = count * 16;
  for (let at: usize = 0, channel = values + first * 16; at < size; at += 16) {
    v128.store(mantissas + at, mantissaOf(v128.load(channel + at)));
    v128.store(powers + at, exponentOf(v128.load(channel + at)));
  }
  for (let edge: usize = 0; edge < degree; edge += 4) absorb(size, messages + edge * row, row, degree - edge);
  for (let at: usize = 0; at < size; at += 16) {
    v128.store(mantissas + at, narrow(v128.load(mantissas + at), v128.load(powers + at)));
  }
  for (let at: usize = 0, decided = decisions + first * 4; at < size; at += 64, decided += 16) {
    const a = v128.load(mantissas + at);
    const b = v128.load(mantissas + at, 16);
    const c = v128.load(mantissas + at, 32);
    const d = v128.load(mantissas + at, 48);
    v128.store(decided, decide(sub(a, one), sub(b, one), sub(c, one), sub(d, one)));
    for (let tile = messages + at, end = tile + degree * row; tile < end; tile += row) {
      v128.store(tile, extrinsic(a, v128.load(tile), one));
      v128.store(tile, extrinsic(b, v128.load(tile, 16), one), 16);
      v128.store(tile, extrinsic(c, v128.load(tile, 32), one), 32);
      v128.store(tile, extrinsic(d, v128.load(tile, 48), one), 48);
    }
  }
}

/** Updates the `count` variables of one degree from place `first` on. Their i-th messages lie in the i-th row. */
export function variables(degree: usize, count: usize, first: usize, messages: usize): void {
  if (unrolledVariables(degree, count, first, messages)) return;
  for (let done: usize = 0; done < count; done += BATCH) {
    heavyVariables(degree, min(BATCH, count - done), first + done, messages + done * 16, count * 16);
  }
}
