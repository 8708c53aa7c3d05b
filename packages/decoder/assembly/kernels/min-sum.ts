// Min-sum on LLRs. A check needs only the product of the signs and the two least magnitudes that it hears.
// The arguments mean what they do in the sum-product kernels.
import { bits, decisions, keep, scratch, values } from './state';
import { add, all, decide, mul, sub } from './vector';

// Non-negative floats order as their bits do, and the integer minimum is the faster one.
function lesser(a: v128, b: v128): v128 {
  return i32x4.min_s(a, b);
}
function greater(a: v128, b: v128): v128 {
  return i32x4.max_s(a, b);
}

/** scale · max(magnitude − offset, 0), with the sign bit of `signs`. */
function corrected(magnitude: v128, signs: v128, scale: v128, offset: v128): v128 {
  return v128.or(mul(scale, greater(sub(magnitude, offset), all(0))), signOf(signs));
}

function signOf(x: v128): v128 {
  return v128.and(x, i32x4.splat(0x80000000));
}

/** The answer to `q`: the runner-up if q itself had the least magnitude, and without q's own sign. */
function answer(q: v128, least: v128, usual: v128, runnerUp: v128): v128 {
  return v128.xor(v128.bitselect(runnerUp, usual, i32x4.eq(f32x4.abs(q), least)), signOf(q));
}

export function floodingMinSumChecks(
  degree: usize,
  count: usize,
  edges: usize,
  scale: f32,
  offset: f32,
  limit: f32,
): void {
  for (; count > 0; count--) {
    const end = edges + 4 * degree;
    let least = all(limit);
    let second = least;
    let signs = all(0);
    for (let edge = edges; edge < end; edge += 4) {
      const q = v128.load(load<usize>(edge));
      signs = v128.xor(signs, q);
      second = lesser(second, greater(least, f32x4.abs(q)));
      least = lesser(least, f32x4.abs(q));
    }
    const usual = corrected(least, signs, all(scale), all(offset));
    const runnerUp = corrected(second, signs, all(scale), all(offset));
    for (; edges < end; edges += 4) {
      const address = load<usize>(edges);
      v128.store(address, answer(v128.load(address), least, usual, runnerUp));
    }
  }
}

export function floodingMinSumVariables(degree: usize, count: usize, nodes: usize, messages: usize): void {
  for (const kept = keep; count > 0; count--, nodes += 4) {
    const bit = load<usize>(nodes);
    const end = messages + 16 * degree;
    let sum = all(0);
    for (let at = messages; at < end; at += 16) sum = add(sum, v128.load(at));
    const posterior = add(v128.load(values + 16 * bit), v128.and(sum, kept));
    store<u8>(decisions + bit, decide(posterior));
    for (; messages < end; messages += 16) {
      v128.store(messages, sub(posterior, v128.and(v128.load(messages), kept)));
    }
  }
}

export function layeredMinSumChecks(
  degree: usize,
  count: usize,
  edges: usize,
  messages: usize,
  scale: f32,
  offset: f32,
  limit: f32,
): void {
  const kept = keep;
  const posteriors = values;
  const heard = scratch;
  for (; count > 0; count--) {
    const end = edges + 4 * degree;
    let least = all(limit);
    let second = least;
    let signs = all(0);
    for (let edge = edges, last = messages, at = heard; edge < end; edge += 4, last += 16, at += 16) {
      const q = sub(v128.load(posteriors + load<usize>(edge)), v128.and(v128.load(last), kept));
      v128.store(at, q);
      signs = v128.xor(signs, q);
      second = lesser(second, greater(least, f32x4.abs(q)));
      least = lesser(least, f32x4.abs(q));
    }
    const usual = corrected(least, signs, all(scale), all(offset));
    const runnerUp = corrected(second, signs, all(scale), all(offset));
    for (let at = heard; edges < end; edges += 4, messages += 16, at += 16) {
      const q = v128.load(at);
      const r = answer(q, least, usual, runnerUp);
      v128.store(messages, r);
      v128.store(posteriors + load<usize>(edges), add(q, r));
    }
  }
}

export function layeredMinSumVariables(): void {
  for (let bit: usize = 0, n = bits, from = values, to = decisions; bit < n; bit++) {
    store<u8>(to + bit, decide(v128.load(from + 16 * bit)));
  }
}
