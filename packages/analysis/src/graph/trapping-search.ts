/**
 * Exhaustive search for connected elementary trapping sets without leaves. A check that a growing set meets once
 * is open. It either takes one more of its bits or stays unsatisfied for good, and both bar its other bits. So the
 * search reaches each set once from a given root.
 */
import type { MatrixOrCode, WithWarnings } from '@golomb-codes/core';
import { LIMITS, matrixOf, option, readOptions, Run, type Given } from '@golomb-codes/core/internal';
import { orbitOf, type Orbit } from './orbits.js';
import { shrinkingCore, tannerGraph, type TannerGraph } from './tanner-graph.js';

export const TRAPPING_SEARCH = {
  a: option.integer('the size a of a trapping set', 1, 100).required().about('the most bits, up to 100'),
  b: option.integer('the number b of unsatisfied checks', 0).required().about('the most unsatisfied checks'),
  keep: option
    .number('`keep`', '0 or more', (x) => x >= 0)
    .orText()
    .orNull()
    .default(1)
    .about('how many orbits of each class to list'),
  steps: option
    .number('`steps`', '0 or more', (x) => x >= 0)
    .orText()
    .orNull()
    .default(Infinity, 'no limit')
    .about('the search gives up after this many steps, wherever it runs'),
  ...LIMITS,
};

/** The options of `countTrappingSets`. */
export interface TrappingSetSearch extends Given<typeof TRAPPING_SEARCH> {}

/** What `countTrappingSets` found. */
export interface TrappingSetCensus extends WithWarnings {
  /** The classes that occur, by a and then b. A count includes rotations. */
  classes: { a: number; b: number; count: number; orbits: Orbit[] }[];
  /** False if the time or the steps ran out. */
  complete: boolean;
  /** The counts are exact up to this a. The classes of the next size hold what was found, and larger ones lack. */
  completeUpTo: number;
}

interface Walk {
  size: number;
  maxB: number;
  /** Gets a set, its b, and how many of its bits lie in the root's block. */
  visit(bits: number[], b: number, inRootBlock: number): void;
  /** Called at each step. Returns whether to go on. */
  step(fraction: number): boolean;
}

/** The checks that the growing set has met, and the bits that may not join it. Each change is undone with −`by`. */
interface Frontier {
  opened: number[];
  isOpen: Uint8Array;
  barred: Int32Array;
  openCount(): number;
  open(check: number, by: number): void;
  /** Closes an open check for good, which bars its bits. */
  settle(check: number, by: number): void;
  branchingCheck(left: number, needed: number): number;
}

function frontierOf(graph: TannerGraph): Frontier {
  const { bits, nodes, start, neighbour } = graph;
  // Without leaves, every bit lies on a cycle or between two.
  const barred = Int32Array.from(shrinkingCore(graph).removed.subarray(0, bits));
  /** The open checks on each bit. */
  const gain = new Int32Array(bits);
  const heaviest = gain.reduce((most, _, v) => Math.max(most, start[v + 1] - start[v]), 2);
  const withGain = new Int32Array(heaviest + 1);
  const opened: number[] = [];
  const isOpen = new Uint8Array(nodes);
  let openCount = 0;

  function open(check: number, by: number): void {
    isOpen[check] += by;
    openCount += by;
    for (let e = start[check]; e < start[check + 1]; e++) gain[neighbour[e]] += by;
  }

  function settle(check: number, by: number): void {
    open(check, -by);
    for (let e = start[check]; e < start[check + 1]; e++) barred[neighbour[e]] += by;
  }

  /** The open check with the fewest free bits, or −1 if the bits left cannot close `needed` checks. */
  function branchingCheck(left: number, needed: number): number {
    let best = -1;
    let fewest = Infinity;
    let last = -Infinity;
    withGain.fill(0);
    for (const check of opened) {
      if (!isOpen[check]) continue;
      let free = 0;
      for (let e = start[check]; e < start[check + 1]; e++) {
        const bit = neighbour[e];
        if (barred[bit]) continue;
        free++;
        withGain[gain[bit]]++;
        // The last bit leaves open all the checks that it does not close.
        if (left === 1 && gain[bit] >= 2) last = Math.max(last, 2 * gain[bit] - start[bit + 1] + start[bit]);
      }
      if (free < fewest) {
        best = check;
        fewest = free;
      }
    }
    if (left === 1) return last >= needed ? best : -1;
    for (let g = withGain.length - 1; g > 0 && left > 0; g--) {
      const taken = Math.min(left, withGain[g] / g);
      needed -= taken * g;
      left -= taken;
    }
    return needed <= 0 ? best : -1;
  }

  return { opened, isOpen, barred, openCount: () => openCount, open, settle, branchingCheck };
}

