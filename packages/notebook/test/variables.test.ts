// What a failed cell should have replaced must not pass for current.
import { tmpdir } from 'node:os';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startKernel } from '../src/runner/client.js';
import { textOf } from './workbench.js';

let kernel;
beforeAll(async () => {
  kernel = await startKernel(tmpdir());
  await run("function lift(m: number) { if (m < 7) throw new Error('too small'); return 3 * m; }");
});
afterAll(() => kernel?.close());

const run = async (cell) => textOf(await kernel.execute(cell));

test('a value that a cell failed to replace is refused, and so is what was computed from it', async () => {
  await run('const m = 7; const n = lift(m);');
  await run('const k = n - 13; const describe = () => `n = ${n}`;');
  await run('const rate = k / 21;');
  await run('const m = 5; const n = lift(m);');
  expect(await run('m')).toBe('5\n');
  expect(await run('n')).toMatch(
    /^ReferenceError: n is out of date, because cell \[5\] failed before it set n\./,
  );
  expect(await run('rate')).toMatch(
    /^ReferenceError: rate is out of date, because it was computed from n, and cell \[5\]/,
  );
  expect(await run('describe()')).toContain('out of date');
  expect(await run('[outdated.n, outdated.k]')).toBe('[ 21, 8 ]\n');

  await run('const m = 8; const n = lift(m);');
  expect(await run('[describe(), outdated]')).toBe("[ 'n = 24', {} ]\n");
});

test('so it is after a type error, a syntax error and a failed assignment', async () => {
  for (const cell of ["let size = lift('9');", 'let size = lift(9;', 'size = lift(1);']) {
    await run('let size = lift(7);');
    await run(cell);
    expect(await run('size'), cell).toContain('size is out of date');
  }
  expect(await run('if (m > 0) size = 4; size')).toBe('4\n');
  await run('size = size + lift(1);');
  expect(await run('size')).toBe('4\n');
});

test('a cell can replace a value from what was computed from it', async () => {
  await run('const guess = lift(7);');
  await run('const better = guess + 1;');
  await run('const guess = lift(better - 20);');
  expect(await run('const guess = lift(better); guess')).toBe('66\n');
});

test('the values of the cells that a failure cancels are refused until they have run', async () => {
  const cells = (P) => [`const P = ${P};`, 'void lift(P);', 'const length = 6 * P;'];
  const runAll = (P) => Promise.all(cells(P).map((code) => kernel.request('execute_request', { code })));
  await runAll(137);
  await runAll(2);
  expect(await run('length')).toContain('the cell that sets length was cancelled');
  await runAll(181);
  expect(await run('length')).toBe('1086\n');
});
