// Puts into dist/carried what `golomb init` hands on and the command itself does not need: the notebooks with the manual
// and the data that they refer to, and the package of their kernel. So the command installs without that one's libraries.
import { cpSync } from 'node:fs';
import { basename, join } from 'node:path';
import { readManifest, root } from '../../scripts/workspace.js';

const filter = (path) => !/^(\.|__pycache__$)/.test(basename(path));
for (const folder of ['notebooks', 'docs', 'data/designs'])
  cpSync(join(root, folder), join('dist/carried/files', folder), { recursive: true, filter });

const notebook = join(root, 'packages/notebook');
for (const entry of ['package.json', 'README.md', 'LICENSE', ...readManifest(notebook).files])
  cpSync(join(notebook, entry), join('dist/carried/notebook', entry), { recursive: true, filter });
