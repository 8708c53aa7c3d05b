// Usage: publish.js [--modules FOLDER] [OPTIONS OF nx release publish]. Publishes the built packages, but for those whose
// version the registry has. The folder holds native modules that were built on other systems, as PLATFORM-ARCH.node.
import { spawnSync } from 'node:child_process';
import { copyFileSync, existsSync, readdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { binOf, root } from './workspace.js';

const args = process.argv.slice(2);
const at = args.indexOf('--modules');
const folder = at < 0 ? undefined : resolve(process.env.INIT_CWD ?? '.', args.splice(at, 2)[1] ?? '');
const names =
  folder && existsSync(folder) ? readdirSync(folder).filter((name) => /^\w+-\w+\.node$/.test(name)) : [];
if (folder && names.length === 0) {
  console.error(`There is no native module in ${folder}, so nothing is published.`);
  process.exit(2);
}

const inPackage = (name) => join(root, 'packages/decoder/dist', name);
const added = names.filter((name) => !existsSync(inPackage(name)));
for (const name of added) copyFileSync(join(folder, name), inPackage(name));
const { status } = spawnSync(process.execPath, [binOf('nx'), 'release', 'publish', ...args], {
  cwd: root,
  stdio: 'inherit',
});
for (const name of added) rmSync(inPackage(name));
process.exitCode = status ?? 1;
