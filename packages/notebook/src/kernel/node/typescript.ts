/** `#typescript` in Node. */
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type * as TypeScript from 'typescript';

const require = createRequire(import.meta.url);

/** The compiler. An `import` would first scan its nine megabytes for the names that it exports. */
export const ts: typeof TypeScript = require('typescript');

/** The folder with Node's types, and tslab's types, for a notebook in a project that has neither. */
export const kernelTypes = (): { root: string; tslab: string } => ({
  root: dirname(dirname(require.resolve('@types/node/package.json'))),
  tslab: require.resolve('tslab').replace(/\.js$/, '.d.ts'),
});
