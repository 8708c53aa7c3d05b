import { trappingSetClasses } from '@golomb-codes/analysis';
import { rank, type Code } from '@golomb-codes/core';
import { Run } from '@golomb-codes/core/internal';
import { interruptSignal } from '../interrupt.js';
import type { ShowProgress } from '../progress.js';
import { optional, type Section } from './section.js';

/** Simulates until enough frames have failed, decodes those again, and sorts them by their wrong bits. */
export async function failures(
  code: Code,
  ebn0: number,
  options: { errors: number; seed: number; seconds?: number },
  show: ShowProgress,
): Promise<Section> {
  const { replayFrame, simulate } = await import('@golomb-codes/simulation');
  const { errors, seed, seconds = Infinity } = options;
  const run = new Run({ seconds });
  const { reason } = optional(() => rank(code, { seconds: seconds / 2 }));
  if (reason) return { fields: {}, lines: [], unfinished: { failures: `it needs the rank: ${reason}` } };
  const result = await simulate(code, {
    ebn0: [ebn0],
    errors,
    seed,
    // The rest of the time is for decoding the failed frames again.
    maxSeconds: Math.max(0.01, 0.7 * run.secondsLeft),
    count: 'codeword',
    signal: interruptSignal(),
    onProgress: ({ fraction, tally }) => show(fraction, `${tally.frameErrors} failed frames`, 1),
  });
  const { frames = 0, frameErrors = 0, failures: failed = [] } = result.points.at(0) ?? {};
  const patterns = [];
  for (const frame of failed) {
    patterns.push(replayFrame(code, result, result.points[0], frame).errors);
    if (run.isOver) break;
  }
  const classes = trappingSetClasses(code.h, patterns).map(({ a, b, members, example }) => ({
    a,
    b,
    frames: members.map((i) => failed[i]),
    example: example.bits,
  }));
  const lines = [
    [
      'failed frames',
      `${frameErrors} of ${frames} at ${ebn0} dB; ${patterns.length} sorted into ${classes.length} classes`,
    ],
    ...classes
      .slice(0, 10)
      .map(({ a, b, frames }) => [`  (${a}, ${b})`, `${frames.length}${b === 0 ? ', undetected' : ''}`]),
  ];
  const isWhole = frameErrors >= errors && patterns.length === failed.length;
  return {
    fields: { failures: { ebn0, frames, frameErrors, classes } },
    lines,
    unfinished: isWhole ? {} : { failures: `stopped with ${patterns.length} failed frames sorted` },
  };
}
