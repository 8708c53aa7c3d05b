// npm runs this before it packs the root, which it also does to install from a git URL. It builds the packages and
// copies those that the command needs into dist/node_modules, where they find each other without a registry.
import { cpSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { install, markInstalled, readManifest, root, runTarget, withDependencies } from './workspace.js';

// `npx golomb` links the checkout, which runs this too, and must stay quick.
if (process.env.npm_command === 'exec') process.exit();
if (['install', 'ci'].includes(process.env.npm_command)) markInstalled();
install();
runTarget('build', ['--projects', 'cli'], { stdio: ['ignore', 2, 2] });

const parts = withDependencies('@golomb-codes/cli');
const own = readManifest(root);
rmSync(join(root, 'dist'), { recursive: true, force: true });
for (const { folder, manifest } of parts) {
  for (const field of ['dependencies', 'optionalDependencies']) {
    for (const [name, range] of Object.entries(manifest[field] ?? {})) {
      if (own[field]?.[name] === range || parts.some((part) => part.manifest.name === name)) continue;
      console.error(`${manifest.name} needs ${name} ${range}, so the root must list it under ${field}.`);
      process.exit(1);
    }
  }
  for (const entry of ['package.json', 'README.md', 'LICENSE', ...manifest.files]) {
    cpSync(join(folder, entry), join(root, 'dist', 'node_modules', manifest.name, entry), {
      recursive: true,
    });
  }
}
