/** `#platform` in Node. */
import { createRequire } from 'node:module';

export { format, inspect } from 'node:util';

/** The kernel that `tslab install` sets up has a function that writes displays too, beneath its `display`. */
export function tslabWriter(): ((content: object, update: boolean) => void) | null {
  const require = createRequire(import.meta.url);
  return require.cache[require.resolve('tslab/dist/jupyter.js')]?.exports.lastWriteDisplayData ?? null;
}
