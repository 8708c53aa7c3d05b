// Each way in which a cell can hold the kernel, interrupted by a message and by a signal.
import { existsSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { startKernel } from '../src/runner/client.js';
import { textOf } from './workbench.js';

const folder = mkdtempSync(join(tmpdir(), 'golomb interrupts '));
const flag = join(folder, 'started');
let kernel;
let pid;
const run = async (cell) => textOf(await kernel.execute(cell));

beforeAll(async () => {
  symlinkSync(join(import.meta.dirname, '../../../node_modules'), join(folder, 'node_modules'), 'junction');
  writeFileSync(
    join(folder, 'poll.mjs'),
    `import { setTimeout } from 'node:timers/promises';
    export async function poll(tick) { for (;;) try { await setTimeout(5); tick(); } catch {} }`,
  );
  kernel = await startKernel(folder);
  pid = Number(
    await run(`
      import { existsSync, promises as fs, writeFileSync } from 'node:fs';
      import { setInterval as every, setTimeout as sleep } from 'node:timers/promises';
      import { Worker } from 'node:worker_threads';
      import { designCode, designIrregularCode, minimumDistance } from '@golomb-codes/analysis';
      import { parseCode } from '@golomb-codes/core';
      import { withProgress } from '@golomb-codes/notebook';
      import { designTrials, estimateFloor, findThreshold, simulate } from '@golomb-codes/simulation';
      import { poll } from './poll.mjs';
      const code = parseCode('qc:1,2,3:0,2,11,26,42,45:181');
      let ticks = 0;
      const tick = () => void (ticks++ === 0 && writeFileSync('started', ''));
      process.ppid`),
  );
});
afterAll(() => {
  kernel?.close();
  rmSync(folder, { recursive: true, maxRetries: 10 });
});

async function interrupted(cell, how = 'message') {
  rmSync(flag, { force: true });
  const running = kernel.execute(`ticks = 0;\n${cell}`, 60);
  await vi.waitUntil(() => existsSync(flag), { timeout: 60_000 });
  if (how === 'signal') process.kill(pid, 'SIGINT');
  else await kernel.interrupt();
  return running;
}

/** Whether anything still counts, or keeps a core busy. */
const isQuiet = () =>
  run(`
    await sleep(200);
    const [counted, used] = [ticks, process.cpuUsage()];
    await sleep(400);
    ticks > 0 && ticks === counted && process.cpuUsage(used).user < 100_000`);

// This comes first: to check its failures, the run that is ending must make this process's first decoder.
test('a simulation hands over the points that it has finished', async () => {
  const result = await interrupted(
    'await simulate(code, { ebn0: [1, 9], onProgress: ({ level }) => level === 9 && tick() });',
  );
  expect(textOf(result)).toBe('Interrupted. These counts are kept in `interruptedResult`.\n');
});

test('a finally runs although what the cell waits for never comes', async () => {
  const result = await interrupted(
    "try { tick(); await new Promise(() => {}); } finally { console.log('tidied'); }",
  );
  expect(textOf(result)).toBe('tidied\nInterrupted\n');
});

const CELLS = {
  'a loop': 'for (;;) tick();',
  'a loop after an await': 'await sleep(1); for (;;) tick();',
  'a loop that awaits no event': 'for (;;) await tick();',
  'a loop that sleeps': 'for (;;) { await sleep(5); tick(); }',
  'a loop that reads files': "for (;;) { await fs.stat('.'); tick(); }",
  'a loop that catches everything':
    "for (;;) try { await sleep(5); tick(); } catch { console.log('caught'); }",
  'a loop in a helper': 'await poll(tick);',
  'a for await': 'for await (const _ of every(5)) tick();',
  'a loop that nothing awaits': 'void poll(tick); await sleep(1e7);',
  'a promise that never settles': 'tick(); await new Promise(() => {});',
  'a chain of timers': 'await new Promise(function next() { tick(); setTimeout(next, 5); });',
  'a loop in a timer': 'await new Promise(() => setInterval(() => { for (;;) tick(); }, 1));',
  'a loop in a finally': 'try { for (;;) { await sleep(5); tick(); } } finally { for (;;) tick(); }',
  'a regular expression': "await null; tick(); /(a+)+$/.test('a'.repeat(80) + 'b');",
  'a worker of its own': "const own = new Worker('for (;;);', { eval: true }); tick(); await sleep(1e7);",
  'a search after an await':
    'await null; minimumDistance(code.h, { seconds: 1e6, steps: Infinity, onProgress: tick });',
  'a simulation': 'await simulate(code, { ebn0: [9], threads: 2, onProgress: tick });',
  'a simulation with a signal of its own': `const { signal } = new AbortController();
    await simulate(code, { ebn0: [9], threads: 2, signal, onProgress: tick });`,
  'a simulation whose rule never returns':
    'await simulate(code, { ebn0: [1], algorithm() { for (;;) tick(); } });',
  'a threshold': 'await findThreshold(code, { fer: 1e-9, threads: 2, onProgress: tick });',
  'an estimate of the floor':
    'await estimateFloor(code, { ebn0: 5, seconds: 1e6, threads: 2, onProgress: tick });',
};

test.each(Object.entries(CELLS).map(([name, cell], i) => [name, i % 2 ? 'message' : 'signal', cell]))(
  '%s is stopped by a %s, and the variables stay',
  async (_, how, cell) => {
    const result = await interrupted(`${cell}\nconsole.log('went on');`, how);
    expect([result.ok, textOf(result)]).toEqual([false, expect.stringMatching(/^Interrupted[^\n]*\n$/)]);
    expect(await isQuiet()).toBe('true\n');
    expect(await run('(await simulate(code, { ebn0: [0], errors: 5 })).complete')).toBe('true\n');
  },
);

test('a finally runs, and a simulation with its own signal hands over its counts', async () => {
  const result = await interrupted(`
    const onProgress = ({ level }) => void (level === 9 && tick());
    try { await simulate(code, { ebn0: [0, 9], signal: AbortSignal.timeout(1e7), onProgress }); }
    finally { console.log('tidied'); }`);
  expect(textOf(result)).toBe('tidied\nInterrupted. These counts are kept in `interruptedResult`.\n');
  expect(await run('interruptedResult.points[0].frameErrors >= 100')).toBe('true\n');
});

test.each([
  ['designCode', 'rows: 3, columns: 5, lift: 31, measure: trials.measure', 'simulating'],
  ['designIrregularCode', 'n: 128, k: 64, measure: trials.measure, rank: trials.rank', 'round 2'],
])('%s hands over its best code, and its trials can be used again', async (design, options, stage) => {
  await run('const trials = designTrials();');
  const onProgress = `(_, stage) => void (stage.includes('${stage}') && tick())`;
  const result = await interrupted(
    `await ${design}({ ${options}, seconds: 600, onProgress: ${onProgress} });`,
  );
  expect(textOf(result)).toBe('Interrupted. The result so far is kept in `interruptedResult`.\n');
  expect(
    await run(`
      const request = { ebn0: 1, seed: 1, errors: 1e9, maxFrames: 64, maxSeconds: 60 };
      const best = interruptedResult.code;
      [(await trials.measure(best, request)).frames, (await trials.rank(best, request)).frames > 0]`),
  ).toBe('[ 64, true ]\n');
});

test('a progress bar that is broken off says so', async () => {
  const { messages } = await interrupted("await withProgress('Work', () => { for (;;) tick(); });");
  expect(messages.findLast(({ content }) => content.data).content.data['text/plain']).toBe(
    '0% Work · stopped',
  );
});

test('a loop that prints without end is stopped, and its text is cut', async () => {
  const { messages } = await interrupted(
    "for (let i = 0; ; i++) { console.log('x'.repeat(9999)); if (i > 2000) tick(); }",
  );
  const text = textOf({ messages });
  expect(text.replace(/x+\n/g, '')).toMatch(
    /^\nThis cell has printed 10,000,000 characters.*\nInterrupted\n$/,
  );
});

test('a loop in a timer, long after its cell has ended, is stopped too', async () => {
  rmSync(flag, { force: true });
  await run('ticks = 0; void setTimeout(() => { for (;;) tick(); }, 300);');
  await vi.waitUntil(() => existsSync(flag), { timeout: 60_000 });
  await kernel.interrupt();
  expect(await isQuiet()).toBe('true\n');
});

test('Tab answers while a cell computes', async () => {
  rmSync(flag, { force: true });
  const running = kernel.execute('ticks = 0; for (;;) tick();');
  await vi.waitUntil(() => existsSync(flag), { timeout: 60_000 });
  const tab = await kernel.request('complete_request', { code: 'code.transm', cursor_pos: 11 });
  expect(tab.flatMap(({ content }) => content.matches ?? [])).toEqual(['transmitted']);
  await kernel.interrupt();
  await running;
});

test('a cell that ends its process loses the variables, and the kernel goes on', async () => {
  expect(await run('process.exit(3)')).toMatch(/^Error: .* ended with status 3, and the variables are lost/);
  expect(await run('ticks')).toBe("1:1 - Cannot find name 'ticks'.\n");
  expect(await run('6 * 7')).toBe('42\n');
});
