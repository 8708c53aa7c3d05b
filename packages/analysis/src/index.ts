export { repairSchedule, type RepairSchedule, type RepairStep } from '@golomb-codes/core';
export { countCycles, findCycles, type Cycle } from './cycles.js';
export { girth } from './girth.js';
export { availability, locality, repairGroups, type RepairGroup } from './locality.js';
export { compareFractions, fraction, sequentialRateBound, type Fraction } from './rate-bound.js';
export { proveSequentialRecovery, repairCensus, type RecoveryProof, type RepairCensus } from './recovery.js';
