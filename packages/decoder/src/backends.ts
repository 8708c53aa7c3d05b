import type { SparseMatrix } from '@golomb-codes/core';
import { requireChoice, requireInteger } from '@golomb-codes/core/internal';
import { checkedSource, requireLlrs, type CpuDecoder, type Decoded, type Decoder } from './decoder.js';
import type { GpuDecoder } from './gpu/gpu-decoder.js';
import type { GpuStatus } from './gpu/index.js';
import { referenceDecoder } from './reference/belief-propagation.js';
import { decoderSettings, type DecoderOptions, type DecoderSettings } from './settings.js';
import { simdDecoder } from './wasm/simd-decoder.js';

const CPU_BACKENDS = { reference: referenceDecoder, wasm: simdDecoder };

function asynchronous(h: SparseMatrix, cpu: CpuDecoder): Decoder {
  return {
    ...cpu,
    async decode(frames) {
      for (const llr of frames) requireLlrs(llr, h.columns);
      return cpu.decode(frames);
    },
    measure: async (source) => cpu.measure(checkedSource(source, h.columns)),
    dispose() {},
  };
}

/** A belief-propagation decoder for the code with parity-check matrix H, on the chosen back end. */
export function createDecoder(
  h: SparseMatrix,
  options: DecoderOptions & { backend: 'gpu' },
): Promise<GpuDecoder>;
export function createDecoder(h: SparseMatrix, options?: DecoderOptions): Promise<Decoder>;
export async function createDecoder(h: SparseMatrix, options: DecoderOptions = {}): Promise<Decoder> {
  const settings = decoderSettings(options);
  const backend = requireChoice('the back end', options.backend ?? 'wasm', [
    'auto',
    'wasm',
    'gpu',
    'reference',
  ]);
  if (backend === 'gpu') return (await import('./gpu/index.js')).gpuDecoder(h, settings, options.gpuApi);
  if (backend !== 'auto') return asynchronous(h, CPU_BACKENDS[backend](h, settings));
  const threads = requireInteger('the number of threads', options.threads ?? 1, 1);
  const cpu = asynchronous(h, simdDecoder(h, settings));
  return (await import('./gpu/index.js')).fasterDecoder(h, settings, cpu, { threads, api: options.gpuApi });
}

/** The graphics APIs of this platform, each with its device or with what is missing. */
export async function listGpus(): Promise<GpuStatus[]> {
  return (await import('./gpu/index.js')).gpuStatuses();
}

const lastUsed = new WeakMap<SparseMatrix, { key: string; decoder: CpuDecoder }>();

/**
 * Decodes one frame of LLRs, ln P(0)/P(1) for each column of H, on the CPU. Give 0 for a punctured or erased
 * bit and ±Infinity for a known one.
 */
export function decode(
  h: SparseMatrix,
  llr: ArrayLike<number>,
  options: Partial<DecoderSettings> & { backend?: 'wasm' | 'reference' } = {},
): Decoded {
  requireLlrs(llr, h.columns);
  const settings = decoderSettings(options);
  const backend = requireChoice('the back end', options.backend ?? 'wasm', ['wasm', 'reference']);
  const key = JSON.stringify([backend, settings]);
  let last = lastUsed.get(h);
  if (last?.key !== key) lastUsed.set(h, (last = { key, decoder: CPU_BACKENDS[backend](h, settings) }));
  return last.decoder.decode([llr])[0];
}
