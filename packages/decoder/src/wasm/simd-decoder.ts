/**
 * Decodes four frames at a time, one in each SIMD lane. A lane takes the next frame the moment its own ends, so
 * none waits for the slowest. A frame's result does not depend on its lane or on its neighbours.
 */
import type { SparseMatrix } from '@golomb-codes/core';
import {
  emptyOutcomes,
  hardDecisions,
  requireLlrs,
  type CpuDecoder,
  type Decoded,
  type Frame,
} from '../decoder.js';
import { LLR_LIMIT, type DecoderSettings } from '../settings.js';
import { createSchedule } from './schedules.js';
import { createWorkspace, LANES } from './workspace.js';

interface Job {
  count: number;
  frame(index: number): Frame;
  soft: boolean;
  /** Called while the lane still holds the frame. */
  finish(index: number, lane: number, iterations: number, converged: boolean): void;
}

const limited = (llr: number): number => Math.max(-LLR_LIMIT, Math.min(llr, LLR_LIMIT));

export function simdDecoder(h: SparseMatrix, settings: DecoderSettings): CpuDecoder {
  const space = createWorkspace(h);
  const schedule = createSchedule(space, settings);
  const { kernels } = space;
  const [firstRow, endOfRows] = space.rows;
  const input = new Float32Array(kernels.memory.buffer, space.frame, h.columns);
  const [sentBits, countedBits, decisions] = [space.sent, space.counted, space.decisions].map(
    (address) => new Uint8Array(kernels.memory.buffer, address, h.columns),
  );

  function load(lane: number, { llr, sent }: Frame): void {
    if (llr.length === h.columns) input.set(llr);
    if (llr.length !== h.columns || !schedule.load(lane)) requireLlrs(llr, h.columns);
    if (sent) sentBits.set(sent);
    else sentBits.fill(0);
    kernels.watchLane(space.sent, lane);
  }

  function run(job: Job): void {
    const frameIn = new Int32Array(LANES);
    const iterations = new Int32Array(LANES);
    let busy = 0;
    let fresh = 0;
    for (let next = 0; next < job.count || busy !== 0;) {
      for (let lane = 0; lane < LANES && next < job.count; lane++) {
        if (busy & (1 << lane)) continue;
        load(lane, job.frame(next));
        frameIn[lane] = next++;
        iterations[lane] = 0;
        busy |= 1 << lane;
        fresh |= 1 << lane;
      }
      kernels.setFreshLanes(fresh | ~busy);
      if (job.soft) schedule.remember();
      schedule.updateVariables();

      const failing = kernels.laneFailures(busy, firstRow, endOfRows);
      const before = busy;
      for (let lane = 0; lane < LANES; lane++) {
        const converged = !(failing & (1 << lane));
        if (!(busy & (1 << lane)) || (!converged && iterations[lane] < settings.iterations)) continue;
        job.finish(frameIn[lane], lane, iterations[lane], converged);
        busy &= ~(1 << lane);
      }
      // Layered decisions can be taken again at little cost, so a free lane is refilled before the checks run.
      if (busy === 0 || (busy !== before && settings.schedule === 'layered')) continue;
      schedule.updateChecks();
      for (let lane = 0; lane < LANES; lane++) iterations[lane]++;
      fresh = 0;
    }
  }

  /** The soft output, with the signs and ties of the decisions that the stop test saw. */
  function softOutput(lane: number, llr: Float32Array, iterations: number): Float32Array {
    return (iterations === 0 ? llr : schedule.posterior(lane, llr)).map((value, bit) => {
      const sign = ((decisions[bit] >> (LANES + lane)) & 1) - ((decisions[bit] >> lane) & 1);
      return sign * Math.max(Math.abs(value), 2 ** -126);
    });
  }

  return {
    backend: 'wasm',
    device: 'CPU (WebAssembly SIMD, float32)',
    arithmetic: 'wasm-1',
    decode(frames) {
      const llrs = frames.map((llr) => new Float32Array(llr).map(limited));
      const results = new Array<Decoded>(frames.length);
      run({
        count: frames.length,
        frame: (index) => ({ llr: llrs[index], sent: null }),
        soft: true,
        finish(index, lane, iterations, converged) {
          const posterior = softOutput(lane, llrs[index], iterations);
          results[index] = { bits: hardDecisions(posterior), posterior, converged, iterations };
        },
      });
      return results;
    },
    measure(source) {
      const outcomes = emptyOutcomes(source.count);
      countedBits.set(source.counted);
      run({
        count: source.count,
        frame: (index) => source.frame(index),
        soft: false,
        finish(index, lane, iterations, converged) {
          outcomes.iterations[index] = iterations;
          outcomes.converged[index] = Number(converged);
          outcomes.bitErrors[index] = kernels.countErrors(space.counted, lane);
        },
      });
      return outcomes;
    },
  };
}
