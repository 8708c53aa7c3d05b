import * as fs from 'node:fs';
import { join } from 'node:path';
import { range } from '@golomb-codes/core';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { blockAt, blockStart } from '../src/node/slurm/grid.js';
import { Ledger } from '../src/node/slurm/ledger.js';
import { readPlan } from '../src/node/slurm/plan.js';
import { LEASE_MILLISECONDS } from '../src/node/slurm/shared-files.js';
import { upgrade } from '../src/node/slurm/version-1.js';
import { WorkQueue } from '../src/node/slurm/work-queue.js';
import { simulate } from '../src/index.js';
import { accept, emptyTally, isStopped, segmentsOf, stopRule } from '../src/results/tally.js';
import { scratch } from './helpers.js';

// Every call to the file system is counted, and a read may give what the file held before, or only its start.
const disk = vi.hoisted(() => ({ calls: 0, fault: undefined, earlier: new Map() }));
vi.mock('node:fs', async (original) => {
  const real = await original();
  function readFileSync(path, encoding) {
    const fault = disk.fault?.();
    if (fault === 'stale' && disk.earlier.has(path)) return disk.earlier.get(path);
    if (fault === 'missing' || fault === 'handle')
      throw Object.assign(new Error(), { code: fault === 'missing' ? 'ENOENT' : 'ESTALE' });
    const text = real.readFileSync(path, encoding);
    if (disk.fault) disk.earlier.set(path, text);
    return fault === 'short' ? text.slice(0, text.length >> 1) : text;
  }
  const counted = Object.entries({ ...real, readFileSync, fsyncSync() {} })
    .filter(([name]) => name.endsWith('Sync'))
    .map(([name, call]) => [name, (...args) => (disk.calls++, call(...args))]);
  return { ...real, ...Object.fromEntries(counted) };
});
afterEach(() => {
  disk.fault = undefined;
  vi.restoreAllMocks();
});

const fails = (index) => Math.imul(index, 0x9e3779b1) >>> 0 < 2 ** 32 / 300;

function segments(first, end) {
  const bitErrors = Uint32Array.from(range(first, end), (index) => (fails(index) ? 3 : 0));
  const iterations = new Uint16Array(bitErrors).fill(2);
  return segmentsOf({ bitErrors, iterations, converged: new Uint8Array(bitErrors.length) }, first);
}

const planOf = (limits, grid, jobName = 'job') => ({ jobName, stop: stopRule(limits), grids: { 1: grid } });
const FLAT = { origin: 0, smallest: 1, run: 1, doublings: 0 };

/** Runs up to so many frames of a claim, and says whether it is done. */
function advance(claim, frames) {
  const { stop } = claim.open;
  claim.add(segments(claim.known.frames, Math.min(stop.maxFrames, claim.known.frames + frames)), 0);
  const done = isStopped(claim.known, stop);
  claim.save(!done);
  return done;
}

function seedChance(seed) {
  let state = seed + 1;
  vi.spyOn(Math, 'random').mockImplementation(() => (state = (state * 48271) % 2147483647) / 2147483647);
  return (bound) => Math.floor(Math.random() * bound);
}

const grids = fc.record({
  origin: fc.constant(0),
  smallest: fc.integer({ min: 1, max: 3 }),
  run: fc.integer({ min: 1, max: 6 }),
  doublings: fc.nat(3),
});

test('the blocks of a grid hold every frame once', () => {
  fc.assert(
    fc.property(grids, fc.nat(1e5), (grid, frame) => {
      const block = blockAt(grid, frame);
      return (
        blockStart(grid, 0) === 0 && blockStart(grid, block) <= frame && frame < blockStart(grid, block + 1)
      );
    }),
  );
});

