/** The layered schedule. Bits and checks keep their order. The checks own the messages, and gather the posteriors. */
import { rowWeights, type SparseMatrix } from '@golomb-codes/core';
import { LLR_LIMIT, type DecoderSettings } from '../settings.js';
import { runsOf, uploadRuns, type Schedule } from './schedule.js';
import { createWorkspace, LANES, TILE, VECTOR_BYTES } from './workspace.js';

export function layered(h: SparseMatrix, { algorithm }: DecoderSettings): Schedule {
  const placeOf = new Int32Array(h.columns).map((_, bit) => bit);
  const space = createWorkspace(h, placeOf, Math.ceil(h.columns / TILE) * TILE, h.columnIndex.length);
  const { kernels, frame, slots } = space;
  const addresses = space.upload(h.columnIndex.map((bit) => space.values + VECTOR_BYTES * bit));
  const runs = uploadRuns(space, runsOf(rowWeights(h)), ({ firstEdge }) => [
    addresses + 4 * firstEdge,
    space.messages + VECTOR_BYTES * firstEdge,
  ]);

  const minSum = algorithm === 'min-sum';
  return {
    space,
    load(lane) {
      if (minSum) return kernels.loadLlrs(frame, slots, lane, LLR_LIMIT);
      const valid = kernels.loadRatios(frame, slots, lane);
      kernels.splitRatios(lane);
      return valid;
    },
    updateVariables: minSum ? kernels.decideFromLlrs : kernels.decideFromRatios,
    updateChecks(busy, fresh) {
      kernels.keepLanes(busy & ~fresh);
      if (minSum) kernels.layeredMinSum(runs);
      else kernels.layeredSumProduct(runs);
    },
    remember() {},
    posterior(lane, llr) {
      const values = new Float32Array(kernels.memory.buffer, space.values);
      const exponents = new Int32Array(kernels.memory.buffer, space.exponents);
      const llrAt = (i: number): number =>
        minSum ? values[i] : Math.log(values[i]) + Math.LN2 * exponents[i];
      return llr.map((_, bit) => llrAt(LANES * bit + lane));
    },
  };
}
