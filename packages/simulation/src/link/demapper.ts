/**
 * From what was received to an LLR for each column of H. A punctured bit gets 0, and a repeated bit the sum. These are
 * the bit metrics of Caire, Taricco and Biglieri, "Bit-interleaved coded modulation", IEEE Trans. Inf. Theory 44, 1998.
 * Nothing is fed back from the decoder.
 */
import { wasmModule } from '@golomb-codes/core/internal';
import { wasmBytes } from '../generated/demapper.js';
import type { Received } from './channels/channel.js';
import { amplitudesOf, type SymbolLayout } from './modulations.js';

export const DEMAPPERS = ['exact', 'max-log'] as const;

/** assembly/demapper has the formulas. */
interface Kernels {
  memory: { buffer: ArrayBuffer };
  amplitudes: { value: number };
  allocate(bytes: number): number;
  demap(...args: (number | boolean)[]): void;
  gather(llrs: number, columnAt: number, count: number, to: number, columns: number): void;
}

const instantiate = /* @__PURE__ */ wasmModule<Kernels>(wasmBytes);

/** The LLRs come out unscrambled. Each call overwrites the last one's. */
export function createDemapper(
  { modulation, length, stride, columnAt }: SymbolLayout,
  n: number,
  exact: boolean,
): (received: Received, scrambling: Uint8Array) => Float32Array {
  const kernels = instantiate();
  const { planes } = modulation;
  const amplitudes = amplitudesOf(modulation);
  const sizes = [8, 8, 1, 4 * planes, 4 * planes].map((bytes) => bytes * stride);
  const [valuesAt, gainsAt, flipsAt, llrsAt, tableAt, outputAt] = [...sizes, 4 * (n + 1)].map((bytes) =>
    kernels.allocate(bytes),
  );
  const { buffer } = kernels.memory;
  new Float32Array(buffer, kernels.amplitudes.value).set(amplitudes);
  new Int32Array(buffer, tableAt).set(columnAt);
  const [y, g] = [valuesAt, gainsAt].map((address) => new Float64Array(buffer, address, length));
  const flips = new Uint8Array(buffer, flipsAt, stride);
  const llrs = new Float32Array(buffer, llrsAt, stride);
  const byColumn = new Float32Array(buffer, outputAt, n);

  /** With one bit in a dimension, the LLR is 2·a·g·y/σ², and max-log is exact. */
  function detectBinary({ llr, values, gains, variance }: Received, scrambling: Uint8Array): void {
    const [heard, weight] = llr ? [llr, 1] : [values, (2 * amplitudes[0]) / variance];
    for (let d = 0; d < length; d++)
      llrs[d] = heard[d] * weight * (gains ? gains[d] : 1) * (1 - 2 * (scrambling[d] & 1));
  }

  function detectQam({ values, gains, variance }: Received, scrambling: Uint8Array): void {
    y.set(values!);
    if (gains) g.set(gains);
    flips.set(scrambling);
    kernels.demap(
      valuesAt,
      gains ? gainsAt : 0,
      flipsAt,
      llrsAt,
      length,
      stride,
      planes,
      0.5 / variance!,
      exact,
    );
  }

  return (received, scrambling) => {
    (planes === 1 ? detectBinary : detectQam)(received, scrambling);
    kernels.gather(llrsAt, tableAt, columnAt.length, outputAt, n + 1);
    return byColumn;
  };
}
