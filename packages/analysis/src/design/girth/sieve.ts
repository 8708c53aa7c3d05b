/**
 * A beam search for the marks b of a multiplication table. A partial table keeps the marks that could still join it,
 * and those that keep the most go on. Tables that a map x → ux + v turns into each other count as one. The sieve is
 * after Tasdighi and Boutillon, "Integer ring sieve for constructing compact QC-LDPC codes with girths 8, 10, and 12",
 * 2022.
 */
import { gcd, range } from '@golomb-codes/core';
import type { Random } from '@golomb-codes/core/internal';
import type { Equations } from './equations.js';

interface PartialTable {
  marks: number[];
  /** The marks that close no short cycle with these. */
  free: number[];
}

export interface Sifted {
  marks: number[] | null;
  /** The most marks that it placed, and a fraction that grows with the number of ways. */
  reached: number;
  /** Whether the beam left nothing out, so that more work would find no more. */
  exhausted: boolean;
}

/** Roughly the work of the cheapest table, which bounds how many can be of use. */
const LEAST_WORK = 600;

/** Sets `closed` at each value of −Σ rest·b over distinct marks, and returns how many sums that took. */
function close(closed: Uint8Array, at: number, lift: number, rest: number[], marks: number[]): number {
  const n = marks.length;
  const terms = rest.length;
  if (terms === 0) {
    closed[at] = 1;
    return 1;
  }
  const [p, q, r] = rest.map((c) => marks.map((b) => ((lift - c) * b) % lift));
  // Equal coefficients are next to each other, and need their marks in one order only.
  for (let i = 0; i < n; i++) {
    if (terms === 1) closed[at + p[i]] = 1;
    else
      for (let j = rest[1] === rest[0] ? i + 1 : 0; j < n; j++) {
        if (j === i) continue;
        const two = p[i] + q[j] - (p[i] + q[j] >= lift ? lift : 0);
        if (terms === 2) closed[at + two] = 1;
        else
          for (let k = rest[2] === rest[1] ? j + 1 : 0; k < n; k++)
            if (k !== i && k !== j) closed[at + two + r[k] - (two + r[k] >= lift ? lift : 0)] = 1;
      }
  }
  return n ** terms + 12 * n;
}

/** Returns the function that gives a number which is the same for equivalent sets of marks. */
function invariant(lift: number, inverse: Int32Array, random: Random): (marks: number[]) => number {
  const [ofRatio, ofDivisor] = [0, 1].map(() => new Int32Array(lift + 1).map(() => random.below(2 ** 30)));
  const divisor = new Int32Array(lift).map((_, c) => gcd(c, lift));
  return (marks) => {
    let sum = 0;
    for (const x of marks)
      for (const y of marks) {
        const step = y - x + (y < x ? lift : 0);
        const g = divisor[step];
        if (step > 0)
          for (const z of marks)
            sum += ofRatio[(((z - x + lift) * inverse[step]) % (lift / g)) * g] ^ ofDivisor[g];
      }
    return sum;
  };
}

/** Returns the function that gives the tables with one more mark that keep at least `least` free. */
function expander(
  equations: readonly Equations[],
  lift: number,
  effort: number,
  random: Random,
): (table: PartialTable, least: number) => { children: PartialTable[]; work: number; triedAll: boolean } {
  const count = equations.length;
  const closed = new Uint8Array(2 * lift * count);
  return ({ marks, free }, least) => {
    let work = 0;
    closed.fill(0);
    equations.forEach(({ rests }, e) => {
      for (const rest of rests) work += close(closed, 2 * lift * e, lift, rest, marks);
      closed.copyWithin(2 * lift * e + lift, 2 * lift * e, 2 * lift * e + lift);
    });
    const firsts = new Int32Array(free.length * count);
    for (let i = 0; i < free.length; i++)
      for (let e = 0; e < count; e++)
        firsts[i * count + e] = 2 * lift * e + ((equations[e].first * free[i]) % lift);
    const tried = Math.min(free.length, 2 + Math.floor(effort / (4 * free.length * count)));
    let chosen = free;
    // The second mark may as well be a divisor of P.
    if (marks.length === 1) chosen = free.filter((y) => lift % y === 0).slice(0, tried);
    else if (tried < free.length) chosen = range(0, tried).map(() => free[random.below(free.length)]);
    work += LEAST_WORK + (lift * count) / 8 + chosen.length * (free.length + 4) * count;
    const seconds = new Int32Array(count);
    const children: PartialTable[] = [];
    for (const y of chosen) {
      for (let e = 0; e < count; e++) seconds[e] = (equations[e].second * y) % lift;
      const left: number[] = [];
      for (let i = 0; i < free.length; i++) {
        let e = 0;
        while (e < count && closed[firsts[i * count + e] + seconds[e]] === 0) e++;
        if (e === count) left.push(free[i]);
      }
      if (left.length >= least) children.push({ marks: [...marks, y], free: left });
    }
    return { children, work, triedAll: tried === free.length };
  };
}

/** Looks for so many marks, with about this much work for each. It yields now and then, so that it can be stopped. */
export function* sift(
  { equations, lift, inverse }: { equations: readonly Equations[]; lift: number; inverse: Int32Array },
  columns: number,
  effort: number,
  random: Random,
): Generator<void, Sifted> {
  const expand = expander(equations, lift, effort, random);
  const keyOf = invariant(lift, inverse, random);
  const width = Math.ceil(effort / LEAST_WORK);
  let exhausted = true;
  let reached = 1;
  const isApart = (x: number): boolean =>
    equations.every(({ first, rests }) => (first * x) % lift !== 0 || rests.every((rest) => rest.length > 0));
  let beam: PartialTable[] = [{ marks: [0], free: range(1, lift).filter(isApart) }];
  while (beam.length > 0) {
    const [{ marks, free }] = beam;
    if (marks.length === columns - 1 && free.length > 0)
      return { marks: [...marks, free[0]].sort((x, y) => x - y), reached: columns, exhausted: false };
    reached = marks.length + 1 + Math.log1p(beam.reduce((sum, table) => sum + table.free.length, 0)) / 32;
    const seen = new Set<number>();
    let next: PartialTable[] = [];
    let least = 1;
    const trim = (): void => {
      next.sort((x, y) => y.free.length - x.free.length);
      if (next.length <= width) return;
      least = next[width].free.length + 1;
      next = next.slice(0, width);
      exhausted = false;
    };
    let work = 0;
    let pause = 0;
    for (const table of beam) {
      // Those that cannot be completed still show how promising this P is, unless there are better ones.
      if (table.free.length < columns - marks.length && (exhausted || seen.size > 200)) break;
      if (work > effort) {
        exhausted = false;
        break;
      }
      work += 2 * marks.length ** 3;
      const key = keyOf(table.marks);
      if (seen.has(key)) continue;
      seen.add(key);
      const expansion = expand(table, least);
      work += expansion.work;
      exhausted &&= expansion.triedAll;
      for (const child of expansion.children) next.push(child);
      if (next.length > 2 * width) trim();
      if (work > pause) {
        pause = work + 2e6;
        yield;
      }
    }
    trim();
    beam = next;
  }
  return { marks: null, reached, exhausted };
}
