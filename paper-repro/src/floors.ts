/** The stored estimates of error floors in data/floors, and what can be read off them. */
import type { Estimate } from '@golomb-codes/claims';
import { requireChoice } from '@golomb-codes/core/internal';
import type { FloorPoint, FloorResult } from '@golomb-codes/simulation';
import { parseFloor } from '@golomb-codes/simulation/internal';
import { platform } from '#platform';
import { PAPER_SETTINGS } from './simulator.js';

export function floorsIn(data: string, maxLlr?: 'none'): Record<string, FloorResult> {
  const folder = platform.join(data, 'floors');
  const asInThePaper = ({ settings }: FloorResult): boolean =>
    settings.maxLlr === maxLlr &&
    Object.entries(PAPER_SETTINGS).every(([key, value]) => Reflect.get(settings, key) === value);
  const paths = platform.jsonFilesIn(folder).map((name) => platform.join(folder, name));
  const runs = paths.map((path) => parseFloor(path, platform.read(path)));
  return Object.fromEntries(runs.filter(asInThePaper).map((run) => [run.code.name, run]));
}

/** The committed floor estimates for the codes of Figures 3 and 4 under the paper's settings, by short form. With `'none'`, those of the runs that had no limit on messages. */
export const storedFloors = (maxLlr?: 'none'): Record<string, FloorResult> =>
  floorsIn(
    platform.dataFolder(),
    maxLlr && requireChoice('the limit of stored floors', maxLlr, ['none'] as const),
  );

export type Rate = Pick<FloorPoint, 'ebn0' | 'fer' | 'ferLow' | 'ferHigh' | 'lowerEstimate'>;

/** An interval that spans more than a factor of 5 rests on a few failures, and nothing is read off such a point. */
export const isSharp = ({ ferLow, ferHigh }: Rate): boolean => ferHigh <= 5 * ferLow;

/**
 * Where ln FER, taken as linear between two neighbouring points, falls through ln `fer`. The error is that of the two
 * points alone. A curve that does not get there has no crossing, since floors bend too much to be extrapolated.
 * `leftOut` holds the points that are not sharp and could have moved the crossing. Whoever quotes it must name them.
 */
export function crossingOf(
  points: readonly Rate[],
  fer: number,
): (Estimate & { lowerEstimate: boolean; leftOut: Rate[] }) | undefined {
  const sorted = points.filter(isSharp).sort((a, b) => a.ebn0 - b.ebn0);
  const after = sorted.findIndex((point) => point.fer <= fer);
  if (after < 1) return undefined;
  const a = sorted[after - 1];
  const b = sorted[after];
  const matters = (point: Rate): boolean => (point.fer > fer ? point.ebn0 > a.ebn0 : point.ebn0 < b.ebn0);
  const fall = Math.log(a.fer / b.fer);
  const share = Math.log(a.fer / fer) / fall;
  const spread = ({ ferLow, ferHigh }: Rate): number => Math.log(ferHigh / ferLow) / (2 * 1.96);
  return {
    ebn0: a.ebn0 + share * (b.ebn0 - a.ebn0),
    standardError: (Math.hypot((1 - share) * spread(a), share * spread(b)) * (b.ebn0 - a.ebn0)) / fall,
    lowerEstimate: a.lowerEstimate || b.lowerEstimate,
    leftOut: points.filter((point) => !isSharp(point) && matters(point)),
  };
}
