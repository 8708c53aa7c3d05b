#!/usr/bin/env node
// The command of the root package. An installed copy has the packages under dist/, where scripts/prepare.js put them.
import { existsSync } from 'node:fs';

const main = ['../packages/cli/dist/main.js', '../dist/node_modules/@golomb-codes/cli/dist/main.js']
  .map((path) => new URL(path, import.meta.url))
  .find((url) => existsSync(url));

if (main) await import(main.href);
else {
  console.error('golomb: it has not been built; run `npm run build` in the checkout');
  process.exitCode = 2;
}
