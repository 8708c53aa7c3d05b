import type * as claims from '@golomb-codes/claims';
import type { PrintedValues } from './data.js';
import type { Simulator } from './simulator.js';

/** What the items of the two papers work from. */
export interface Context extends claims.Context {
  printed: PrintedValues;
  /** The folder that holds the printed values and the committed counts. */
  data: string;
  simulator: Simulator;
}

export type Item = claims.Item<Context>;
