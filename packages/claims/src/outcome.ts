/** What the check of a paper returns, and its report shows. */
import type { WithWarnings } from '@golomb-codes/core';
import type { Figure } from '@golomb-codes/plots';
import type { Basis, Comparison, Effort, Table, Value, Verdict } from './claim.js';
import type { Counts } from './counts.js';

/** One computed section of the report. */
export interface Section {
  /** The name by which `only` selects it, and that of its files. */
  id: string;
  /** Its heading. */
  title: string;
  /** What is claimed and how it is checked. */
  summary: string;
  /** The result in a sentence or two. Not every section has one. */
  finding?: string;
  /** The sections that take it further. They need not be in this run. */
  seeAlso?: { id: string; title: string }[];
  /** Remarks, the first of which names anything that the paper leaves out. */
  notes: string[];
  /** Its computed values. */
  table?: Table;
  /** Its plot or drawing. */
  figure?: Figure;
  /** Its values for the paper's text, by the names of their macros. */
  numbers?: Record<string, Value>;
  /** The simulation counts behind it. */
  counts?: Counts;
  /** How it departs from what is pinned. Empty when all is well. */
  problems: string[];
}

/** The section of a paper's statement. */
export interface ClaimResult extends Section {
  /** The outcome of its comparisons. */
  verdict: Verdict;
  /** Whether a verdict is on record for it. Without one, a change would pass unnoticed. */
  pinned?: boolean;
  /** What the verdict rests on. */
  basis?: Basis;
  /** The printed values of `comparisons`, by label. */
  printed: Record<string, Value>;
  /** The computed values of `comparisons`, by label. */
  computed: Record<string, Value>;
  /** Each printed value beside the computed one, those of the table included. */
  comparisons: Comparison[];
}

/** The outcome of `checkPaper`. */
export interface PaperReport extends WithWarnings {
  /** The command that repeats this run. */
  command: string;
  /** The effort of its simulations. */
  effort: Effort;
  /** The seed of its simulations. */
  seed: number;
  /** What the simulations really ran on. */
  devices: string[];
  /** The citations of its parts. */
  sources: Record<string, string>;
  /** False if the run was interrupted. */
  complete: boolean;
  /** Whether no claim and no extension has a problem. */
  unchanged: boolean;
  /** The statements, in the order of the report. */
  claims: ClaimResult[];
  /** The sections without a verdict. */
  extensions: Section[];
}
