import { InputError, parseCode } from '@golomb-codes/core';
import type { Platform } from '../platform.js';

function refuse(): never {
  throw new InputError("the papers' data, checkpoints and reports are files, and files need Node");
}

export const platform: Platform = {
  dataFolder: refuse,
  join: refuse,
  basename: (shortForm) => shortForm,
  jsonFilesIn: refuse,
  read: refuse,
  write: refuse,
  makeFolder: refuse,
  removeFrom: refuse,
  sha256: refuse,
  loadCode: parseCode,
  repairFile: refuse,
};
