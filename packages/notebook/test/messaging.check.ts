// Needs Python, and installs Jupyter's own tests for kernels into a temporary environment.
import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { expect, onTestFinished, test } from 'vitest';
import { registerKernel } from '../dist/kernel/node/spec.js';

test('jupyter_kernel_test and nbclient find that the kernel keeps the messaging specification', async () => {
  const cwd = mkdtempSync(join(tmpdir(), 'golomb messaging '));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const env = { ...process.env, JUPYTER_DATA_DIR: cwd, JUPYTER_RUNTIME_DIR: cwd, NO_COLOR: '1' };
  const run = (program, ...args) => promisify(execFile)(program, args, { cwd, env });
  const python = join(cwd, 'venv', 'bin', 'python');
  registerKernel(cwd);
  await run(process.env.PYTHON || 'python3', '-m', 'venv', 'venv');
  await run(python, '-m', 'pip', 'install', '--quiet', 'jupyter_kernel_test==0.7.0', 'nbclient');

  const { stderr } = await run(python, join(import.meta.dirname, 'messaging_specification.py'));
  expect(stderr).toMatch(/\nRan 11 tests in .*\n\nOK\n/);
});
