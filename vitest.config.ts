// Runs the tests of the package in whose folder Vitest is started, or from the root those of all. Build first.
import { readdirSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { packages } from './scripts/workspace.js';

const script = (name: string): string => fileURLToPath(new URL(`scripts/${name}`, import.meta.url));

export const common = {
  setupFiles: [script('seed-property-tests.js'), script('quick-equality.js')],
  // Node itself loads the built packages, as it does for a user's program.
  server: { deps: { external: [/\/dist\//] } },
  // Every core runs tests, so helper threads for the garbage would only wait for each other.
  execArgv: ['--single-threaded-gc', '--max-semi-space-size=64'],
  // By default one core is left free, which is half of two.
  maxWorkers: '100%',
  // The limit only ends a hung test. Speed is measured by `npm run bench`.
  testTimeout: 600_000,
  hookTimeout: 300_000,
};

/** A test that imports from src/ gets the built file. Vitest's own form of it is slower to load and to run. */
const alias = [{ find: /^\.\.\/src\//, replacement: '../dist/' }];

const kindOf = (file: string): string =>
  /\bvi\.(mock|doMock)\b/.test(readFileSync(file, 'utf8')) ? 'mocks' : 'plain';

function testFiles(): string[] {
  const folders = [...packages().values()].map(({ folder }) => relative('.', join(folder, 'test')));
  return folders
    .filter((folder) => !folder.startsWith('..'))
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => join(folder, `${name}`)))
    .filter((file) => file.endsWith('.test.ts'))
    .map((file) => file.replaceAll('\\', '/'));
}

function project(name: string, options: object): object {
  const include = testFiles().filter((file) => kindOf(file) === name);
  return { test: { ...common, name, include, ...options } };
}

export default defineConfig(() => ({
  test: {
    maxWorkers: common.maxWorkers,
    projects: [
      // These files share their processes, and so load and optimise the packages once.
      project('plain', {
        alias,
        isolate: false,
        setupFiles: [...common.setupFiles, script('share-process.js')],
      }),
      // A mock reaches only what Vitest loads, and that of node:fs must reach core's file functions.
      project('mocks', {
        server: { deps: { ...common.server.deps, inline: [/\/packages\/core\/dist\/node\//] } },
      }),
    ],
  },
}));
