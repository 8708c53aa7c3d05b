import { InputError, type SparseMatrix } from '@golomb-codes/core';
import type { Decoder } from '../decoder.js';
import type { DecoderSettings } from '../settings.js';

/** A decoder on a graphics API. Throws an `InputError` that says what is missing when there is none. */
export async function gpuDecoder(_h: SparseMatrix, _settings: DecoderSettings): Promise<Decoder> {
  throw new InputError('there is no GPU back end');
}
