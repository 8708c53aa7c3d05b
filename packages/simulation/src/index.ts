export type { Received } from './link/channels/channel.js';
export type { ChannelFunction, ChannelUse } from './link/channels/own.js';
export { createLink, type Link, type Stages } from './link/link.js';
export type { ChannelName, Levels, LinkOptions, LinkSettings } from './link/settings.js';
export { curveLabels, levelLabel } from './results/labels.js';
export type { EngineOptions, GpuOptions } from './runs/engine.js';
export type { ExperimentOptions, SimulationSettings } from './runs/experiment.js';
export { replayFrame, type ReplayedFrame } from './runs/replay.js';
export { readResult, writeResult } from './results/file.js';
export { mergeResultFiles, mergeResults } from './results/merge.js';
export {
  levelOf,
  type Level,
  type Point,
  type ResultHeader,
  type RunHeader,
  type SimulationResult,
} from './results/result.js';
export { simulate, type SimulationOptions, type SimulationProgress } from './runs/simulate.js';
export type { ClusterOptions } from './runs/slurm-options.js';
export type { SlurmOptions } from './platform.js';
export { binomialInterval } from './results/statistics.js';
export type { StopRule, Tally } from './results/tally.js';
export type { CrossingOptions } from './runs/crossing-search.js';
export { findThreshold, type ThresholdOptions } from './runs/threshold.js';
export { compareCodes, type CompareOptions } from './runs/compare/compare.js';
export type { CodeComparison } from './runs/compare/comparison.js';
export { readComparison } from './runs/compare/file.js';
export type { ComparisonRow } from './runs/compare/rows.js';
export type { Threshold, ThresholdSearch } from './runs/compare/state.js';
export type { Structure } from './runs/compare/structure.js';
export { designTrials, type DesignTrials, type FloorTrial } from './runs/design-trials.js';
export { estimateFloor } from './runs/floor/floor.js';
export type { FloorOptions } from './runs/floor/options.js';
export type { CrossCheck } from './runs/floor/checks/cross-check.js';
export type { Sums } from './runs/floor/estimator/sums.js';
export type { FloorPoint } from './runs/floor/point.js';
export { readFloor, type FloorResult } from './runs/floor/file.js';
