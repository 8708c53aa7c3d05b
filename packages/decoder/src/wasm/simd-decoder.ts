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
import { flooding } from './flooding.js';
import { layered } from './layered.js';
import { createReferee } from './referee.js';
import { LANES } from './workspace.js';

interface Job {
  count: number;
  frame(index: number): Frame;
  soft: boolean;
  /** Called while the lane still holds the frame. */
  finish(index: number, lane: number, iterations: number, converged: boolean): void;
}

const limited = (llr: number): number => Math.max(-LLR_LIMIT, Math.min(llr, LLR_LIMIT));

export function simdDecoder(h: SparseMatrix, settings: DecoderSettings): CpuDecoder {
  const schedule = (settings.schedule === 'flooding' ? flooding : layered)(h, settings);
  const { space } = schedule;
  space.kernels.setMinSumRule(settings.scale, settings.offset, LLR_LIMIT);
  const referee = createReferee(h, space);
  const input = new Float32Array(space.kernels.memory.buffer, space.frame, h.columns);
  const messages = new Float32Array(space.kernels.memory.buffer, space.messages, LANES * space.messageCount);

  function load(lane: number, { llr, sent }: Frame): void {
    if (llr.length === h.columns) input.set(llr);
    if (llr.length !== h.columns || !schedule.load(lane)) requireLlrs(llr, h.columns);
    referee.expect(lane, sent ?? null);
  }

  function run(job: Job): void {
    const frameIn = new Int32Array(LANES);
    const iterations = new Int32Array(LANES);
    let busy = 0;
    let fresh = 0;
    messages.fill(0);
    for (let next = 0; next < job.count || busy !== 0;) {
      for (let lane = 0; lane < LANES && next < job.count; lane++) {
        if (busy & (1 << lane)) continue;
        load(lane, job.frame(next));
        frameIn[lane] = next++;
        iterations[lane] = 0;
        busy |= 1 << lane;
        fresh |= 1 << lane;
      }
      if (job.soft) schedule.remember();
      schedule.updateVariables();

      const failing = referee.failing(busy);
      const before = busy;
      for (let lane = 0; lane < LANES; lane++) {
        const converged = !(failing & (1 << lane));
        if (!(busy & (1 << lane)) || (!converged && iterations[lane] < settings.iterations)) continue;
        job.finish(frameIn[lane], lane, iterations[lane], converged);
        busy &= ~(1 << lane);
      }
      // Layered decisions can be taken again at little cost, so a free lane is refilled before the checks run.
      if (busy !== before && settings.schedule === 'layered') continue;
      schedule.updateChecks(busy, fresh);
      for (let lane = 0; lane < LANES; lane++) iterations[lane]++;
      fresh = 0;
    }
  }

  /** The soft output, with the signs and ties of the decisions that the stop test saw. */
  function softOutput(lane: number, llr: Float32Array, iterations: number): Float32Array {
    return (iterations === 0 ? llr : schedule.posterior(lane, llr)).map(
      (value, bit) => referee.sign(lane, bit) * Math.max(Math.abs(value), 2 ** -126),
    );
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
      run({
        count: source.count,
        frame: (index) => source.frame(index),
        soft: false,
        finish(index, lane, iterations, converged) {
          outcomes.iterations[index] = iterations;
          outcomes.converged[index] = Number(converged);
          outcomes.bitErrors[index] = referee.errors(lane, source.counted);
        },
      });
      return outcomes;
    },
  };
}
