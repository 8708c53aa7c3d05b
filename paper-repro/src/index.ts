export type {
  Basis,
  ClaimResult,
  Comparison,
  Counts,
  Effort,
  Section,
  Table,
  Value,
  Verdict,
} from '@golomb-codes/claims';
export { fullEffortCounts } from './counts.js';
export { storedFloors } from './floors.js';
export {
  checkClaims,
  prepareReportFolder,
  reportJson,
  reproduce,
  writeReport,
  type ReproduceOptions,
  type Reproduction,
} from './reproduce.js';
export { PAPER_SETTINGS } from './simulator.js';
