/** What the kernel and the process that runs its cells tell each other. In a browser that process is a Web Worker. */
import type { Bundle } from '../../display.js';

/** A top-level statement. Imports and functions come first, as in a module. */
export interface Step {
  line: number;
  /** The names to which it gives a new value. What is imported from a package is no result, and is left out. */
  writes: string[];
}

/** A cell, as far as it decides which variables are current. */
export interface CellFacts {
  /** The same for each run of a cell: the id that the front end gives it, or else its text. */
  id: string;
  /** Such as `cell [7]`. */
  label: string;
  steps: Step[];
  reads: string[];
}

export type Command =
  | { type: 'run'; cell: CellFacts; script: string; scriptName: string }
  /** The cell did not pass the type check. */
  | { type: 'refuse'; cell: CellFacts }
  /** The cell was waiting when an earlier one failed. */
  | { type: 'cancel'; id: string }
  | { type: 'module'; name: string; source: string }
  | { type: 'interrupt' };

/** An interrupt reaches the cells as orders to stop. With `giveUp`, every `await` is ended, and the next time the cell. */
export type Order =
  Exclude<Command, { type: 'interrupt' }> | { type: 'stop'; interrupt: number; giveUp: boolean };

/** The answer to `stop`. Interrupts are numbered, since an answer may come late. */
export interface Answer {
  interrupt: number;
  isRunning: boolean;
}

/** The times of an interrupt, in milliseconds. */
export const STOPPING = {
  /** A thread that has not answered for so long is broken off. A simulation on it has this long to end its batch. */
  silence: 1000,
  /** A cell that is waiting has this long to end by itself, and to hand over what it finished. */
  grace: 1300,
  /** The order to stop is repeated this often. */
  ask: 25,
};

export interface Thrown {
  name: string;
  message: string;
  stack: string;
}

/** How a cell has ended, at which of its steps. `kept` says what an interrupted run has handed over. */
export type Ending = { step: number } & (
  { how: 'ok' } | { how: 'failed'; error: Thrown } | { how: 'interrupted'; kept?: 'counts' | 'other' }
);

/** An output, by its type and content in Jupyter's protocol. */
export type Output =
  | { type: 'stream'; content: { name: string; text: string } }
  | { type: 'display_data' | 'update_display_data'; content: object }
  | { type: 'execute_result'; content: { data: Bundle; metadata: object } };

export type Event = Output | { type: 'end'; ending: Ending } | { type: 'stray'; kind: string; error: Thrown };

/** The names that the kernel itself gives a value. */
export const KEPT = 'interruptedResult';
export const OUTDATED = 'outdated';

/** The global name of the functions that compiled code calls, to see whether it is interrupted. */
export const CHECKPOINTS = '$stop$';
