/**
 * Finds the circulants of a quasi-cyclic code whose rows and columns stand in any order, as an automorphism of its
 * Tanner graph. The method is individualisation and refinement (McKay and Piperno, "Practical graph isomorphism, II",
 * J. Symbolic Computation 60, 2014): one node gets a colour of its own, and colours spread until all nodes differ.
 * Another node that leads to the same colours gives an automorphism.
 */
import { range, type SparseMatrix } from '@golomb-codes/core';
import { seededRandom, type Random } from '@golomb-codes/core/internal';
import { tannerGraph, type TannerGraph } from './tanner-graph.js';

/** The search gives up after so many visits of an edge, or when so many nodes have had to be singled out. */
const MAX_WORK = 1e8;
const MAX_DEPTH = 12;
/** So many random automorphisms nearly always generate the group, and so many of their products are looked at. */
const GENERATORS = 5;
const PRODUCTS = 400;

/** Singling out a node of this colour, and then refining, gave these checksums. */
interface Step {
  colour: number;
  checksums: number[];
}

function scramble(x: number): number {
  const y = Math.imul(x ^ (x >>> 15), 0x2c1b3c6d) + 0x297a2d39;
  return Math.imul(y ^ (y >>> 13), 0x9e3779b1) ^ (y >>> 17);
}

const checksumOf = (colours: Int32Array): number => colours.reduce((sum, colour) => (sum + colour) | 0, 0);

/** Each node's colour takes in those of its neighbours. */
function refined({ start, neighbour }: TannerGraph, colours: Int32Array): Int32Array {
  return colours.map((colour, v) => {
    let sum = scramble(colour);
    for (let e = start[v]; e < start[v + 1]; e++) sum = (sum + colours[neighbour[e]]) | 0;
    return scramble(sum);
  });
}

/** Gives the root a colour of its own, and passes it on along all shortest paths. */
function singledOut({ nodes, start, neighbour }: TannerGraph, before: Int32Array, root: number): Int32Array {
  const colours = before.slice();
  const distance = new Int32Array(nodes).fill(-1);
  distance[root] = 0;
  const queue = [root];
  for (const v of queue) {
    colours[v] = scramble(colours[v] + 1);
    for (let e = start[v]; e < start[v + 1]; e++) {
      const next = neighbour[e];
      if (distance[next] < 0) {
        distance[next] = distance[v] + 1;
        queue.push(next);
      }
      if (distance[next] > distance[v]) colours[next] += colours[v];
    }
  }
  return colours;
}

/** The colour that the fewest nodes share, if any is shared. */
function rarestSharedColour(colours: Int32Array): { colour: number; count: number } | undefined {
  const counts = new Map<number, number>();
  for (const colour of colours) counts.set(colour, (counts.get(colour) ?? 0) + 1);
  let rarest: { colour: number; count: number } | undefined;
  for (const [colour, count] of counts)
    if (count > 1 && count < (rarest?.count ?? Infinity)) rarest = { colour, count };
  return rarest;
}

class AutomorphismSearch {
  private work = 0;
  private readonly steps: Step[] = [];
  readonly coarsest: Int32Array;
  private finest?: Int32Array;

  constructor(private readonly graph: TannerGraph) {
    const sides = new Int32Array(graph.nodes).fill(1, graph.bits);
    this.coarsest = this.stabilise(sides).colours;
  }

  private stabilise(first: Int32Array): { colours: Int32Array; checksums: number[] } {
    let colours = first;
    let distinct = 0;
    const checksums = [checksumOf(colours)];
    for (
      let now = new Set(colours).size;
      now > distinct && this.work < MAX_WORK;
      now = new Set(colours).size
    ) {
      distinct = now;
      colours = refined(this.graph, colours);
      checksums.push(checksumOf(colours));
      this.work += 5 * this.graph.neighbour.length;
    }
    return { colours, checksums };
  }

  /** Singles out nodes until all differ. Returns whether they do. */
  prepare(): boolean {
    let colours = this.coarsest;
    for (let shared = rarestSharedColour(colours); shared; shared = rarestSharedColour(colours)) {
      if (this.steps.length === MAX_DEPTH) return false;
      const stable = this.stabilise(singledOut(this.graph, colours, colours.indexOf(shared.colour)));
      this.steps.push({ colour: shared.colour, checksums: stable.checksums });
      colours = stable.colours;
    }
    this.finest = colours;
    return true;
  }

  /** The colours after a step that singles out this node instead, unless they turn out differently. */
  private repeat({ checksums }: Step, before: Int32Array, root: number): Int32Array | undefined {
    let colours = singledOut(this.graph, before, root);
    for (const [round, checksum] of checksums.entries()) {
      if (round > 0) colours = refined(this.graph, colours);
      this.work += this.graph.neighbour.length + this.graph.nodes;
      if (checksumOf(colours) !== checksum) return undefined;
    }
    return colours;
  }

  /** A random automorphism, as the image of each node. */
  next(random: Random, colours = this.coarsest, depth = 0): Int32Array | undefined {
    if (depth === this.steps.length) {
      const nodeOf = new Map(Array.from(colours, (colour, v) => [colour, v]));
      return this.finest!.map((colour) => nodeOf.get(colour) ?? 0);
    }
    const step = this.steps[depth];
    const roots = range(0, colours.length).filter((v) => colours[v] === step.colour);
    while (roots.length > 0 && this.work < MAX_WORK) {
      const [root] = roots.splice(random.below(roots.length), 1);
      const after = this.repeat(step, colours, root);
      const image = after && this.next(random, after, depth + 1);
      if (image) return image;
    }
    return undefined;
  }
}

/** The nodes cycle by cycle, and the length of the cycles, if that is the same for all. */
function equalCycles(image: Int32Array): { order: number[]; length: number } | undefined {
  const seen = new Uint8Array(image.length);
  const order: number[] = [];
  let length = 0;
  for (let first = 0; first < image.length; first++) {
    if (seen[first]) continue;
    const before = order.length;
    for (let v = first; !seen[v]; v = image[v]) {
      seen[v] = 1;
      order.push(v);
    }
    length ||= order.length;
    if (order.length - before !== length) return undefined;
  }
  return { order, length };
}

/**
 * An order of the columns and rows in which H is likely to consist of circulants larger than `known`. Colours are
 * hashes, so the caller reads the size off the reordered matrix.
 */
export function circulantOrder(
  h: SparseMatrix,
  known: number,
): { columns: number[]; rows: number[] } | undefined {
  const graph = tannerGraph(h);
  const search = new AutomorphismSearch(graph);
  if ((rarestSharedColour(search.coarsest)?.count ?? 0) <= known || !search.prepare()) return undefined;
  const random = seededRandom(1);
  const generators = range(0, GENERATORS).flatMap(() => search.next(random) ?? []);
  let best = { order: [] as number[], length: known };
  let product = Int32Array.from(range(0, graph.nodes));
  for (let tried = 0; tried < PRODUCTS && generators.length > 0; tried++) {
    const factor = generators[random.below(generators.length)];
    product = product.map((v) => factor[v]);
    const cycles = equalCycles(product);
    if (cycles && cycles.length > best.length) best = cycles;
  }
  if (best.length === known) return undefined;
  return {
    columns: best.order.filter((v) => v < h.columns),
    rows: best.order.filter((v) => v >= h.columns).map((v) => v - h.columns),
  };
}
