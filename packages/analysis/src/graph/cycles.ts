/** Cycles of the Tanner graph: closed paths that repeat no node, regardless of start and direction. */
import { InputError, type SearchLimits, type MatrixOrCode } from '@golomb-codes/core';
import {
  LIMITS,
  matrixOf,
  option,
  readOptions,
  requireInteger,
  Run,
  type Given,
} from '@golomb-codes/core/internal';
import { requirePositions } from './positions.js';
import { shrinkingCore, tannerGraph, type TannerGraph } from './tanner-graph.js';

const MAX_LENGTH = 1000;
const MAX_EXPECTED_CYCLES = 1e10;

/** The path bits[0], checks[0], bits[1], checks[1], …, which closes from the last check to bits[0]. */
export interface Cycle {
  /** Columns of H. */
  bits: number[];
  /** Rows of H. */
  checks: number[];
}

interface Walk {
  maxLength: number;
  /** The roots are every `stride`-th bit. */
  stride: number;
  /** The bits that may be used. */
  allowed?: ReadonlySet<number>;
  /** Gets the nodes of a cycle, and how many lie in the root's block. Returns whether to go on. */
  visit(path: Int32Array, length: number, inRootBlock: number): boolean;
}

/** Visits, once each, the cycles through each root that avoid the blocks of the earlier roots. */
function walkCycles(
  graph: TannerGraph,
  { maxLength, stride, allowed, visit }: Walk,
  limits: SearchLimits,
): void {
  const { bits, nodes, start, neighbour } = graph;
  const run = new Run(limits);
  const { removed: blocked, remove } = shrinkingCore(graph);
  if (allowed) for (let v = 0; v < bits; v++) if (!allowed.has(v)) remove(v);
  const radius = maxLength >> 1;
  // A lower bound on the way home, by an edge of the root that comes after the one the path left by.
  const home = new Int32Array(nodes).fill(radius);
  const queue = new Int32Array(nodes);
  const path = new Int32Array(maxLength);
  let root = 0;
  let steps = 0;

  function measureWayHome(firstEdge: number): number {
    let tail = 0;
    const reach = (v: number, distance: number): void => {
      if (blocked[v] || home[v] <= distance) return;
      home[v] = distance;
      queue[tail++] = v;
    };
    for (let e = firstEdge; e < start[root + 1]; e++) reach(neighbour[e], 1);
    for (let head = 0; head < tail && home[queue[head]] + 1 < radius; head++) {
      const v = queue[head];
      for (let e = start[v]; e < start[v + 1]; e++) reach(neighbour[e], home[v] + 1);
    }
    return tail;
  }

  function spend(work: number): void {
    steps += work;
    if (steps < 0x10000) return;
    steps = 0;
    if (run.goesOn(root / bits, `cycles up to length ${maxLength}`)) return;
    throw new InputError(`the cycles up to length ${maxLength} take more than ${limits.seconds} s`);
  }

  function extend(v: number, depth: number, inRootBlock: number): boolean {
    spend(1);
    path[depth++] = v;
    if (home[v] === 1 && !visit(path, depth, inRootBlock)) return false;
    const left = maxLength - depth;
    if (left === 0) return true;
    blocked[v] = 1;
    for (let e = start[v]; e < start[v + 1]; e++) {
      const w = neighbour[e];
      if (home[w] > left || blocked[w]) continue;
      if (!extend(w, depth, w < root + stride ? inRootBlock + 1 : inRootBlock)) return false;
    }
    blocked[v] = 0;
    return true;
  }

  for (; root < bits; root += stride) {
    if (blocked[root]) continue;
    path[0] = root;
    blocked[root] = 1;
    for (let e = start[root]; e + 1 < start[root + 1]; e++) {
      if (blocked[neighbour[e]]) continue;
      const reached = measureWayHome(e + 1);
      spend(reached);
      if (reached > 0 && !extend(neighbour[e], 1, 1)) return;
      for (let i = 0; i < reached; i++) home[queue[i]] = radius;
    }
    blocked[root] = 0;
    for (let v = root; v < root + stride; v++) remove(v);
  }
}

