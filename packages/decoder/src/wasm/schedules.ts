/** How each schedule lays out its messages, and which kernels make up one iteration. */
import { columnWeights, range, rowWeights } from '@golomb-codes/core';
import { LLR_LIMIT, type DecoderSettings } from '../settings.js';
import { LANES, VECTOR_BYTES, type Workspace } from './workspace.js';

export interface Schedule {
  /** Moves the workspace's frame into a lane. Returns 0 if the frame holds a NaN. */
  load(lane: number): number;
  /** Brings the decisions up to date. Under flooding it also turns the messages around. */
  updateVariables(): void;
  updateChecks(): void;
  /** Keeps what `posterior` will need. Call it before `updateVariables`. */
  remember(): void;
  /** The posterior LLRs of a lane that was loaded with `llr` and has had at least one iteration. */
  posterior(lane: number, llr: Float32Array): Float32Array;
}

/** Consecutive nodes of equal degree, which one kernel call updates. */
interface Run {
  degree: number;
  count: number;
  firstNode: number;
  firstEdge: number;
}

function runsOf(degrees: readonly number[]): Run[] {
  const runs: Run[] = [];
  let firstEdge = 0;
  degrees.forEach((degree, firstNode) => {
    if (runs.at(-1)?.degree === degree) runs[runs.length - 1].count++;
    else runs.push({ degree, count: 1, firstNode, firstEdge });
    firstEdge += degree;
  });
  return runs;
}

const byDegree = (degrees: readonly number[]): number[] =>
  range(0, degrees.length).sort((a, b) => degrees[a] - degrees[b]);

/** Nodes are sorted by degree. The messages lie in the order of the variables, and checks gather them. */
function flooding(space: Workspace, { algorithm, scale, offset }: DecoderSettings): Schedule {
  const { h, kernels, messages } = space;
  const [bitDegrees, checkDegrees] = [columnWeights(h), rowWeights(h)];
  const [bits, checks] = [byDegree(bitDegrees), byDegree(checkDegrees)];
  const firstSlot = new Int32Array(h.columns);
  bits.reduce((slot, bit) => (firstSlot[bit] = slot) + bitDegrees[bit], 0);
  const nextSlot = firstSlot.slice();
  const addresses = new Int32Array(h.columnIndex.length);
  let edge = 0;
  for (const r of checks) {
    for (let e = h.rowStart[r]; e < h.rowStart[r + 1]; e++) {
      addresses[edge++] = messages + VECTOR_BYTES * nextSlot[h.columnIndex[e]]++;
    }
  }
  const [nodes, edges] = [space.upload(bits), space.upload(addresses)];
  const bitRuns = runsOf(bits.map((bit) => bitDegrees[bit]));
  const checkRuns = runsOf(checks.map((r) => checkDegrees[r]));
  const live = new Float32Array(kernels.memory.buffer, messages, LANES * addresses.length);
  let fromChecks: Float32Array | undefined;

  const minSum = algorithm === 'min-sum';
  const variables = minSum ? kernels.floodingMinSumVariables : kernels.floodingSumProductVariables;
  const llrOf = minSum ? (x: number) => x : (x: number) => 2 * Math.atanh(x);
  return {
    load: (lane) =>
      minSum ? kernels.loadLlrs(space.frame, lane, LLR_LIMIT) : kernels.loadRatios(space.frame, lane),
    updateVariables() {
      for (const { degree, count, firstNode, firstEdge } of bitRuns) {
        variables(degree, count, nodes + 4 * firstNode, messages + VECTOR_BYTES * firstEdge);
      }
    },
    updateChecks() {
      for (const { degree, count, firstEdge } of checkRuns) {
        if (minSum)
          kernels.floodingMinSumChecks(degree, count, edges + 4 * firstEdge, scale, offset, LLR_LIMIT);
        else kernels.floodingSumProductChecks(degree, count, edges + 4 * firstEdge);
      }
    },
    remember: () => (fromChecks ??= new Float32Array(live.length)).set(live),
    posterior: (lane, llr) =>
      llr.map((sum, bit) => {
        for (let slot = firstSlot[bit]; slot < nextSlot[bit]; slot++)
          sum += llrOf(fromChecks![LANES * slot + lane]);
        return sum;
      }),
  };
}

/** Checks keep their order. The messages lie in the order of the checks, which gather the posteriors. */
function layered(space: Workspace, { algorithm, scale, offset }: DecoderSettings): Schedule {
  const { h, kernels } = space;
  const offsets = space.upload(h.columnIndex.map((bit) => VECTOR_BYTES * bit));
  const runs = runsOf(rowWeights(h));
  const values = new Float32Array(kernels.memory.buffer, space.values, LANES * h.columns);
  const exponents = new Int32Array(kernels.memory.buffer, space.exponents, LANES * h.columns);

  const minSum = algorithm === 'min-sum';
  const llrAt = (i: number): number => (minSum ? values[i] : Math.log(values[i]) + Math.LN2 * exponents[i]);
  return {
    load(lane) {
      if (minSum) return kernels.loadLlrs(space.frame, lane, LLR_LIMIT);
      const valid = kernels.loadRatios(space.frame, lane);
      kernels.splitRatios(lane);
      return valid;
    },
    updateVariables: minSum ? kernels.layeredMinSumVariables : kernels.layeredSumProductVariables,
    updateChecks() {
      for (const { degree, count, firstEdge } of runs) {
        const [edges, messages] = [offsets + 4 * firstEdge, space.messages + VECTOR_BYTES * firstEdge];
        if (minSum) kernels.layeredMinSumChecks(degree, count, edges, messages, scale, offset, LLR_LIMIT);
        else kernels.layeredSumProductChecks(degree, count, edges, messages);
      }
    },
    remember() {},
    posterior: (lane, llr) => llr.map((_, bit) => llrAt(LANES * bit + lane)),
  };
}

export function createSchedule(space: Workspace, settings: DecoderSettings): Schedule {
  return (settings.schedule === 'flooding' ? flooding : layered)(space, settings);
}
