/** The residue of `a` in 0, …, m − 1, also for negative `a`. */
export function mod(a: number, m: number): number {
  return ((a % m) + m) % m;
}

/** The greatest common divisor, with gcd(a, 0) = |a|. */
export function gcd(a: number, b: number): number {
  while (b !== 0) [a, b] = [b, a % b];
  return Math.abs(a);
}

/** The integers start, …, end − 1. */
export function range(start: number, end: number): number[] {
  const integers = new Array<number>(Math.max(0, Math.floor(end - start) || 0));
  for (let i = 0; i < integers.length; i++) integers[i] = start + i;
  return integers;
}
