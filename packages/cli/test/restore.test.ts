import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workbench } from './workbench.js';

const { json, run, path, expectRefused } = workbench();

test('gives the file back after five losses, and names the shards after a fatal sixth', () => {
  const cycle = ['00', '01', '13', '14', '31', '44'].map((symbol) => `${symbol}.shard`);
  writeFileSync(path('file'), 'some bytes');
  json('shard file shards');
  for (const name of cycle.slice(1)) rmSync(path(`shards/${name}`));
  expect(json('restore shards out').missing).toEqual(cycle.slice(1));
  expect(readFileSync(path('out'), 'utf8')).toBe('some bytes');
  expectRefused('restore shards out', /exists/);

  rmSync(path('shards/00.shard'));
  expect(json('restore shards lost', 1)).toEqual({ damaged: cycle });
  expect(run('restore shards lost').stderr).toContain(cycle.join(', '));
  expect(existsSync(path('lost'))).toBe(false);
});
