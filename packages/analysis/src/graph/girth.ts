/** Breadth-first search, as in Itai and Rodeh, "Finding a minimum circuit in a graph", SIAM J. Comput. 7, 1978. */
import { InputError, type MatrixOrCode, type SearchLimits } from '@golomb-codes/core';
import { LIMITS, matrixOf, readOptions, Run, unlessIndex } from '@golomb-codes/core/internal';
import { shrinkingCore, tannerGraph } from './tanner-graph.js';

/**
 * The length of the shortest cycle in the Tanner graph of H, or null if it has none. A breadth-first search starts
 * from one bit of each circulant block, and that block is then removed. Throws an `InputError` if time runs out.
 */
export function girth(code: MatrixOrCode, options?: SearchLimits): number | null {
  const limits = readOptions('girth', unlessIndex(options), LIMITS).options;
  const run = new Run(limits);
  const graph = tannerGraph(matrixOf(code, 'girth'));
  const { bits, nodes, start, neighbour, lift } = graph;
  const { removed, remove } = shrinkingCore(graph);
  const reachedFrom = new Int32Array(nodes).fill(-1);
  const depth = new Int32Array(nodes);
  const queue = new Int32Array(nodes);
  let best = Infinity;
  let steps = 0;
  for (let root = 0; root < bits && best > 4; root += lift) {
    if (removed[root]) continue;
    queue[0] = root;
    reachedFrom[root] = root;
    depth[root] = 0;
    for (let head = 0, tail = 1; head < tail && 2 * depth[queue[head]] + 2 < best; head++) {
      if ((++steps & 0x3ffff) === 0 && !run.goesOn(root / bits, 'the girth'))
        throw new InputError(`the girth takes more than ${limits.seconds} s`);
      const v = queue[head];
      for (let e = start[v]; e < start[v + 1]; e++) {
        const w = neighbour[e];
        if (removed[w]) continue;
        if (reachedFrom[w] !== root) {
          reachedFrom[w] = root;
          depth[w] = depth[v] + 1;
          queue[tail++] = w;
        } else if (depth[w] > depth[v]) best = 2 * depth[w];
      }
    }
    for (let v = root; v < root + lift; v++) remove(v);
  }
  return best === Infinity ? null : best;
}
