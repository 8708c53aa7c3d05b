// The decoder's inner loops, in AssemblyScript. Every vector holds four frames, one in each lane.
// src/wasm lays out the memory and calls them.
export { bind, setFreshLanes } from './state';
export { countErrors, laneFailures, watchLane } from './decisions';
export { loadLlrs, loadRatios, splitRatios } from './load';
export {
  floodingMinSumChecks,
  floodingMinSumVariables,
  layeredMinSumChecks,
  layeredMinSumVariables,
} from './min-sum';
export { floodingSumProductChecks, floodingSumProductVariables } from './flooding-sum-product';
export { layeredSumProductChecks, layeredSumProductVariables } from './layered-sum-product';

/** Zeroed memory that starts on a cache line. */
export function allocate(bytes: usize): usize {
  return (heap.alloc(bytes + 64) + 63) & ~63;
}
