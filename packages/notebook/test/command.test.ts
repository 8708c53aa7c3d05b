import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'golomb notebooks '));
afterAll(() => rmSync(folder, { recursive: true }));

const command = (args, env = {}) =>
  spawnSync(process.execPath, [join(import.meta.dirname, '../bin/golomb-notebooks.js'), ...args], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });

function writeNotebook(name, ...cells) {
  const cellOf = ([source, ...tags]) => ({ cell_type: 'code', source, metadata: { tags }, outputs: [] });
  const title = { cell_type: 'markdown', source: '# Title', metadata: {} };
  writeFileSync(join(folder, name), JSON.stringify({ nbformat: 4, cells: [title, ...cells.map(cellOf)] }));
}

test('outputs are written back, and stale ones fail', () => {
  writeNotebook('a.ipynb', ['console.log(6 * 7); console.log([1])'], ['Math.random()', 'machine-dependent']);
  expect(command(['run', 'a.ipynb', '--write'], { FORCE_COLOR: '1' }).status).toBe(0);
  const written = readFileSync(join(folder, 'a.ipynb'), 'utf8');
  expect(JSON.parse(written).cells.map((cell) => cell.outputs)).toEqual([
    undefined,
    [{ output_type: 'stream', name: 'stdout', text: ['42\n', '[ 1 ]\n'] }],
    [],
  ]);

  writeFileSync(join(folder, 'b.ipynb'), written.replace('6 * 7', '6 * 8'));
  const { status, stdout, stderr } = command(['run', 'a.ipynb', 'b.ipynb']);
  expect(status).toBe(1);
  expect(stdout).toMatch(/^ok +a.ipynb/);
  expect(stderr).toMatch(/b.ipynb, cell \[1\] .* stale outputs:\nstored: +"42.*\ncomputed: "48/);
});

test('a failure names the notebook, the cell and the message, and writes nothing', () => {
  writeNotebook('throws.ipynb', ['const x = 1;'], ["throw new Error('no ruler ' + x);"]);
  writeNotebook('dies.ipynb', ['(globalThis as any).process.exit(3);']);
  const before = readFileSync(join(folder, 'throws.ipynb'), 'utf8');
  const { status, stderr } = command(['run', 'throws.ipynb', 'dies.ipynb', '--write']);
  expect(status).toBe(1);
  expect(stderr).toMatch(/throws.ipynb, cell \[2\] .* failed:\nError: no ruler 1/);
  expect(stderr).toMatch(/dies.ipynb, cell \[1\] .* failed:\n.* ended with status 3/);
  expect(readFileSync(join(folder, 'throws.ipynb'), 'utf8')).toBe(before);
});

test('what is not a notebook is refused', () => {
  writeFileSync(join(folder, 'cut.ipynb'), '{"cells": [');
  expect(command(['run', 'cut.ipynb'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('cut.ipynb is not a Jupyter'),
  });
  expect(command(['run', 'absent.ipynb']).stderr).toContain('there is no notebook or folder absent.ipynb');
});

test('without Python, lab says what to do and makes nothing', () => {
  const { status, stderr } = command(['lab'], { PATH: '', PYTHON: '' });
  expect(status).toBe(2);
  expect(stderr).toMatch(/needs Python 3.11.*\nInstall it from/);
  expect(existsSync(join(folder, '.venv'))).toBe(false);
});

test("register writes the kernel's file, and leaves another tslab alone", () => {
  const file = join(folder, 'data/kernels/tslab/kernel.json');
  expect([1, 2].map(() => command(['register', 'data']).status)).toEqual([0, 0]);
  expect(existsSync(JSON.parse(readFileSync(file, 'utf8')).argv[1])).toBe(true);
  writeFileSync(file, '{ "argv": ["tslab", "kernel"] }');
  expect(command(['register', 'data'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/another tslab/),
  });
  expect(readFileSync(file, 'utf8')).toBe('{ "argv": ["tslab", "kernel"] }');
});
