/** What the error-rate figures share: several codes, each with a curve and a threshold. */
import type { Findings } from '@golomb-codes/claims';
import { errorRateFigure } from '@golomb-codes/plots';
import type { Threshold } from '@golomb-codes/simulation';
import pMap from 'p-map';
import type { Context } from '../context.js';
import type { CurveGoal, ThresholdGoal } from '../simulator.js';

export interface Contender {
  label: string;
  /** The short form. */
  name: string;
  style?: 'dashed';
}

/** Works on each code, two at a time so that no thread waits between points, and reports the share that is done. */
export function forEachCode<C, T>(
  { backend, progress }: Context,
  codes: readonly C[],
  work: (code: C, onProgress: (fraction: number) => void) => Promise<T>,
): Promise<T[]> {
  const done = codes.map(() => 0);
  const counted = async (code: C, i: number): Promise<T> => {
    const report = (fraction: number): void => {
      done[i] = fraction;
      progress(done.reduce((a, b) => a + b) / codes.length);
    };
    const result = await work(code, report);
    report(1);
    return result;
  };
  return pMap(codes, counted, { concurrency: backend === 'gpu' ? 1 : 2 });
}

/** Simulates the codes, and gives their figure and the table of their thresholds. */
export async function curvesAndThresholds(
  context: Context,
  title: string,
  contenders: readonly Contender[],
  goals: { threshold: ThresholdGoal; curve: CurveGoal },
): Promise<Required<Pick<Findings, 'figure' | 'table'>> & { thresholds: Threshold[] }> {
  const { simulator } = context;
  const names = contenders.map(({ name }) => name);
  // The curves take nearly all the time.
  const thresholds = await simulator.thresholds(names, goals.threshold, () => context.progress(0));
  const curves = await forEachCode(context, names, (name, onProgress) =>
    simulator.curve(name, goals.curve, onProgress),
  );
  const runs = contenders.map((contender, i) => ({ ...contender, ...curves[i], threshold: thresholds[i] }));
  return {
    thresholds,
    figure: errorRateFigure(
      runs.map(({ label, code, points, style }) => ({
        label: `${label}, n = ${code.transmitted}`,
        points,
        style,
      })),
      { title },
    ),
    table: {
      caption: 'Eb/N0 in dB at FER 1e-3, with its 95% interval',
      columns: ['code', 'short form', 'n', 'k', 'Eb/N0', 'low', 'high'],
      rows: runs.map(({ label, name, code, threshold: { ebn0, low, high } }) => [
        ...[label, name, code.transmitted, code.k],
        ...[ebn0, low, high].map((x) => x.toFixed(3)),
      ]),
    },
  };
}
