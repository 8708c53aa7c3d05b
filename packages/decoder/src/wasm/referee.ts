/** Holds the decisions of each lane against the checks, and against the word that its frame sent. */
import { rowSupport, type SparseMatrix } from '@golomb-codes/core';
import { LANES, type Workspace } from './workspace.js';

/** The decisions for a 0 and for a 1, unless the posterior is nearly the smallest float32. */
const [ZERO, ONE] = [127, -128];

export interface Referee {
  /** Notes the codeword that a lane's frame sent, or null for the all-zero one. */
  expect(lane: number, sent: Uint8Array | null): void;
  /** The lanes among `busy` that have a tie or an unsatisfied check. */
  failing(busy: number): number;
  /** The wrong or tied bits of a lane among the counted ones, as of the last call of `failing`. */
  errors(lane: number, counted: Uint8Array): number;
  /** The sign of a bit's posterior LLR. */
  sign(lane: number, bit: number): number;
}

/** Make it last, because it keeps views of the memory. */
export function createReferee(h: SparseMatrix, space: Workspace): Referee {
  const { kernels, placeOf, places } = space;
  // The list starts with an empty row, for the bits that are in no check.
  const rowList = new Int32Array(1 + h.rows + h.columnIndex.length);
  const rowOn = new Int32Array(places);
  for (let r = 0, at = 1; r < h.rows; r++) {
    const start = at;
    const bits = rowSupport(h, r);
    rowList[at++] = bits.length;
    for (const bit of bits) {
      rowList[at++] = space.decisions + LANES * placeOf[bit];
      rowOn[placeOf[bit]] = start;
    }
  }
  const rows = space.upload(rowList);
  const endOfRows = rows + rowList.byteLength;
  const probes = space.upload(rowOn.map((start) => rows + 4 * start));
  const expectedAt = kernels.allocate(LANES * places);
  const [decisions, expected] = [space.decisions, expectedAt].map(
    (address) => new Int8Array(kernels.memory.buffer, address, LANES * places),
  );
  const expectsZeros = new Array<boolean>(LANES).fill(false);
  let suspects = 0;

  return {
    expect(lane, sent) {
      if (!sent && expectsZeros[lane]) return;
      expectsZeros[lane] = !sent;
      for (let bit = 0; bit < h.columns; bit++) {
        expected[LANES * placeOf[bit] + lane] =
          ZERO + (ONE - ZERO) * Number(sent !== null && sent[bit] !== 0);
      }
    },
    failing(busy) {
      const verdict = kernels.testLanes(busy, expectedAt, probes, rows, endOfRows);
      suspects = verdict >> LANES;
      return verdict & busy;
    },
    errors(lane, counted) {
      if (!(suspects & (1 << lane))) return 0;
      let errors = 0;
      for (let bit = 0; bit < h.columns; bit++) {
        const at = LANES * placeOf[bit] + lane;
        if (decisions[at] * expected[at] <= 0 && counted[bit]) errors++;
      }
      return errors;
    },
    sign: (lane, bit) => Math.sign(decisions[LANES * placeOf[bit] + lane]),
  };
}
