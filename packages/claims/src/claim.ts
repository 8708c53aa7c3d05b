/** What an author writes: a paper, its claims, and the way to compute each. */
import type { Figure, TextTable } from '@golomb-codes/plots';
import type { Counts } from './counts.js';
import type { Simulations } from './simulations.js';

/** `quick` is for every change, and `full` for the numbers that are published. Each claim says what they mean for it. */
export type Effort = 'quick' | 'full';

/** A printed or a computed value. */
export type Value = string | number | boolean;
/** A claim differs if any comparison does. Otherwise it is not checkable if the paper leaves something out. */
export type Verdict = 'reproduced' | 'differs' | 'not-checkable';
/**
 * What a verdict rests on: every printed value computed again, a simulation, a proof that covers every case, or a
 * general statement tried on some cases.
 */
export type Basis = 'computed' | 'simulated' | 'proved' | 'sampled';

/** One printed value beside the computed one. */
export interface Comparison {
  /** Unique within its claim. */
  label: string;
  /** What the paper says. */
  printed: Value;
  /** What its inputs give. */
  computed: Value;
  /** Whether they agree, to the precision that the comparison allows. */
  agrees: boolean;
  /** Why they differ, if they do. */
  why?: string;
  /** Set if the computation was chosen to fit the printed value. Then agreeing is no evidence. */
  assumed?: boolean;
}

/** A table of the report, which is also written as CSV and LaTeX. */
export interface Table extends Omit<TextTable, 'rows'> {
  /** The computed values. A cell that the paper prints too is a comparison. */
  rows: (Value | Comparison)[][];
}

/** What the work on one item gives. */
export interface Findings {
  /** The result in a sentence or two, for the opening of the report. */
  finding?: string;
  /** Comparisons besides those in the table. */
  comparisons?: Comparison[];
  /** Its computed values. */
  table?: Table;
  /** Its plot or drawing. */
  figure?: Figure;
  /** Values for the paper's text. Each name, of letters only, becomes a macro of LaTeX. */
  numbers?: Record<string, Value>;
  /** Remarks. */
  notes?: string[];
  /** What the paper would have to give for the claim to be checked in full. */
  missing?: string;
}

/** What the work on an item can use. */
export interface Context extends Simulations {
  /** How far it should simulate. */
  effort: Effort;
  /** The seed of the run, which its simulations take. */
  seed: number;
  /** The back end of the run, if one was named. */
  backend?: string;
  /** Fires when the run is interrupted. */
  signal?: AbortSignal;
  /** Reports the share of this item that is done. */
  progress(fraction: number): void;
}

/** A statement of a paper, or a further section of its report, and the way to compute it. */
export interface Item<C = Context> {
  /** It names the item's files, so it has only letters, digits, - and _. */
  id: string;
  /** Its heading. */
  title: string;
  /** What is claimed and how it is checked. */
  summary?: string;
  /** Rough running times, for the estimate of the time left. Default: negligible. */
  seconds?: Record<Effort, number>;
  /** Default: whether it calls `compare` or `simulate`. */
  simulates?: boolean;
  /** Default: simulated or computed. */
  basis?: Basis;
  /** The ids of the sections that take it further. */
  seeAlso?: string[];
  /** It works from the paper's inputs alone. Printed values only go into comparisons. */
  compute(context: C): Findings | Promise<Findings>;
}

/** One of several papers in a report. */
export interface Part {
  /** Such as "LRC", which stands before "Table I". */
  name: string;
  /** Above its claims. */
  heading: string;
  /** Its citation. */
  source: string;
}

/** The words of a report that are not computed. */
export interface Framing {
  /** The heading of the report. */
  title: string;
  /** What a reader must know to follow the findings. */
  preface?: string;
  /** How the simulations were made, as the end of a sentence that begins "Simulated on this device, ". */
  method?: string;
  /** For a report on several papers: each by the start of its claims' ids, up to the first dash. */
  parts?: Record<string, Part>;
  /** Why the comparisons that are marked `assumed` are no evidence. */
  assumed?: string;
  /** The heading of the extensions, and a line below it. */
  beyond?: { heading: string; lead: string };
}

/** All that is to be checked. */
export interface Paper extends Framing {
  /** Its statements. Each gets a verdict. */
  claims: readonly Item[];
  /** Further sections, such as figures, which are computed and get no verdict. */
  extensions?: readonly Item[];
  /** What a reader of its report should be warned of. */
  warnings?: readonly string[];
  /** A further check of each item's simulations. It gives what is wrong, in sentences. */
  problemsIn?(counts: Counts): string[];
}

export const isComparison = (cell: Value | Comparison): cell is Comparison => typeof cell === 'object';
