import * as fs from 'node:fs';
import { join } from 'node:path';
import { attempt, requirePath } from '@golomb-codes/core/node/internal';
import type { Platform } from '../platform.js';

export const platform: Platform = {
  join,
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
};
