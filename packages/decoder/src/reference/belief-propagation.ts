/** Belief propagation as the textbooks give it. It is the yardstick for the fast back ends. */
import { toRows, type SparseMatrix } from '@golomb-codes/core';
import { emptyOutcomes, hardDecisions, requireLlrs, type CpuDecoder, type Decoded } from '../decoder.js';
import { LLR_LIMIT, type DecoderSettings } from '../settings.js';
import { checkRule } from './check-rules.js';

export function referenceDecoder(h: SparseMatrix, settings: DecoderSettings): CpuDecoder {
  const checks = toRows(h);
  const rule = checkRule(settings);

  /** Every check hears the posteriors of the last iteration, less its own last message. */
  function flooding(channel: number[], posterior: number[], messages: number[][]): number[] {
    const next = channel.slice();
    checks.forEach((bits, c) => {
      messages[c] = rule(bits.map((bit, i) => posterior[bit] - messages[c][i]));
      bits.forEach((bit, i) => (next[bit] += messages[c][i]));
    });
    return next;
  }

  /** Every check hears the posteriors as the check before it left them. */
  function layered(_channel: number[], posterior: number[], messages: number[][]): number[] {
    const next = posterior.slice();
    checks.forEach((bits, c) => {
      const incoming = bits.map((bit, i) => next[bit] - messages[c][i]);
      messages[c] = rule(incoming);
      bits.forEach((bit, i) => (next[bit] = incoming[i] + messages[c][i]));
    });
    return next;
  }

  const iterate = settings.schedule === 'flooding' ? flooding : layered;

  const isDecided = (posterior: number[]): boolean =>
    !posterior.includes(0) &&
    checks.every((bits) => bits.filter((bit) => posterior[bit] < 0).length % 2 === 0);

  function decode(llr: ArrayLike<number>): Decoded {
    const channel = Array.from(llr, (value) => Math.max(-LLR_LIMIT, Math.min(value, LLR_LIMIT)));
    const messages = checks.map((bits) => bits.map(() => 0));
    let posterior = channel;
    let iterations = 0;
    while (!isDecided(posterior) && iterations < settings.iterations) {
      posterior = iterate(channel, posterior, messages);
      iterations++;
    }
    const converged = isDecided(posterior);
    return { bits: hardDecisions(posterior), posterior: Float32Array.from(posterior), converged, iterations };
  }

  return {
    backend: 'reference',
    device: 'CPU (JavaScript, float64)',
    arithmetic: 'reference-1',
    decode: (frames) => frames.map(decode),
    measure(source) {
      const outcomes = emptyOutcomes(source.count);
      for (let index = 0; index < source.count; index++) {
        const { llr, sent } = source.frame(index);
        requireLlrs(llr, h.columns);
        const { posterior, converged, iterations } = decode(llr);
        const isRight = (bit: number): boolean => (sent?.[bit] ? posterior[bit] < 0 : posterior[bit] > 0);
        outcomes.iterations[index] = iterations;
        outcomes.converged[index] = Number(converged);
        outcomes.bitErrors[index] = source.counted.filter((counts, bit) => counts && !isRight(bit)).length;
      }
      return outcomes;
    },
  };
}
