// Checks against other people's files, which are not in this repository. docs/architecture.md describes their folder.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as core from '@golomb-codes/core';
import { loadCode } from '@golomb-codes/core/node';
import { describe, expect, test } from 'vitest';
import { simulate } from '../src/index.js';
import { rateGap } from './helpers.js';

const folder = process.env.GOLOMB_CONFORMANCE;
if (!folder) throw new Error('Usage: npm run test:conformance -- FOLDER');
const read = (...path) => readFileSync(join(folder, ...path), 'utf8');

describe.each(readdirSync(join(folder, 'matrices')))('%s', (name) => {
  const code = loadCode(join(folder, 'matrices', name));
  const { h } = code;

  test('has the n, checks and rank on record', () => {
    const record = read('SOURCES.txt').split(`matrices/${name}\n`)[1];
    const [note, ...sizes] = /note: n=(\d+) checks=(\d+) rank=(\d+).*/.exec(record);
    expect([h.columns, h.rows, core.rank(h)]).toEqual(sizes.map(Number));
    expect(code.warnings.length > 0).toBe(note.includes('TRANSPOSED'));
  });

  const holdsIt = h.rows * h.columns <= 5e7 ? ['alist', 'qc', 'mtx', 'txt', 'csv'] : ['alist', 'qc', 'mtx'];
  test(`survives ${holdsIt.join(', ')}`, () => {
    for (const format of holdsIt) {
      const back = core.parseMatrixFile(core.formatMatrixFile(code, format), { name: `h.${format}` });
      expect(back.h, format).toEqual(h);
      if (format === 'qc') expect(back.transmitted).toEqual(code.transmitted);
    }
  });
});

test.each(readdirSync(join(folder, 'nr-generators')))('%s is the generator of the 5G code', (name) => {
  const [k, n] = name.match(/\d+/g).map(Number);
  const { h, transmitted } = core.nrCode(k, n);
  const { encode } = core.systematicEncoder(h);
  const rows = core.range(0, k).map((i) => {
    const word = encode(new Uint8Array(k).fill(1, i, i + 1));
    return transmitted.map((position) => word[position]).join('');
  });
  expect(rows).toEqual(read('nr-generators', name).trim().split(/\s+/));
});

test.each(read('curves.csv').trim().split(/\r?\n/).slice(1))('agrees with %s', async (row) => {
  const [, source, algorithm, schedule, scale, iterations, ebn0, frameErrors, frames] = row.split(',');
  const code = loadCode(source.includes(':') ? source : join(folder, source));
  const settings = { algorithm, schedule, scale: Number(scale || 1), iterations: Number(iterations) };
  const [point] = (await simulate(code, { ...settings, ebn0: [Number(ebn0)], errors: 400 })).points;
  const gap = rateGap(point, { frameErrors: Number(frameErrors), frames: Number(frames) });
  console.log(
    `FER ${point.fer.toExponential(2)} against ${(frameErrors / frames).toExponential(2)}, z = ${gap.toFixed(2)}`,
  );
  expect(Math.abs(gap)).toBeLessThan(3);
});
