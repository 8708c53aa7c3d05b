import { wasmBytes } from '../generated/kernels.js';

/** A byte address in the module's memory. */
export type Address = number;

/** The exports of assembly/kernels, which documents them. A lane is 0 to 3, and a set of lanes is a bit mask. */
export interface Kernels {
  memory: { buffer: ArrayBuffer };
  allocate(bytes: number): Address;
  bind(
    n: number,
    values: Address,
    exponents: Address,
    decisions: Address,
    watched: Address,
    scratch: Address,
  ): void;
  setFreshLanes(lanes: number): void;
  loadLlrs(frame: Address, lane: number, limit: number): number;
  loadRatios(frame: Address, lane: number): number;
  splitRatios(lane: number): void;
  watchLane(sent: Address, lane: number): void;
  laneFailures(busy: number, rows: Address, end: Address): number;
  countErrors(counted: Address, lane: number): number;
  floodingSumProductChecks(degree: number, count: number, edges: Address): void;
  floodingSumProductVariables(degree: number, count: number, nodes: Address, messages: Address): void;
  floodingMinSumChecks(degree: number, count: number, edges: Address, ...rule: MinSumRule): void;
  floodingMinSumVariables(degree: number, count: number, nodes: Address, messages: Address): void;
  layeredSumProductChecks(degree: number, count: number, edges: Address, messages: Address): void;
  layeredSumProductVariables(): void;
  layeredMinSumChecks(
    degree: number,
    count: number,
    edges: Address,
    messages: Address,
    ...rule: MinSumRule
  ): void;
  layeredMinSumVariables(): void;
}

type MinSumRule = [scale: number, offset: number, limit: number];

let compiled: WebAssembly.Module | undefined;

/** A new instance with a memory of its own. The module is compiled once. */
export function instantiateKernels(): Kernels {
  compiled ??= new WebAssembly.Module(wasmBytes() as BufferSource);
  return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
}
