import { rowSupport, rowWeights, type SparseMatrix } from '@golomb-codes/core';
import { instantiateKernels, type Address, type Kernels } from './kernels.js';

export const LANES = 4;
export const VECTOR_BYTES = 16;

/** The memory of one decoder. assembly/kernels/state.ts describes the shared arrays. */
export interface Workspace {
  h: SparseMatrix;
  kernels: Kernels;
  /** One vector for each edge. The schedule decides their order. */
  messages: Address;
  values: Address;
  exponents: Address;
  decisions: Address;
  /** Room for one frame's LLRs, its sent word, and the mask of counted bits. */
  frame: Address;
  sent: Address;
  counted: Address;
  /** The start and the end of the row list for the stop test. */
  rows: [Address, Address];
  /** Copies a table of 32-bit integers into new memory. Views made before this call become invalid. */
  upload(table: ArrayLike<number>): Address;
}

export function createWorkspace(h: SparseMatrix): Workspace {
  const kernels = instantiateKernels();
  const padded = Math.ceil(h.columns / 16) * 16;
  const perBit = (bytes: number): Address => kernels.allocate(padded * bytes);
  const [values, exponents, frame] = [perBit(VECTOR_BYTES), perBit(VECTOR_BYTES), perBit(4)];
  const [decisions, watched, sent, counted] = [perBit(1), perBit(1), perBit(1), perBit(1)];
  const messages = kernels.allocate(h.columnIndex.length * VECTOR_BYTES);
  const heaviest = rowWeights(h).reduce((a, b) => Math.max(a, b));
  kernels.bind(
    h.columns,
    values,
    exponents,
    decisions,
    watched,
    kernels.allocate(2 * heaviest * VECTOR_BYTES),
  );

  function upload(table: ArrayLike<number>): Address {
    const address = kernels.allocate(4 * table.length);
    new Int32Array(kernels.memory.buffer, address, table.length).set(table);
    return address;
  }

  const rowList = new Int32Array(h.rows + h.columnIndex.length);
  for (let r = 0, at = 0; r < h.rows; r++) {
    const bits = rowSupport(h, r);
    rowList[at++] = bits.length;
    for (const bit of bits) rowList[at++] = decisions + bit;
  }
  const start = upload(rowList);
  const rows: [Address, Address] = [start, start + rowList.byteLength];
  return { h, kernels, messages, values, exponents, decisions, frame, sent, counted, rows, upload };
}
