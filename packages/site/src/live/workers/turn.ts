/** One turn of a race: a call of `simulate` that goes on from the counts so far. */
import { InputError } from '@golomb-codes/core';
import { listGpus, type GpuApi } from '@golomb-codes/decoder';
import { ALGORITHM } from '@golomb-codes/decoder/internal';
import { simulate, type ChannelName, type EngineOptions, type GpuOptions } from '@golomb-codes/simulation';
import { levelField, requireLevels } from '@golomb-codes/simulation/internal';
import { optionsIn, TABLES, type DEVICES } from '../experiment.js';
import type { Result, Turn } from '../race.js';
import { codeFrom } from './code.js';

const MAX_POINTS = 50;

interface RaceOptions {
  channel?: ChannelName;
  device?: (typeof DEVICES)[number];
  ebn0?: number[];
  probability?: number[];
}

let gpus: ReturnType<typeof listGpus> | undefined;

/** A GPU that is not there gives way to the CPU. The result names what ran, and the page compares. */
async function engineFor(device: RaceOptions['device'] = 'cpu'): Promise<EngineOptions & GpuOptions> {
  const cpu = { backend: 'wasm' };
  if (device === 'cpu') return cpu;
  const gpuApi: GpuApi | undefined = device === 'gpu' ? undefined : device;
  gpus ??= listGpus();
  const isThere = (await gpus).some(({ api, available }) => available && api === (gpuApi ?? api));
  return isThere ? { backend: 'gpu', gpuApi } : cpu;
}

export async function playTurn(turn: Turn, onCounts: (result: Result) => void): Promise<Result> {
  const { device, ...race } = optionsIn<RaceOptions>(turn.race, TABLES.race);
  const decoder = optionsIn(turn.decoder, ALGORITHM);
  const { channel = 'awgn' } = race;
  const levels = requireLevels(channel, race);
  if (levels.length > MAX_POINTS)
    throw new InputError(`this page draws at most ${MAX_POINTS} points of a curve, not ${levels.length}`);
  const result = await simulate(codeFrom(turn.source), {
    ...race,
    ...decoder,
    ...(await engineFor(device)),
    [levelField({ channel })]: levels.slice(0, turn.points),
    resume: turn.earlier,
    onProgress: (progress) => onCounts({ ...progress.result, complete: false }),
  });
  return { ...result, complete: turn.points >= levels.length };
}
