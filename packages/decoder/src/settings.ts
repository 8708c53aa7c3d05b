import { InputError } from '@golomb-codes/core';
import { requireChoice, requireInteger } from '@golomb-codes/core/internal';
import type { GpuApi } from './gpu/device.js';

/** The decoding algorithm, whatever back end runs it. */
export interface DecoderSettings {
  /** The check-node rule. Default: sum-product. */
  algorithm: 'sum-product' | 'min-sum';
  /** Flooding updates all checks at once; layered updates them one by one, in row order. Default: flooding. */
  schedule: 'flooding' | 'layered';
  /** The most iterations for one frame. Default: 50. */
  iterations: number;
  /** Min-sum sends the magnitude scale · max(min − offset, 0). Default: 1. */
  scale: number;
  /** In LLR units. Default: 0. */
  offset: number;
}

export type Backend = 'reference' | 'wasm' | 'gpu';

export interface DecoderOptions extends Partial<DecoderSettings> {
  /** Default: wasm. `auto` takes the GPU only when it is real hardware and is faster on this code. */
  backend?: Backend | 'auto';
  /** For `auto`: how many CPU decoders would run side by side, which the GPU has to beat. Default: 1. */
  threads?: number;
  /** The graphics API. Default: `GOLOMB_GPU_API` in Node, or else the first that has a device, hardware first. */
  gpuApi?: GpuApi;
}

/** Channel LLRs and min-sum messages are limited to this magnitude, so that no ∞ − ∞ can arise. */
export const LLR_LIMIT = 2 ** 20;

/** Checks the options and fills in the defaults. */
export function decoderSettings(options: Partial<DecoderSettings> = {}): DecoderSettings {
  const {
    algorithm = 'sum-product',
    schedule = 'flooding',
    iterations = 50,
    scale = 1,
    offset = 0,
  } = options;
  requireChoice('the algorithm', algorithm, ['sum-product', 'min-sum']);
  requireChoice('the schedule', schedule, ['flooding', 'layered']);
  requireInteger('the iteration limit', iterations, 0, 65_535);
  if (!(scale > 0 && scale <= 1))
    throw new InputError(`the scale must be above 0 and at most 1, not ${scale}`);
  if (!(offset >= 0 && offset < Infinity))
    throw new InputError(`the offset must be 0 or more, not ${offset}`);
  if (algorithm === 'sum-product' && (scale !== 1 || offset !== 0)) {
    throw new InputError('a scale or an offset applies to min-sum only, and the decoder is sum-product');
  }
  return { algorithm, schedule, iterations, scale, offset };
}
