// Usage: pack.js [FOLDER]. Writes each package as a tarball, NAME.tgz, into the folder: packed/ by default.
import { mkdirSync, renameSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { npm, published, root } from './workspace.js';

const destination = process.argv[2]
  ? resolve(process.env.INIT_CWD ?? '.', process.argv[2])
  : join(root, 'packed');
const all = published();
mkdirSync(destination, { recursive: true });
npm(
  [
    'pack',
    ...all.map(({ manifest }) => `--workspace=${manifest.name}`),
    '--silent',
    '--pack-destination',
    destination,
  ],
  {
    cwd: root,
    stdio: ['ignore', 'ignore', 2],
  },
);
for (const { folder, manifest } of all) {
  const name = basename(folder);
  renameSync(
    join(destination, `golomb-codes-${name}-${manifest.version}.tgz`),
    join(destination, `${name}.tgz`),
  );
  console.log(join(destination, `${name}.tgz`));
}
