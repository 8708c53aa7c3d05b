/**
 * Why a quasi-cyclic code has its girth, and which P is good for it. A closed walk through the blocks lifts to a cycle
 * exactly if the alternating sum of its exponents is a multiple of P (Fossorier, "Quasi-cyclic low-density parity-check
 * codes from circulant permutation matrices", IEEE Trans. Inf. Theory 50, 2004, Theorem 2.1). A sum of 0 is one for every
 * P. A good P is one that gives the girth of all large P. The exponents here are not reduced modulo P.
 */
import { mod } from '../arithmetic.js';
import { InputError, orRefusal } from '../errors.js';
import type { ExponentMatrix } from './quasi-cyclic.js';

/** A node of the lifted graph, as a search has reached it. Blocks are numbered with the columns first. */
interface Node {
  block: number;
  /** Its place within the block. */
  offset: number;
  parent?: Node;
}

/** Limits the edges that searches may follow. It counts work and not time, so every machine gives the same advice. */
class Budget {
  constructor(private edges: number) {}

  spend(edges: number): void {
    this.edges -= edges;
    if (this.edges < 0) throw new InputError('the table is too large for its cycles to be searched');
  }
}

/** About a tenth of a second for advice that nobody asked for, and a few seconds for a P that is needed. */
const EDGES = { advice: 1e6, choice: 3e7 };
/** Sums of larger exponents would not be exact. */
const MAX_EXPONENT = 2 ** 45;

const blocksFromRoot = (node?: Node): number[] => (node ? [...blocksFromRoot(node.parent), node.block] : []);

/** The blocks along a shortest cycle through a block column, among the later columns, if it has at most `most` edges. */
function cycleThrough(
  exponents: ExponentMatrix,
  lift: number,
  root: number,
  most: number,
  budget: Budget,
): number[] | undefined {
  const columns = exponents[0].length;
  let level: Node[] = [{ block: root, offset: 0 }];
  for (let depth = 1; 2 * depth <= most && level.length > 0; depth++) {
    const next: Node[] = [];
    const reached: Map<number, Node>[] = [];
    for (const node of level) {
      const isBit = node.block < columns;
      const first = isBit ? columns : root;
      const end = isBit ? columns + exponents.length : columns;
      budget.spend(end - first);
      for (let block = first; block < end; block++) {
        const shift = isBit ? exponents[block - columns][node.block] : exponents[node.block - columns][block];
        if (shift < 0 || block === node.parent?.block) continue;
        const sum = node.offset + (isBit ? -shift : shift);
        const offset = lift === Infinity ? sum : mod(sum, lift);
        reached[block] ??= new Map();
        const twin = reached[block].get(offset);
        if (twin) return [...blocksFromRoot(twin), ...blocksFromRoot(node).slice(1).reverse()];
        next.push({ block, offset, parent: node });
        reached[block].set(offset, next[next.length - 1]);
      }
    }
    level = next;
  }
  return undefined;
}

/** The blocks along a shortest cycle, a column first, if it has at most `most` edges. An infinite P stands for all large ones. */
function shortestCycle(
  exponents: ExponentMatrix,
  lift: number,
  most: number,
  budget: Budget,
): number[] | undefined {
  let shortest: number[] | undefined;
  for (let root = 0; root < exponents[0].length; root++)
    shortest = cycleThrough(exponents, lift, root, shortest ? shortest.length - 2 : most, budget) ?? shortest;
  return shortest;
}

/** Two cycles of the protograph, walked forth and back, close for every P. So if any walk does, one this long does. */
const longestInevitable = (exponents: ExponentMatrix): number => 8 * (exponents.length + exponents[0].length);

function inevitableCycle(exponents: ExponentMatrix, budget: Budget): number[] | undefined {
  if (exponents.some((row) => row.some((shift) => shift > MAX_EXPONENT)))
    throw new InputError('the exponents are too large for their cycles to be searched');
  return shortestCycle(exponents, Infinity, longestInevitable(exponents), budget);
}

