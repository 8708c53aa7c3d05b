/** NumPy's .npy: a magic string, a version, a Python dictionary of type, order and shape, and the entries. */
import { InputError } from '../../errors.js';
import { requireDenseSize, type SparseMatrix } from '../../matrix/sparse.js';
import {
  concatenated,
  damaged,
  denseTable,
  latin1,
  numbersIn,
  slice,
  viewOf,
  type Numbers,
  type Variable,
} from './variable.js';

export interface NumpyArray {
  shape: number[];
  byColumns: boolean;
  data: Uint8Array;
  numbers(): Numbers;
}

/** The most of a header that is looked at. */
export const NPY_HEADER_BYTES = 10_000;

/** What the header says, and where the entries start. `type` is a letter for their kind, and their size in bytes. */
export function npyHeader(bytes: Uint8Array): {
  shape: number[];
  byColumns: boolean;
  type: string;
  little: boolean;
  end: number;
} {
  const view = viewOf(bytes);
  const [start, length] = bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  const header = latin1(slice(bytes, start, length).subarray(0, NPY_HEADER_BYTES));
  const [order, sides] = [/'fortran_order': ?(True|False)/, /'shape': ?\(([\dL, ]*)\)/].map(
    (field) => field.exec(header)?.[1],
  );
  if (order === undefined || sides === undefined) throw damaged("NumPy's header is unreadable");
  const [, endian, type = 'record'] = /'descr': ?'([<>|=]?)(\w+)'/.exec(header) ?? [];
  const shape = (sides.match(/\d+/g) ?? []).map(Number);
  return { shape, byColumns: order === 'True', type, little: endian !== '>', end: start + length };
}

export function readNpy(bytes: Uint8Array): NumpyArray {
  const { shape, byColumns, type, little, end } = npyHeader(bytes);
  const data = bytes.subarray(end);
  function numbers(): Numbers {
    if (type === 'O') {
      throw new InputError(
        'the array holds pickled Python objects; use scipy.sparse.save_npz, or np.save(name, H.toarray())',
      );
    }
    const values = numbersIn(data, type, little);
    const count = shape.reduce((a, b) => a * b, 1);
    if (values.length === count) return values;
    throw values.length < count
      ? damaged(`it has ${values.length} of ${count} entries`)
      : new InputError('more follows the array; save each array to a file of its own');
  }
  return { shape, byColumns, data, numbers };
}

export function variableOf({ shape, byColumns, numbers }: NumpyArray, name?: string): Variable {
  const [rows = 1, columns = 1] = shape;
  return {
    name,
    rows,
    columns,
    read() {
      const values = numbers();
      if (shape.length !== 2)
        throw new InputError(`the array has the shape (${shape.join(', ')}), and a matrix has two sides`);
      return denseTable(rows, columns, values, byColumns);
    },
  };
}

export function writeNpy(type: string, shape: number[], data: Uint8Array): Uint8Array {
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${shape.map((side) => `${side},`).join(' ')}), }`;
  // The entries start at a multiple of 64 bytes.
  const header = `\x93NUMPY\x01\x00\x76\x00${fields.padEnd(0x75)}\n`;
  return concatenated([Uint8Array.from(header, (character) => character.charCodeAt(0)), data]);
}

export function writeDenseNpy({ rows, columns, rowStart, columnIndex }: SparseMatrix): Uint8Array {
  requireDenseSize(rows, columns);
  const entries = new Uint8Array(rows * columns);
  for (let r = 0; r < rows; r++) {
    for (let e = rowStart[r]; e < rowStart[r + 1]; e++) entries[r * columns + columnIndex[e]] = 1;
  }
  return writeNpy('|u1', [rows, columns], entries);
}
