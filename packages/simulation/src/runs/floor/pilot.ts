/** The first frames of plain simulation at a point. They tell whether it is in the waterfall, and how fast plain simulation is. */
import type { Run } from '@golomb-codes/core/internal';
import { CHUNK, type Tally } from '../../results/tally.js';
import type { PlainSimulation } from './checks/cross-check.js';

/** A point whose pilot sees so many errors is simulated plainly. */
export const PILOT_ERRORS = 20;
/** This share of the frames is not timed, since starting and checking the threads can take longer than all the rest. */
const WARM_UP = 1 / 4;

export interface Pilot {
  tally: Tally;
  /** Null if there was no frame. */
  framesPerSecond: number | null;
}

export async function runPilot(
  plain: PlainSimulation,
  ebn0: number,
  frames: number,
  time: Run,
): Promise<Pilot> {
  const stop = { errors: PILOT_ERRORS, maxFrames: frames, time };
  const warm = await plain(ebn0, { ...stop, maxFrames: CHUNK * Math.floor((WARM_UP * frames) / CHUNK) });
  const tally = await plain(ebn0, stop, warm);
  if (tally.frames > warm.frames)
    return { tally, framesPerSecond: (tally.frames - warm.frames) / (tally.seconds - warm.seconds) };
  return { tally, framesPerSecond: tally.frames > 0 ? tally.frames / tally.seconds : null };
}
