import { rowWeights, type SparseMatrix } from '@golomb-codes/core';
import { instantiateKernels, type Address, type Kernels } from './kernels.js';

export const LANES = 4;
export const VECTOR_BYTES = 16;
/** The bits that are updated and decided together. */
export const TILE = 4;

/** The memory of one decoder. assembly/kernels/state.ts describes the shared arrays. */
export interface Workspace {
  kernels: Kernels;
  /** The place of each bit, and the number of places. */
  placeOf: Int32Array;
  places: number;
  /** The schedule decides their number and order. */
  messages: Address;
  messageCount: number;
  values: Address;
  exponents: Address;
  decisions: Address;
  /** Room for one frame's LLRs, with a 0 for each spare place, and the address in `values` of each. */
  frame: Address;
  slots: Address;
  /** Copies a table of 32-bit integers into new memory. Views made before this call become invalid. */
  upload(table: ArrayLike<number>): Address;
}

export function createWorkspace(
  h: SparseMatrix,
  placeOf: Int32Array,
  places: number,
  messageCount: number,
): Workspace {
  const kernels = instantiateKernels();
  const [values, exponents, decisions, frame] = [VECTOR_BYTES, VECTOR_BYTES, LANES, 4].map((bytes) =>
    kernels.allocate(places * bytes),
  );
  const messages = kernels.allocate(messageCount * VECTOR_BYTES);
  const heaviest = rowWeights(h).reduce((a, b) => Math.max(a, b));
  kernels.bind(places, values, exponents, decisions, kernels.allocate((2 * heaviest + TILE) * VECTOR_BYTES));

  function upload(table: ArrayLike<number>): Address {
    const address = kernels.allocate(4 * table.length);
    new Int32Array(kernels.memory.buffer, address, table.length).set(table);
    return address;
  }

  const taken = new Uint8Array(places);
  for (const place of placeOf) taken[place] = 1;
  const spare = [...taken.keys()].filter((place) => !taken[place]);
  const slots = upload([...placeOf, ...spare].map((place) => values + VECTOR_BYTES * place));
  return {
    kernels,
    placeOf,
    places,
    messages,
    messageCount,
    values,
    exponents,
    decisions,
    frame,
    slots,
    upload,
  };
}
