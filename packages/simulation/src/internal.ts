/** What the toolkit's own packages share. It is no part of the public API, and may change in any release. */
export { hashOf } from './hash.js';
export { CHANNELS } from './link/channels/index.js';
export { levelField, LEVELS, LINK, requireLevels } from './link/settings.js';
export { describeRun } from './results/labels.js';
export { runToJson, withStore } from './results/store.js';
export { STOP } from './results/tally.js';
export { COMPARE, MAX_CODES } from './runs/compare/compare.js';
export { thresholdOf } from './runs/compare/state.js';
export { CPU_ENGINE, ENGINE } from './runs/engine.js';
export { percent } from './runs/floor/checks/doubts.js';
export { parseFloor } from './runs/floor/file.js';
export { FLOOR } from './runs/floor/options.js';
export { ESN0, SIMULATION } from './runs/simulate.js';
export { SLURM } from './runs/slurm-options.js';
export { THRESHOLD } from './runs/threshold.js';
