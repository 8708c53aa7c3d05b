/**
 * Progressive edge growth, after Hu, Eleftheriou and Arnold, "Regular and irregular progressive edge-growth Tanner
 * graphs", IEEE Trans. Inf. Theory 51, 2005. The bits get their edges one at a time. Each goes to a check that is as far
 * from the bit as any, among those to one with the fewest edges, and among those to a random one.
 */
import { range } from '../arithmetic.js';
import { codeOf, type Code } from '../code.js';
import { requireInteger } from '../errors.js';
import { fromRows, requireSize } from '../matrix/sparse.js';
import { seededRandom, type Random } from '../random.js';

/**
 * The edges that all searches together may follow. Up to 20,000 ones, that lets each see the whole graph. In a larger
 * code a search ends early, and every check that it has not reached counts as far. The matrices depend on these numbers.
 */
const WORK = { whole: 4e8, leastForOne: 200 };
/** Random draws among the checks of one degree, before all of them are looked at. */
const DRAWS = 16;

class Growth {
  /** The bits of each check. */
  readonly rows: number[][];
  private readonly checksOf: Int32Array;
  private readonly byDegree: number[][];
  /** Where each check stands in its list of `byDegree`. */
  private readonly places: Int32Array;
  /** The number of the last search that reached each check, and each bit. */
  private readonly checkMarks: Int32Array;
  private readonly bitMarks: Int32Array;
  private readonly reach: number;
  private search = 0;
  /** The edges that this search has followed. */
  private work = 0;
  private leastDegree = 0;

  constructor(
    bits: number,
    checks: number,
    private readonly weight: number,
    private readonly random: Random,
  ) {
    this.rows = range(0, checks).map(() => []);
    this.checksOf = new Int32Array(bits * weight);
    this.byDegree = [range(0, checks)];
    this.places = Int32Array.from(this.byDegree[0]);
    this.checkMarks = new Int32Array(checks);
    this.bitMarks = new Int32Array(bits);
    this.reach = Math.max(WORK.leastForOne, WORK.whole / (bits * weight));
  }

  /** Marks and returns the checks that lie one bit beyond these, of which there can be `most`. */
  private beyond(level: readonly number[], most: number): number[] {
    const { rows, checksOf, checkMarks, bitMarks, weight, search } = this;
    const next: number[] = [];
    for (const check of level) {
      for (const bit of rows[check]) {
        if (this.work > this.reach || next.length === most) return next;
        if (bitMarks[bit] === search) continue;
        bitMarks[bit] = search;
        this.work += weight;
        for (let e = bit * weight; e < (bit + 1) * weight; e++) {
          if (checkMarks[checksOf[e]] !== search) next.push(checksOf[e]);
          checkMarks[checksOf[e]] = search;
        }
      }
    }
    return next;
  }

  /** Marks the checks that are nearer to a bit than the farthest ones. The bit has `edges` so far. */
  private markNear(bit: number, edges: number): void {
    const { checkMarks, weight } = this;
    this.search++;
    this.work = 0;
    this.bitMarks[bit] = this.search;
    let level = Array.from(this.checksOf.subarray(bit * weight, bit * weight + edges));
    for (const check of level) checkMarks[check] = this.search;
    for (let unreached = this.rows.length - edges; level.length > 0; unreached -= level.length) {
      level = this.beyond(level, unreached);
      // The checks that were reached last are the farthest.
      if (level.length === unreached) return level.forEach((check) => (checkMarks[check] = 0));
    }
  }

  private farCheck(): number {
    const isFar = (check: number): boolean => this.checkMarks[check] !== this.search;
    while (this.byDegree[this.leastDegree].length === 0) this.leastDegree++;
    for (let degree = this.leastDegree; degree < this.byDegree.length; degree++) {
      const checks = this.byDegree[degree];
      for (let draw = 0; checks.length > DRAWS && draw < DRAWS; draw++) {
        const check = checks[this.random.below(checks.length)];
        if (isFar(check)) return check;
      }
      const far = checks.filter(isFar);
      if (far.length > 0) return far[this.random.below(far.length)];
    }
    throw new Error('progressive edge growth has found no check');
  }

  addEdge(bit: number, edges: number): void {
    this.markNear(bit, edges);
    const check = this.farCheck();
    const { byDegree, places } = this;
    this.checksOf[bit * this.weight + edges] = check;
    const degree = this.rows[check].push(bit);
    const peers = byDegree[degree - 1];
    const last = peers[peers.length - 1];
    peers[places[check]] = last;
    places[last] = places[check];
    peers.pop();
    byDegree[degree] ??= [];
    places[check] = byDegree[degree].push(check) - 1;
  }
}

/** A code of n bits and m checks, in which each bit is in `weight` checks. */
export function pegCode(n: number, m: number, weight: number, seed?: number): Code {
  requireSize(m, n, n * weight);
  requireInteger(`with ${n} bits, the number of checks`, m, 1, n - 1);
  requireInteger('the column weight', weight, 1, Math.min(m, 64));
  const growth = new Growth(n, m, weight, seededRandom(seed ?? 1));
  for (let bit = 0; bit < n; bit++) for (let edges = 0; edges < weight; edges++) growth.addEdge(bit, edges);
  const name = `peg:${n}:${m}:${weight}${seed === undefined ? '' : `:${seed}`}`;
  return codeOf(fromRows(growth.rows, n), { name });
}
