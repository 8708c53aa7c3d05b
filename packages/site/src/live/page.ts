/** What the sections of the page share. */
import type { Desk } from './desk.js';
import type { Experiment } from './experiment.js';

export interface Page {
  readonly experiment: Experiment;
  /** The pixels that a figure may take. */
  readonly width: number;
  readonly desk: Desk;
  /** Changes the experiment. The link and the sections follow. */
  change(edit: (experiment: Experiment) => void): void;
  redraw(): void;
  /** Tells the reader something that concerns no one field. */
  notify(message: string): void;
}