test('tasks that come, stall and die, on a file system that lies, give the counts of a single run', () => {
  const root = scratch();
  const limits = fc.record({
    errors: fc.integer({ min: 1, max: 30 }),
    maxFrames: fc.oneof(fc.constant(Infinity), fc.integer({ min: 300, max: 7000 })),
  });
  let now = Date.now();
  vi.spyOn(Date, 'now').mockImplementation(() => now);
  fc.assert(
    fc.property(grids, limits, limits, fc.nat(300), fc.nat(1e6), (grid, abandoned, wanted, done, seed) => {
      const [folder, random] = [fs.mkdtempSync(join(root, 'job')), seedChance(seed)];
      const start = accept(emptyTally(), segments(0, done), stopRule({}));
      disk.fault = () => ['stale', 'stale', 'short', 'missing', 'handle'][random(40)];
      let [ledger, reached] = [];
      // A first request is given up early. The second, with another stop rule, finds its blocks.
      for (const [i, turns] of [random(30), 20_000].entries()) {
        const plan = planOf([abandoned, wanted][i], grid, `job-${i}`);
        ledger = new Ledger(folder, plan, 1, ledger?.accepted ?? start);
        reached = ledger.accepted;
        const tasks = range(0, 1 + random(6)).map(() => ({}));
        for (let turn = 0; turn < turns && !ledger.stopped; turn++) {
          const [task, luck] = [tasks[random(tasks.length)], random(20)];
          if (luck === 0) now += LEASE_MILLISECONDS;
          else if (luck === 1 && task.claim)
            fs.writeFileSync(ledger.files.path(task.claim.open.block), '{"first":\0\0');
          else if (luck < 4) [task.queue, task.claim] = [];
          else if (luck < 6 && i === 1) ledger.refresh();
          else if (!task.claim) task.claim = (task.queue ??= new WorkQueue(folder, plan, 1)).take();
          else if (advance(task.claim, 1 + random(400))) task.claim = undefined;
        }
      }
      const stop = stopRule(wanted);
      expect(ledger.accepted).toEqual(
        accept(reached, segments(reached.frames, Math.min(stop.maxFrames, 12_000)), stop),
      );
      expect(ledger.accepted).toEqual(
        accept(emptyTally(), segments(0, ledger.accepted.frames), stopRule({ errors: Infinity })),
      );
    }),
    { numRuns: 25 },
  );
});

test('one running task finishes a point in order, without a command and whatever the size of the array', () => {
  const [folder, plan] = [scratch(), { ...planOf({ errors: 10 }, FLAT), tasks: 40 }];
  const ledger = new Ledger(folder, plan, 1, emptyTally());
  const queue = new WorkQueue(folder, plan, 1);
  const blocks = [];
  for (let claim; (claim = queue.take()); advance(claim, 64)) blocks.push(claim.open.block);
  ledger.refresh();
  expect([ledger.stopped, ledger.needsTask()]).toEqual([true, false]);
  expect(blocks).toEqual(range(0, ledger.accepted.frames / 64));
});

test("a task's file operations for a block do not grow from 100 to 1,000 tasks", () => {
  const [few, many] = [100, 1000].map((count) => {
    const [folder, plan, random] = [scratch(), planOf({ errors: Infinity }, FLAT), seedChance(count)];
    const ledger = new Ledger(folder, plan, 1, emptyTally());
    const tasks = range(0, count).map(() => ({ queue: new WorkQueue(folder, plan, 1) }));
    const calls = [];
    for (let round = 0; round < 4; round++) {
      for (const task of tasks.sort(() => random(3) - 1)) {
        disk.calls = 0;
        if (task.claim) advance(task.claim, 64);
        task.claim = task.queue.take();
        if (round > 0) calls.push(disk.calls);
      }
    }
    ledger.refresh();
    expect(ledger.accepted.frames).toBe(3 * count * 64);
    return { mean: calls.reduce((a, b) => a + b) / calls.length, most: Math.max(...calls) };
  });
  expect(many.mean).toBeLessThan(1.1 * few.mean);
  expect(many.most).toBeLessThanOrEqual(few.most);
});

test('the blocks of tasks that all reached their time limit are taken up before new ones', () => {
  const [folder, plan] = [scratch(), planOf({ errors: Infinity }, FLAT)];
  new Ledger(folder, plan, 1, emptyTally());
  const wave = () => range(0, 50).map(() => new WorkQueue(folder, plan, 1).take());
  for (const claim of wave()) {
    advance(claim, 10);
    claim.save(false);
  }
  expect(
    wave()
      .map(({ known }) => known.frames)
      .sort((a, b) => a - b),
  ).toEqual(range(0, 50).map((block) => 64 * block + 10));
});

test.each([1, 2])('the folder of a job of version %i gives the counts of a local run', async (version) => {
  const folder = scratch();
  fs.cpSync(join(import.meta.dirname, `fixtures/job-v${version}`), folder, { recursive: true });
  if (version === 1) upgrade(folder, readPlan(folder));
  const plan = readPlan(folder);
  const ledger = new Ledger(folder, plan, 3, emptyTally());
  ledger.refresh();
  const { points, code } = await simulate(plan.experiment.code, { ebn0: [3], maxFrames: 384 });
  expect(code).toEqual(plan.header.code);
  expect(points[0]).toMatchObject({ ...ledger.accepted, seconds: expect.any(Number) });
});
