/** The parts of a Tanner graph that can be drawn where the whole is too large. */
import { circulantSize, range, structureOf, type Code, type SparseMatrix } from '@golomb-codes/core';
import { refuse, type MatrixData } from './figure.js';
import type { Edge, Graph } from './graph-layout.js';
import { supportOf, type MatrixOrCode } from './matrix-data.js';

export function edgesAt(h: MatrixData, bits: readonly number[]): Edge[] {
  const wanted = new Set(bits);
  const outside = bits.find((bit) => !(Number.isInteger(bit) && bit >= 0 && bit < h.columns));
  if (outside !== undefined) refuse(`the code has no bit ${outside}`);
  return Array.from({ length: h.rows }, (_, check) =>
    supportOf(h, check)
      .filter((bit) => wanted.has(bit))
      .map((bit) => ({ bit, check })),
  ).flat();
}

export function wholeGraph(h: MatrixData): Graph {
  return { bits: range(0, h.columns), checks: range(0, h.rows), edges: edgesAt(h, range(0, h.columns)) };
}

/** The nodes within `depth` edges of these bits, and all edges among them. It is undefined past `maxBits`. */
export function neighbourhood(
  h: MatrixData,
  centre: readonly number[],
  depth: number,
  maxBits: number,
): Graph | undefined {
  let bits = centre;
  let checks: number[] = [];
  for (let step = 1; step <= depth && bits.length <= maxBits; step++) {
    if (step % 2 === 1) checks = [...new Set(edgesAt(h, bits).map(({ check }) => check))];
    else bits = [...new Set([...bits, ...checks.flatMap((check) => supportOf(h, check))])];
  }
  if (bits.length > maxBits) return undefined;
  const reached = new Set(checks);
  return { bits, checks, edges: edgesAt(h, bits).filter(({ check }) => reached.has(check)) };
}

export interface Protograph extends Graph {
  lift: number;
  /** The block columns of which no bit is sent, and those of which only some are. */
  punctured: number[];
  partlyPunctured: number[];
}

/**
 * One node for each block column and block row of a quasi-cyclic H, and one edge for each circulant permutation, so that
 * a sum of them gives parallel edges. See Thorpe, "Low-density parity-check (LDPC) codes constructed from protographs",
 * IPN Progress Report 42-154, 2003. It is undefined past `maxNodes` on either side.
 */
export function protographOf(code: MatrixOrCode, h: MatrixData, maxNodes: number): Protograph | undefined {
  const fits = (lift: number): boolean => Math.max(h.columns, h.rows) / lift <= maxNodes;
  const largest = (code as Partial<Code>).qc?.lift ?? circulantSize(h as SparseMatrix);
  if (!fits(largest)) return undefined;
  const { lift } = structureOf(code as Code);
  if (!fits(lift)) return undefined;
  const blockOf = (index: number): number => Math.floor(index / lift);
  const bits = range(0, h.columns / lift);
  const checks = range(0, h.rows / lift);
  const sent = new Set((code as Partial<Code>).transmitted ?? range(0, h.columns));
  const sentIn = bits.map((block) => range(0, lift).filter((i) => sent.has(block * lift + i)).length);
  return {
    lift,
    bits,
    checks,
    edges: checks.flatMap((check) => supportOf(h, check * lift).map((bit) => ({ bit: blockOf(bit), check }))),
    punctured: bits.filter((block) => sentIn[block] === 0),
    partlyPunctured: bits.filter((block) => sentIn[block] > 0 && sentIn[block] < lift),
  };
}
