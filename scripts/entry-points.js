// The public entry points of the packages, of which api/ and docs/reference each have one file.
import { basename } from 'node:path';
import { published } from './workspace.js';

/** How their declarations are read. */
export const compilerOptions = {
  module: 'nodenext',
  lib: ['es2023', 'dom'],
  types: ['node'],
  skipLibCheck: true,
};

/** `types` is a path from the package's folder, and `page` names the files, as in core-node. */
export function entryPoints() {
  return published().flatMap(({ folder, manifest }) =>
    Object.entries(manifest.exports)
      .filter(([subpath]) => !/\/(internal|bin)$/.test(subpath))
      .map(([subpath, { types }]) => ({
        folder,
        manifest,
        types,
        name: manifest.name + subpath.slice(1),
        page: basename(folder) + subpath.slice(1).replace('/', '-'),
      })),
  );
}