/** Visits the sets of exactly `size` bits whose first bit starts a block. Returns whether it saw all. */
function walkSets(graph: TannerGraph, { size, maxB, visit, step }: Walk): boolean {
  const { bits, nodes, start, neighbour, lift } = graph;
  const { opened, isOpen, barred, openCount, open, settle, branchingCheck } = frontierOf(graph);
  const spare = new Int32Array(bits).map((_, v) => start[v + 1] - start[v] - 2);
  const owner = new Int32Array(nodes).fill(-1);
  const chosen: number[] = [];
  let root = 0;

  function isLeafless(): boolean {
    for (const check of opened) spare[owner[check]] -= isOpen[check];
    const leafless = chosen.every((bit) => spare[bit] >= 0);
    for (const check of opened) spare[owner[check]] += isOpen[check];
    return leafless;
  }

  function grow(unsatisfied: number): boolean {
    if (!step(root / bits)) return false;
    const b = unsatisfied + openCount();
    if (chosen.length === size) {
      if (b <= maxB && isLeafless()) visit(chosen, b, chosen.filter((bit) => bit < root + lift).length);
      return true;
    }
    const check = branchingCheck(size - chosen.length, b - maxB);
    if (check < 0) return true;
    for (let e = start[check]; e < start[check + 1]; e++)
      if (!barred[neighbour[e]] && !include(neighbour[e], unsatisfied)) return false;
    if (unsatisfied === maxB || spare[owner[check]] === 0) return true;
    spare[owner[check]]--;
    settle(check, 1);
    if (!grow(unsatisfied + 1)) return false;
    settle(check, -1);
    spare[owner[check]]++;
    return true;
  }

  function include(bit: number, unsatisfied: number): boolean {
    chosen.push(bit);
    barred[bit]++;
    for (let e = start[bit]; e < start[bit + 1]; e++) {
      const check = neighbour[e];
      if (owner[check] >= 0) settle(check, 1);
      else {
        owner[check] = bit;
        opened.push(check);
        open(check, 1);
      }
    }
    if (!grow(unsatisfied)) return false;
    for (let e = start[bit]; e < start[bit + 1]; e++) {
      const check = neighbour[e];
      if (owner[check] !== bit) settle(check, -1);
      else {
        owner[check] = -1;
        opened.pop();
        open(check, -1);
      }
    }
    barred[bit]--;
    chosen.pop();
    return true;
  }

  for (; root < bits; root += lift) {
    if (!barred[root] && !include(root, 0)) return false;
    barred.fill(1, root, root + lift);
  }
  return true;
}

/**
 * Counts the (a, b) trapping sets up to the given a and b that are connected, elementary (no check meets one more
 * than twice) and without leaves (each bit shares two checks or more with the others). With P × P circulants only
 * the sets through the first bit of a block are walked, and one with t bits in that block counts P/t times.
 */
export function countTrappingSets(code: MatrixOrCode, options: TrappingSetSearch): TrappingSetCensus {
  const graph = tannerGraph(matrixOf(code, 'countTrappingSets'));
  const { options: search, warnings } = readOptions('countTrappingSets', options, TRAPPING_SEARCH);
  const { a: maxA, b: maxB, keep, steps: maxSteps } = search;
  const run = new Run(search);
  const classes: TrappingSetCensus['classes'] = [];
  let steps = 0;
  for (let a = 2; a <= maxA; a++) {
    const found = new Map<number, { count: number; orbits: Map<string, Orbit> }>();
    const complete = walkSets(graph, {
      size: a,
      maxB,
      step: (fraction) =>
        ++steps <= maxSteps && ((steps & 0xfff) !== 0 || run.goesOn(fraction, `trapping sets of size ${a}`)),
      visit(bits, b, inRootBlock) {
        const entry = found.get(b) ?? { count: 0, orbits: new Map() };
        found.set(b, entry);
        entry.count += graph.lift / inRootBlock;
        if (entry.orbits.size >= keep) return;
        const orbit = orbitOf(bits, graph.lift);
        entry.orbits.set(orbit.support.join(), orbit);
      },
    });
    for (const [b, { count, orbits }] of [...found].sort(([x], [y]) => x - y))
      classes.push({ a, b, count: Math.round(count), orbits: [...orbits.values()] });
    if (!complete) return warnings.on({ classes, complete, completeUpTo: a - 1 });
  }
  return warnings.on({ classes, complete: true, completeUpTo: maxA });
}
