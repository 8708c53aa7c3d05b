/** Loads the native module, where the package has one for this system. */
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** What native/addon.cpp exports. */
type Addon = Record<string, (bytes: Uint8Array) => number>;

const pathOf = (name: string): string => fileURLToPath(new URL(name, import.meta.url));

export function loadAddon(): Addon {
  if (process.platform === 'win32') throw new Error('it is not built on Windows, except under WSL');
  const path = pathOf(`../${process.platform}-${process.arch}.node`);
  const advice = `to build it with g++ or clang++, run: node "${pathOf('../../native/build.js')}"`;
  if (!existsSync(path)) throw new Error(`it is not built for this system; ${advice}`);
  const module = { exports: {} };
  try {
    process.dlopen(module, path);
  } catch (cause) {
    throw new Error(`its module does not load (${(cause as Error).message}); ${advice}`, { cause });
  }
  return module.exports;
}
