/** The finished work of a run that may be interrupted. Each item has a folder, and each simulation a file in it. */
import type { Code } from '@golomb-codes/core';
import type { SimulationResult, Threshold } from '@golomb-codes/simulation';
import { withStore } from '@golomb-codes/simulation/internal';
import { z } from 'zod';
import { platform } from '#platform';
import { thresholdSchema } from './counts.js';
import { readJson } from './data.js';

const FORMAT = { format: 'golomb-codes/checkpoint', version: 1 } as const;
const schema = z.object({
  format: z.literal(FORMAT.format),
  version: z.literal(FORMAT.version),
  threshold: thresholdSchema,
});

export class Checkpoints {
  /** The id of the item that is being computed. */
  item = '';

  /** `probe` is any result of this run. It names the release, the arithmetic and the noise. */
  constructor(
    private readonly folder: string,
    private readonly probe: SimulationResult,
  ) {}

  /** The name is a hash of all that decides the counts, so that work under other settings is never taken up. */
  file({ name, h, transmitted }: Code, request: object): string {
    const { software, arithmetic, noise } = this.probe;
    const all = [software, arithmetic, noise, name, h.rowStart, h.columnIndex, transmitted, request];
    const folder = platform.join(this.folder, this.item);
    platform.makeFolder(folder);
    return platform.join(folder, `${platform.sha256(JSON.stringify(all)).slice(0, 20)}.json`);
  }

  threshold(code: Code, request: object, search: () => Promise<Threshold>): Promise<Threshold> {
    const read = (file: string): z.infer<typeof schema> => readJson(file, schema);
    return withStore(this.file(code, request), read, async ({ earlier, save }) => {
      if (earlier) return earlier.threshold;
      const threshold = await search();
      save({ ...FORMAT, threshold });
      return threshold;
    });
  }
}
