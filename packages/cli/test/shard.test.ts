import { existsSync, readdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workbench } from './workbench.js';

const { json, path, expectRefused } = workbench();
writeFileSync(path('file'), 'some bytes');

test('writes one shard for each symbol, and never over others', () => {
  const { shards, ...result } = json('shard file default');
  expect(result).toMatchObject({ code: 'lrc:0,1,4,6:13', n: 52, k: 27, size: 10 });
  expect(readdirSync(path('default'))).toEqual(shards);
  expect(json('shard file small --code lrc:0,1,3').shards).toHaveLength(21);
  expectRefused('shard file small', /already holds shards/);
});

test('a missing file makes no folder', () => {
  expectRefused('shard absent nowhere', /cannot read absent/);
  expect(existsSync(path('nowhere'))).toBe(false);
});
