import { spawn, spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { afterAll, expect } from 'vitest';
import { commandThread } from './command-thread.js';

export const bin = join(import.meta.dirname, '../bin/golomb.js');

/** On Windows, sending a signal ends the process outright. There a test asks it to raise the signal itself. */
const SIGNALS_FROM_INPUT = "process.stdin.on('data', (name) => process.emit(String(name))).unref?.();";

/**
 * Runs `golomb` in a scratch folder that lasts as long as the test file. Arguments are separated by spaces.
 * `start` makes a process, which can be signalled. The others wait, and by default stay in this process.
 */
export function workbench({ inProcess = true } = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'golomb cli '));
  const thread = commandThread();
  afterAll(async () => {
    await thread.close();
    rmSync(cwd, { recursive: true });
  });
  const run = (line) =>
    inProcess
      ? thread.run(line.split(' '), cwd)
      : spawnSync(process.execPath, [bin, ...line.split(' ')], { cwd, encoding: 'utf8' });
  const saved = (name) =>
    existsSync(join(cwd, name)) ? JSON.parse(readFileSync(join(cwd, name), 'utf8')) : { points: [] };
  return {
    run,
    saved,
    framesIn: (name) => saved(name).points.reduce((sum, { frames }) => sum + frames, 0),
    path: (name) => join(cwd, name),
    start(line, { hasSignals = process.platform !== 'win32' } = {}) {
      const preload = hasSignals
        ? []
        : ['--import', `data:text/javascript,${encodeURIComponent(SIGNALS_FROM_INPUT)}`];
      const child = spawn(process.execPath, [...preload, bin, ...line.split(' ')], { cwd });
      const kill = child.kill.bind(child);
      if (!hasSignals)
        child.kill = (signal) => (signal === 'SIGINT' ? child.stdin.write(signal) : kill(signal));
      return child;
    },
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

/** Replaces text that must be in the file. */
export function edit(file, from, to) {
  const text = readFileSync(file, 'utf8');
  expect(text).toContain(from);
  writeFileSync(file, text.replace(from, to));
}

export async function until(condition) {
  while (!condition()) await setTimeout(5);
}

export { countsOf, rowsAndCounts } from '../../../test/counts.js';
