import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { loadCode } from '@golomb-codes/core/node';
import { attempt, readTextFile, requirePath, writeFileAtomic } from '@golomb-codes/core/node/internal';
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
  basename,
  jsonFilesIn: (folder) =>
    fs.existsSync(folder) ? fs.readdirSync(folder).filter((name) => name.endsWith('.json')) : [],
  read: readTextFile,
  write: writeFileAtomic,
  makeFolder(folder) {
    requirePath("the report's folder", folder);
    attempt('create', folder, () => {
      fs.mkdirSync(folder, { recursive: true });
      fs.accessSync(folder, fs.constants.W_OK);
    });
  },
  removeFrom(folder, names) {
    if (!fs.existsSync(folder)) return;
    attempt('remove', folder, () => {
      for (const name of names) fs.rmSync(join(folder, name), { recursive: true, force: true });
      if (fs.readdirSync(folder).length === 0) fs.rmdirSync(folder);
    });
  },
  sha256: (text) => createHash('sha256').update(text).digest('hex'),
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
