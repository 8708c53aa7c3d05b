import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { edit, workbench } from './workbench.js';

const { json, path } = workbench();
const root = join(import.meta.dirname, '../../..');

test('exits 1 when the decoder is broken', () => {
  // A copy of the packages inside node_modules still finds their third-party dependencies.
  mkdirSync(join(root, 'node_modules/.cache'), { recursive: true });
  const copy = mkdtempSync(join(root, 'node_modules/.cache/broken-'));
  onTestFinished(() => rmSync(copy, { recursive: true }));
  const scope = join(copy, 'node_modules/@golomb-codes');
  const packages = 'core analysis decoder simulation storage plots claims cli'
    .split(' ')
    .map((name) => `packages/${name}`);
  for (const folder of [...packages, 'paper-repro']) {
    for (const part of ['package.json', 'dist', 'bin', 'node_modules'].filter((name) =>
      existsSync(join(root, folder, name)),
    )) {
      cpSync(join(root, folder, part), join(scope, basename(folder), part), { recursive: true });
    }
  }
  const args = [
    join(scope, 'cli/bin/golomb.js'),
    'reproduce',
    '--only',
    'qc-figure-3-gain',
    '--out',
    path('broken'),
  ];
  const reproduce = () => spawnSync(process.execPath, args, { encoding: 'utf8' });
  expect(reproduce().status).toBe(0);
  edit(
    join(scope, 'decoder/dist/settings.js'),
    'return settings;',
    'return { ...settings, iterations: Math.ceil(settings.iterations / 5) };',
  );
  expect(reproduce()).toMatchObject({ status: 1, stderr: expect.stringMatching(/in the committed counts/) });
});

test('simulates on the back end that is asked for, and else on the default, to the same figures', () => {
  const [usual, wasm] = ['', ' --backend wasm'].map((flag) =>
    json(`reproduce --only qc-figure-3-gain --out backends${flag}`),
  );
  expect(usual.devices).toEqual([json('simulate nr:16:32 --ebn0 0 --threads 1').device]);
  expect(wasm.devices).toEqual([expect.stringContaining('WebAssembly')]);
  expect(wasm.claims).toEqual(usual.claims);
});