function isGood(exponents: ExponentMatrix, lift: number, girth: number, budget: Budget): boolean {
  return exponents[0].every((_, root) => !cycleThrough(exponents, lift, root, girth - 2, budget));
}

/** The smallest good P. */
export function smallestGoodLift(exponents: ExponentMatrix): number {
  const budget = new Budget(EDGES.choice);
  const girth = inevitableCycle(exponents, budget)?.length;
  if (!girth) throw new InputError('every large P gives this table a larger girth, or no cycle at all');
  if (girth === 4) throw new InputError('this table has girth 4 for every P');
  let lift = 1;
  while (!isGood(exponents, lift, girth, budget)) lift++;
  return lift;
}

/** Of two that are equally near, the smaller. */
function nearestGoodLift(exponents: ExponentMatrix, lift: number, girth: number, budget: Budget): number {
  for (let distance = 1; ; distance++) {
    for (const other of [lift - distance, lift + distance])
      if (other >= 1 && isGood(exponents, other, girth, budget)) return other;
  }
}

export interface GirthCause {
  /** A shortest cycle of the code: bits[0], checks[0], bits[1], … */
  cycle: { bits: number[]; checks: number[] };
  /** The exponents along it. They are subtracted and added in turn. */
  terms: number[];
  /** Their alternating sum. If it is 0, no P gives a larger girth. Otherwise every large P does. */
  sum: number;
  /** If P is not good: the girth for a good one. */
  goodGirth?: number;
  /** The nearest good P, if the search got as far. */
  goodLift?: number;
}

/** It is null if the girth has no bound or there is no cycle. A table that is too large is refused. */
export function causeOfGirth(exponents: ExponentMatrix, lift: number): GirthCause | null {
  const budget = new Budget(EDGES.advice);
  const inevitable = inevitableCycle(exponents, budget);
  if (!inevitable) return null;
  const goodGirth = inevitable.length;
  const blocks = shortestCycle(exponents, lift, goodGirth - 2, budget) ?? inevitable;

  const cause: GirthCause = { cycle: { bits: [], checks: [] }, terms: [], sum: 0 };
  for (let i = 0; i < blocks.length; i += 2) {
    const row = blocks[i + 1] - exponents[0].length;
    const down = exponents[row][blocks[i]];
    const up = exponents[row][blocks[(i + 2) % blocks.length]];
    cause.cycle.bits.push(blocks[i] * lift + mod(cause.sum, lift));
    cause.cycle.checks.push(row * lift + mod(cause.sum - down, lift));
    cause.terms.push(down, up);
    cause.sum += up - down;
  }
  if (blocks === inevitable) return cause;
  const goodLift = orRefusal(() => nearestGoodLift(exponents, lift, goodGirth, budget));
  return { ...cause, goodGirth, ...(typeof goodLift === 'number' && { goodLift }) };
}

/** `size` is the letter of the circulants' size. `reason` is a plainer one than the equation, if the caller knows one. */
export function causeInWords(cause: GirthCause, lift: number, size = 'P', reason?: string): string {
  const { terms, sum, goodGirth, goodLift } = cause;
  const signed = terms.map((term, i) => (i === 0 ? term : `${i % 2 === 0 ? '+' : '−'} ${term}`)).join(' ');
  const equation = `the exponents along a cycle give ${signed} = ${String(-sum).replace('-', '−')}`;
  if (sum === 0) return `No ${size} gives a girth above ${terms.length}, because ${reason ?? equation}.`;
  const advice = goodLift
    ? `The nearest ${size} with girth ${goodGirth} is ${goodLift}.`
    : `A large ${size} gives girth ${goodGirth}.`;
  return `${size} = ${lift} gives girth ${terms.length}, because ${reason ?? `${equation}, a multiple of ${lift}`}. ${advice}`;
}
