/** The reader's own modules. They need the compiler, so this is loaded when a cell first imports one. */
import { createHelpers, type Helpers, type Loader } from '@golomb-codes/notebook/internal';
import { giveCompilerFiles } from './compiler-files.js';
import type { MirroredDisk } from './disk.js';
import { needsNode } from './packages.js';

export function helpersOn(
  disk: MirroredDisk,
  loader: Pick<Loader, 'locals' | 'evaluate' | 'loadPackage'>,
): Helpers {
  giveCompilerFiles(disk);
  const refuse = (): never => {
    throw needsNode('loader for modules that were built');
  };
  return createHelpers(disk.folder, {
    ...loader,
    checksLoops: true,
    importPackage: refuse,
    loadBuilt: refuse,
    resolve: refuse,
    manifestOf: () => undefined,
    hasChanged: () => false,
    requireFields: () => ({}),
    urlOf: (path) => `file://${encodeURI(path)}`,
    pathOf: (url) => decodeURI(new URL(url).pathname),
  });
}
