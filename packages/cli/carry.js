// Puts into dist/carried what `golomb init` hands on and the command itself does not need: the notebooks with the manual
// and the data that they refer to, and the package of their kernel. So the command installs without that one's libraries.
import { cpSync, renameSync } from 'node:fs';
import { basename, join } from 'node:path';
import { npm, readManifest, root } from '../../scripts/workspace.js';

const filter = (path) => !basename(path).startsWith('.');
for (const folder of ['notebooks', 'docs', 'data/designs'])
  cpSync(join(root, folder), join('dist/carried', folder), { recursive: true, filter });

const notebook = join(root, 'packages/notebook');
// An `npm pack` of the root builds too, and its own options must not reach this one.
npm(['pack', '--ignore-scripts', '--silent', '--pack-destination=.', '--dry-run=false', notebook], {
  cwd: 'dist/carried',
  stdio: ['ignore', 'ignore', 2],
});
renameSync(
  `dist/carried/golomb-codes-notebook-${readManifest(notebook).version}.tgz`,
  'dist/carried/notebook.tgz',
);