function requireCycleLength(length: number): void {
  if (requireInteger('a cycle length', length, 4, MAX_LENGTH) % 2 === 0) return;
  throw new InputError(`a Tanner graph has only cycles of even length, not ${length}`);
}

/** The number of cycles of one length in a random graph with these degrees, once for each rotation class. */
function expectedCycles({ bits, nodes, start, lift }: TannerGraph, length: number): number {
  const branching = (from: number, to: number): number => {
    let pairs = 0;
    for (let v = from; v < to; v++) pairs += (start[v + 1] - start[v]) * (start[v + 1] - start[v] - 1);
    return pairs / start[bits];
  };
  return (branching(0, bits) * branching(bits, nodes)) ** (length / 2) / length / lift;
}

/**
 * The exact number of cycles of each even length from 4 to `maxLength`, as `{ 4: 0, 6: 0, 8: 2715 }`.
 * With P × P circulants, only cycles through the first bit of a block are walked. One with t bits in that block
 * counts P/t times, which is also right for cycles that a rotation maps onto themselves.
 * Throws an `InputError` if about 10¹⁰ cycles or more would have to be walked, or if time runs out.
 */
export function countCycles(
  code: MatrixOrCode,
  maxLength: number,
  options?: SearchLimits,
): Record<number, number> {
  const h = matrixOf(code, 'countCycles');
  const limits = readOptions('countCycles', options, LIMITS).options;
  requireCycleLength(maxLength);
  const graph = tannerGraph(h);
  const longest = Math.max(4, Math.min(maxLength, 2 * h.rows, 2 * h.columns));
  const expected = expectedCycles(graph, longest);
  if (expected > MAX_EXPECTED_CYCLES) {
    throw new InputError(`this matrix has too many cycles of length ${longest} to count them`);
  }
  const width = maxLength / 2 + 1;
  const tally = new Float64Array(width * width);
  const visit: Walk['visit'] = (_path, length, t) => {
    tally[(length >> 1) * width + t]++;
    return true;
  };
  walkCycles(graph, { maxLength: longest, stride: graph.lift, visit }, limits);
  const counts: Record<number, number> = {};
  for (let half = 2; half < width; half++) {
    counts[2 * half] = 0;
    for (let t = 1; t <= half; t++) counts[2 * half] += (tally[half * width + t] * graph.lift) / t;
  }
  return counts;
}

export const CYCLE_SEARCH = {
  limit: option.integer('the number of cycles', 1).orInfinity().default(100).about('the most cycles to give'),
  columns: option.of<readonly number[]>('value').otherwise('all').about('the bits that a cycle may use'),
  ...LIMITS,
};

/** The first cycles of exactly this length. */
export function findCycles(
  code: MatrixOrCode,
  length: number,
  options?: Given<typeof CYCLE_SEARCH>,
): Cycle[] {
  const h = matrixOf(code, 'findCycles');
  const search = readOptions('findCycles', options, CYCLE_SEARCH).options;
  requireCycleLength(length);
  const { limit, columns } = search;
  const allowed = columns && new Set(requirePositions('columns', columns, h.columns));
  const cycles: Cycle[] = [];
  const visit: Walk['visit'] = (path, found) => {
    if (found !== length) return true;
    const bits = [...path].filter((_, i) => i % 2 === 0);
    const checks = [...path].filter((_, i) => i % 2 === 1).map((node) => node - h.columns);
    return cycles.push({ bits, checks }) < limit;
  };
  if (length <= 2 * Math.min(h.rows, allowed?.size ?? h.columns)) {
    walkCycles(tannerGraph(h), { maxLength: length, stride: 1, allowed, visit }, search);
  }
  return cycles;
}
