export { createDecoder, decode, listGpus } from './backends.js';
export type { Decoded, Decoder, DecoderIdentity, Frame, FrameOutcomes, FrameSource } from './decoder.js';
export type { GpuApi } from './gpu/device.js';
export type { GpuDecoder } from './gpu/gpu-decoder.js';
export type { GpuStatus } from './gpu/index.js';
export type { GpuTraffic } from './gpu/slots.js';
export { decoderSettings, type Backend, type DecoderOptions, type DecoderSettings } from './settings.js';
