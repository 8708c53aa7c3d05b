import { wasmBytes } from '../generated/kernels.js';

/** A byte address in the module's memory. */
export type Address = number;

/** The exports of assembly/kernels, which documents them. A lane is 0 to 3, and a set of lanes is a bit mask. */
export interface Kernels {
  memory: { buffer: ArrayBuffer };
  allocate(bytes: number): Address;
  bind(places: number, values: Address, exponents: Address, decisions: Address, scratch: Address): void;
  keepLanes(lanes: number): void;
  loadLlrs(frame: Address, slots: Address, lane: number, limit: number): number;
  loadRatios(frame: Address, slots: Address, lane: number): number;
  splitRatios(lane: number): void;
  testLanes(busy: number, expected: Address, probes: Address, rows: Address, end: Address): number;
  setMinSumRule(scale: number, offset: number, limit: number): void;
  floodingSumProductChecks(quartets: Address, singles: Address): void;
  floodingSumProductVariables(runs: Address): void;
  floodingMinSumChecks(runs: Address): void;
  floodingMinSumVariables(runs: Address): void;
  layeredSumProduct(runs: Address): void;
  layeredMinSum(runs: Address): void;
  decideFromRatios(): void;
  decideFromLlrs(): void;
}

let compiled: WebAssembly.Module | undefined;

/** A new instance with a memory of its own. The module is compiled once. */
export function instantiateKernels(): Kernels {
  compiled ??= new WebAssembly.Module(wasmBytes() as BufferSource);
  return new WebAssembly.Instance(compiled).exports as unknown as Kernels;
}
