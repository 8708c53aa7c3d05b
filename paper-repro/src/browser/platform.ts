/** A page reads the copy of data/ that the build has embedded, and writes nothing. */
import { InputError, parseCode, parseMatrixFile } from '@golomb-codes/core';
import { DATA } from '../generated/data.js';
import type { Platform } from '../platform.js';

function refuse(): never {
  throw new InputError('data of your own and shards are files, and files need Node');
}

const basename = (path: string): string => (path in DATA ? path.slice(path.lastIndexOf('/') + 1) : path);

export const platform: Platform = {
  dataFolder: (given) => (given === undefined ? 'data' : refuse()),
  join: (...parts) => parts.join('/'),
  jsonFilesIn: (folder) =>
    Object.keys(DATA)
      .filter((path) => path.endsWith('.json') && path === `${folder}/${basename(path)}`)
      .map(basename),
  read: (path) => DATA[path] ?? refuse(),
  loadCode: (source) =>
    source in DATA ? parseMatrixFile(DATA[source], { name: basename(source) }) : parseCode(source),
  repairFile: refuse,
};
