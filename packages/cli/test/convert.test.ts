import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workbench } from './workbench.js';

const { json, expectRefused, path } = workbench();

test('reads an exponent table once it has P, and writes it as LaTeX', () => {
  writeFileSync(path('table.txt'), '0+3 - 2 0\n1 9 - 0\n');
  expectRefused('convert table.txt h.tex', /looks like an exponent table: pass --lift P/);
  expectRefused('convert table.txt h.tex --lift 5', /line 2: .* not 9; --reduce-shifts/);
  expect(json('convert table.txt h.tex --lift 5 --reduce-shifts')).toMatchObject({ n: 20, checks: 10 });
  expect(readFileSync(path('h.tex'), 'utf8')).toContain('1 & 4 & - & 0');
});

test('writes a generator matrix, and reads one', () => {
  expect(json('convert wifi:648:2/3 g.mat.gz --to-generator')).toMatchObject({ n: 648, k: 432 });
  expect(json('convert g.mat.gz h.npz --generator --matrix G')).toMatchObject({ n: 648, checks: 216 });
  expectRefused('convert wifi:648:2/3 g.mat --generator', /--to-generator writes/);
});
