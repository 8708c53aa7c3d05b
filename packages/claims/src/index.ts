export { checkPaper, type CheckOptions } from './check.js';
export type {
  Basis,
  Comparison,
  Context,
  Effort,
  Findings,
  Framing,
  Item,
  Paper,
  Part,
  Table,
  Value,
  Verdict,
} from './claim.js';
export {
  aboutDecibels,
  always,
  clearlyPositive,
  decibelText,
  difference,
  exactly,
  type Estimate,
} from './comparisons.js';
export type { Counts } from './counts.js';
export type { ClaimResult, PaperReport, Section } from './outcome.js';
export type { CodeSource, FinishedComparison, Simulations } from './simulations.js';
export type { KnownVerdicts } from './verdicts.js';
