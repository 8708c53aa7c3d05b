import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadCode } from '@golomb-codes/core/node';
import { readTextFile, requirePath } from '@golomb-codes/core/node/internal';
import { repair, restore, shard } from '@golomb-codes/storage';
import type { Platform } from '../platform.js';

/** A checkout's own data/, so that an edit there counts at once, or else the copy in the installed package. */
function projectData(): string {
  const at = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
  const inCheckout = fs.existsSync(at('../../../nx.json')) && fs.existsSync(at('../../src'));
  return at(inCheckout ? '../../../data' : '../data');
}

export const platform: Platform = {
  dataFolder(given = projectData()) {
    requirePath('data', given);
    return given;
  },
  join,
  jsonFilesIn: (folder) =>
    fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.json')) : [],
  read: readTextFile,
  loadCode,
  async repairFile(bytes, lose) {
    const folder = fs.mkdtempSync(join(tmpdir(), 'golomb-'));
    const original = join(folder, 'original');
    const shards = join(folder, 'shards');
    const restored = join(folder, 'restored');
    try {
      fs.writeFileSync(original, bytes);
      const set = await shard(original, shards);
      for (const symbol of lose(set.code)) fs.rmSync(join(shards, set.shards[symbol]));
      const repaired = await repair(shards);
      await restore(shards, restored);
      if (!fs.readFileSync(restored).equals(bytes))
        throw new Error('the restored file differs from the original');
      return [set, repaired];
    } finally {
      fs.rmSync(folder, { recursive: true });
    }
  },
};
