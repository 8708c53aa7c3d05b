/** The public ways to decode. */
import { InputError, type MatrixOrCode, type SparseMatrix } from '@golomb-codes/core';
import { describe, matrixOf, Warnings } from '@golomb-codes/core/internal';
import { cpuBackend, cpuIdentity, exactDecoder, type CpuBackendName } from './backends.js';
import { checkedSource, requireLlrs, type Decoded, type Decoder, type Kernel } from './decoder.js';
import type { GpuDecoder } from './gpu/gpu-decoder.js';
import type { GpuStatus } from './gpu/index.js';
import { DEVICE, readDecoderOptions, type DecoderOptions } from './options.js';
import { TANH_LIMITS } from './rules/sum-product.js';
import type { DecoderSettings, Hooks } from './settings.js';

/** From here on, two checks at the default limit cannot overturn a bit. */
const LARGE_LLR = 2 * TANH_LIMITS.float32;

function someEntry(llr: ArrayLike<number>, holds: (x: number) => boolean): boolean {
  return Array.prototype.some.call(llr, holds);
}

/** Checks a frame, and returns the warnings for its result. */
function inspect(llr: ArrayLike<number>, n: number, warnings = new Warnings()): Warnings {
  requireLlrs(llr, n);
  if (!someEntry(llr, (x) => x < 0 || x > 1)) {
    warnings.add(
      'these LLRs all lie in [0, 1], as bits or probabilities do. An LLR is ln P(0)/P(1), which is negative for a 1.',
    );
  }
  return warnings;
}

const hooksOf = ({ algorithm, onIteration }: DecoderOptions): Hooks => ({
  rule: typeof algorithm === 'function' ? algorithm : undefined,
  onIteration: DEVICE.onIteration.read(onIteration),
});

/** A limit that nobody asked for must not lose a frame, so one with large LLRs that failed is tried without it. */
function secondTry(
  h: SparseMatrix,
  settings: DecoderSettings,
  backend: CpuBackendName,
  hooks: Hooks,
): (llr: ArrayLike<number>, first: Decoded) => Decoded {
  let unlimited: Kernel | undefined;
  const applies = settings.algorithm === 'sum-product' && settings.maxLlr === undefined;
  return (llr, first) => {
    if (!applies || first.converged || !someEntry(llr, (x) => Math.abs(x) > LARGE_LLR)) return first;
    unlimited ??= exactDecoder(h, { ...settings, maxLlr: 'none' }, backend, hooks);
    const [second] = unlimited.decode([llr]);
    return second.converged ? second : first;
  };
}

function cpuDecoder(
  h: SparseMatrix,
  settings: DecoderSettings,
  backend: CpuBackendName,
  hooks: Hooks,
): Decoder {
  const kernel = exactDecoder(h, settings, backend, hooks);
  return {
    ...cpuIdentity(h, settings, backend),
    decode: async (frames) => kernel.decode(frames),
    measure: async (source) => kernel.measure(checkedSource(source, h.columns)),
    dispose() {},
  };
}

async function chooseDecoder(
  h: SparseMatrix,
  settings: DecoderSettings,
  options: DecoderOptions,
): Promise<Decoder> {
  const { gpuApi } = options;
  const backend = DEVICE.backend.read(options.backend);
  const hooks = hooksOf(options);
  const hooked = hooks.rule ?? hooks.onIteration;
  if (backend === 'gpu' && !hooked) return (await import('./gpu/index.js')).gpuDecoder(h, settings, gpuApi);
  const cpu = cpuDecoder(h, settings, cpuBackend(backend, hooks), hooks);
  if (backend !== 'auto' || hooked) return cpu;
  const threads = DEVICE.threads.read(options.threads);
  return (await import('./gpu/index.js')).fasterDecoder(h, settings, cpu, { threads, api: gpuApi });
}

/** A belief-propagation decoder for a code or its parity-check matrix H, on the chosen back end. */
export function createDecoder(
  h: MatrixOrCode,
  options: DecoderOptions & { backend: 'gpu' },
): Promise<GpuDecoder>;
/** The same on any back end. */
export function createDecoder(h: MatrixOrCode, options?: DecoderOptions): Promise<Decoder>;
export async function createDecoder(code: MatrixOrCode, given?: DecoderOptions): Promise<Decoder> {
  const h = matrixOf(code, 'createDecoder');
  const { options, settings, warnings } = readDecoderOptions('createDecoder', given);
  const decoder = await chooseDecoder(h, settings, options);
  const cpu = decoder.backend === 'gpu' ? cpuBackend(undefined) : decoder.backend;
  const retry = secondTry(h, settings, cpu, hooksOf(options));
  return {
    ...warnings.on(decoder),
    async decode(frames) {
      if (!Array.isArray(frames) || typeof frames[0] === 'number')
        throw new InputError(`a decoder takes a list of frames, such as [llr], not ${describe(frames)}`);
      const aboutFrames = frames.map((llr) => inspect(llr, h.columns));
      return (await decoder.decode(frames)).map((first, i) => aboutFrames[i].on(retry(frames[i], first)));
    },
  };
}

/** The graphics APIs of this platform, each with its device or with what is missing. */
export async function listGpus(): Promise<GpuStatus[]> {
  return (await import('./gpu/index.js')).gpuStatuses();
}

const lastUsed = new WeakMap<SparseMatrix, { key: string; decodeOne(llr: ArrayLike<number>): Decoded }>();

/**
 * Decodes one frame of LLRs, ln P(0)/P(1) for each column of H, on the CPU. Give 0 for a punctured or erased
 * bit and ±Infinity for a known one. Unless `maxLlr` is given, a frame that fails and has an LLR beyond ±34.7 is
 * decoded again with no limit on the messages.
 */
export function decode(code: MatrixOrCode, llr: ArrayLike<number>, given?: DecoderOptions): Decoded {
  const h = matrixOf(code, 'decode');
  const { options, settings, warnings } = readDecoderOptions('decode', given);
  const sent = (code as { transmitted?: number[] }).transmitted?.length;
  if (sent !== undefined && sent !== h.columns && llr?.length === sent) {
    throw new InputError(
      `the frame has an LLR for each of the ${sent} bits sent, but decode takes one for each of the ${h.columns} ` +
        'columns of H: add entry i at column code.transmitted[i], and leave 0 elsewhere',
    );
  }
  inspect(llr, h.columns, warnings);
  const hooks = hooksOf(options);
  const backend = cpuBackend(options.backend, hooks);
  const key = JSON.stringify([backend, settings]);
  const hooked = hooks.rule ?? hooks.onIteration;
  let last = lastUsed.get(h);
  if (hooked || last?.key !== key) {
    const kernel = exactDecoder(h, settings, backend, hooks);
    const retry = secondTry(h, settings, backend, hooks);
    last = { key, decodeOne: (frame) => retry(frame, kernel.decode([frame])[0]) };
    if (!hooked) lastUsed.set(h, last);
  }
  return warnings.on(last.decodeOne(llr));
}
