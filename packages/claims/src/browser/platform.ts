import { InputError } from '@golomb-codes/core';
import type { Platform } from '../platform.js';

function refuse(): never {
  throw new InputError('a report and its checkpoints are files, and files need Node');
}

export const platform: Platform = {
  join: (...parts) => parts.join('/'),
  makeFolder: refuse,
  removeFrom: refuse,
};
