/** Loads a user's paper, which may be TypeScript. Its imports of the toolkit get the one that is running, installed beside it or not. */
import { resolve } from 'node:path';
import type { Paper } from '@golomb-codes/claims';
import { InputError } from '@golomb-codes/core';
import { readTextFile } from '@golomb-codes/core/node/internal';
import { createJiti } from 'jiti';

const MODULES = [
  'core',
  'core/node',
  'analysis',
  'decoder',
  'simulation',
  'plots',
  'plots/node',
  'storage',
  'claims',
  'paper-repro',
].map((name) => `@golomb-codes/${name}`);

export async function loadPaper(path: string): Promise<Paper> {
  if (!/\.[cm]?[jt]s$/.test(path))
    throw new InputError(
      `${path} should be a paper's program, such as paper.ts; --only chooses claims of the two built-in papers`,
    );
  readTextFile(path);
  const virtualModules = Object.fromEntries(
    await Promise.all(MODULES.map(async (name) => [name, await import(name)])),
  );
  const loader = createJiti(import.meta.url, {
    virtualModules,
    fsCache: false,
    moduleCache: false,
    interopDefault: false,
  });
  const { default: paper } = await loader.import<{ default?: Paper }>(resolve(path)).catch((error: Error) => {
    const reason = String(error?.message ?? error).split('Require stack:')[0];
    throw new InputError(`${path} could not be loaded: ${reason.replace(/\s+/g, ' ').trim()}`, {
      cause: error,
    });
  });
  if (!paper)
    throw new InputError(
      `${path} has no default export; it should end in: export default { title, claims: […] }`,
    );
  return paper;
}
