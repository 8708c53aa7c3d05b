import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readdirSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workbench } from './workbench.js';

const { json, run, path, start } = workbench();
const lose = (dir, symbols) =>
  symbols.forEach((symbol) => rmSync(path(`${dir}/${symbol}.shard`), { force: true }));

test('shows the rounds, and exits 1 beyond repair', () => {
  writeFileSync(path('small'), 'some bytes');
  json('shard small few');
  lose('few', ['00', '01', '02', '14', '15']);
  expect(run('repair few').stdout).toMatch(/^round 3: 01\.shard = 14\.shard \+ 27\.shard \+ 40\.shard$/m);
  expect(run('repair few').stdout).toBe('All shards are intact.\n');
  lose('few', ['00', '01', '13', '14', '31', '44']);
  const { status, stderr } = run('repair few');
  expect([status, stderr]).toEqual([
    1,
    expect.stringContaining('beyond repair: 00.shard, 01.shard, 13.shard'),
  ]);
});

test('a kill at any stage of a repair loses nothing', async () => {
  writeFileSync(path('large'), createHash('shake128', { outputLength: 2e7 }).digest());
  json('shard large many');
  const digest = (name) =>
    createHash('sha256')
      .update(readFileSync(path(`many/${name}`)))
      .digest('hex');
  const original = Object.fromEntries(readdirSync(path('many')).map((name) => [name, digest(name)]));
  const signals = [];
  for (const changes of [1, 4, 10, 20, 35]) {
    lose('many', ['00', '01', '02', '14', '15']);
    const child = start('repair many');
    let seen = 0;
    const watcher = watch(path('many'), () => ++seen === changes && child.kill('SIGKILL'));
    signals.push((await once(child, 'close'))[1]);
    watcher.close();
    const left = readdirSync(path('many')).filter((name) => name.endsWith('.shard'));
    expect(left.length).toBeGreaterThanOrEqual(47);
    expect(left.map(digest)).toEqual(left.map((name) => original[name]));
  }
  expect(signals).toContain('SIGKILL');
  json('repair many');
  expect(Object.fromEntries(readdirSync(path('many')).map((name) => [name, digest(name)]))).toEqual(original);
});
