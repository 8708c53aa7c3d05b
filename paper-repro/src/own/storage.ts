import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { repairCensus } from '@golomb-codes/analysis';
import { parseCode } from '@golomb-codes/core';
import { DEFAULT_STORAGE_CODE, repair, restore, shard } from '@golomb-codes/storage';
import type { Item } from '../claim.js';
import { countText } from '../compare.js';

export const storage: Item = {
  id: 'own-storage',
  title: 'Repairing a real file',
  summary:
    'A file is split into shards by the first code of Table I. Five are deleted, in a pattern that needs the most rounds, and rebuilt.',
  async compute() {
    const folder = mkdtempSync(join(tmpdir(), 'golomb-'));
    try {
      const [original, shards, restored] = ['original', 'shards', 'restored'].map((name) =>
        join(folder, name),
      );
      const bytes = new Uint8Array(1_000_000).map((_, i) => Math.imul(i, 0x9e3779b1) >>> 24);
      writeFileSync(original, bytes);
      const set = await shard(original, shards);
      const { examples } = repairCensus(parseCode(DEFAULT_STORAGE_CODE).h, 5, { containing: 0 });
      for (const symbol of Object.values(examples).at(-1)!) rmSync(join(shards, set.shards[symbol]));
      const { rounds, read } = await repair(shards);
      await restore(shards, restored);
      if (!readFileSync(restored).equals(bytes))
        throw new Error('the restored file differs from the original');

      const rows = rounds.flatMap((steps, round) =>
        steps.map((step) => [round + 1, step.shard, step.sources.join(', ')]),
      );
      return {
        table: {
          caption: `Repair with the (${set.n}, ${set.k}) code ${set.code}`,
          columns: ['round', 'rebuilt', 'as the XOR of'],
          rows,
        },
        notes: [
          `Rebuilding took ${read.length} of the ${set.n} shards. All ${countText(set.size)} bytes were then restored and compared.`,
        ],
      };
    } finally {
      rmSync(folder, { recursive: true });
    }
  },
};
