/** The simulation counts behind one item, as a report's counts/ID.json has them. */
import type { SimulationResult, Threshold } from '@golomb-codes/simulation';

export const COUNTS_FORMAT = { format: 'golomb-codes/counts', version: 1 } as const;

/** Both records are keyed by the name of the code, with a number if it was simulated in several ways. */
export interface Counts {
  /** The command that made them. */
  command: string;
  /** Where each code reaches the frame error rate. */
  thresholds: Record<string, Threshold>;
  /** The FER of each code against Eb/N0. */
  curves: Record<string, SimulationResult>;
}

/** JSON with one line for each code, and without the long lists of failed frames. */
export function countsText({ command, thresholds, curves }: Counts): string {
  const brief = (key: string, value: unknown): unknown =>
    key === 'failures' ? [] : key === 'seconds' ? Number((value as number).toFixed(2)) : value;
  const lines = (record: object): string =>
    Object.entries(record)
      .map(([code, value]) => `\n${JSON.stringify(code)}:${JSON.stringify(value, brief)}`)
      .join(',');
  const head = JSON.stringify({ ...COUNTS_FORMAT, command }).slice(0, -1);
  return `${head},\n"thresholds":{${lines(thresholds)}},\n"curves":{${lines(curves)}}}\n`;
}
