// The decoder's inner loops, in AssemblyScript. Every vector holds four frames, one in each lane.
// src/wasm lays out the memory and calls them.
import * as flooding from './flooding-sum-product';
import * as layered from './layered-sum-product';
import * as minSum from './min-sum';

export { bind, keepLanes, setMinSumRule } from './state';
export { testLanes } from './stop-test';
export { loadLlrs, loadRatios, splitRatios } from './load';
export { decideFromRatios } from './layered-sum-product';
export { decideFromLlrs } from './min-sum';

/** Zeroed memory that starts on a cache line, and is followed by a spare one. */
export function allocate(bytes: usize): usize {
  return (heap.alloc(bytes + 128) + 63) & ~63;
}

/** A run is nodes of one degree, given as a kernel's four arguments. A list of runs ends with a count of 0. */
function forEachRun(
  runs: usize,
  kernel: (degree: usize, count: usize, nodes: usize, messages: usize) => void,
): void {
  for (; load<usize>(runs, 4) > 0; runs += 16) {
    kernel(load<usize>(runs), load<usize>(runs, 4), load<usize>(runs, 8), load<usize>(runs, 12));
  }
}

export function floodingSumProductChecks(quartets: usize, singles: usize): void {
  forEachRun(quartets, flooding.checkQuartets);
  forEachRun(singles, flooding.checks);
}
export function floodingSumProductVariables(runs: usize): void {
  forEachRun(runs, flooding.variables);
}
export function floodingMinSumChecks(runs: usize): void {
  forEachRun(runs, minSum.checks);
}
export function floodingMinSumVariables(runs: usize): void {
  forEachRun(runs, minSum.variables);
}
export function layeredSumProduct(runs: usize): void {
  forEachRun(runs, layered.layers);
}
export function layeredMinSum(runs: usize): void {
  forEachRun(runs, minSum.layers);
}
