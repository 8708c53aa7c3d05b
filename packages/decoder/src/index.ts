export { createDecoder, decode } from './backends.js';
export type { Decoded, Decoder, DecoderIdentity, Frame, FrameOutcomes, FrameSource } from './decoder.js';
export { decoderSettings, type Backend, type DecoderOptions, type DecoderSettings } from './settings.js';
