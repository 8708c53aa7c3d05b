import { spawn, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect } from 'vitest';

export const bin = join(import.meta.dirname, '../bin/golomb.js');

/** Runs `golomb` in a scratch folder that lasts as long as the test file. Arguments are separated by spaces. */
export function workbench() {
  const cwd = mkdtempSync(join(tmpdir(), 'golomb cli '));
  afterAll(() => rmSync(cwd, { recursive: true }));
  const run = (line) => spawnSync(process.execPath, [bin, ...line.split(' ')], { cwd, encoding: 'utf8' });
  return {
    run,
    path: (name) => join(cwd, name),
    start: (line) => spawn(process.execPath, [bin, ...line.split(' ')], { cwd }),
    json(line, status = 0) {
      const result = run(`${line} --json`);
      expect(result.status, result.stderr).toBe(status);
      return JSON.parse(result.stdout);
    },
    expectRefused(line, message) {
      const { status, stdout, stderr } = run(line);
      expect([status, stdout]).toEqual([2, '']);
      expect(stderr).toMatch(message);
      expect(stderr).not.toMatch(/\n\s+at /);
    },
  };
}

export { countsOf } from '../../../test/counts.js';
