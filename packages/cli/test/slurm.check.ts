import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { startCluster, until } from './slurm-cluster.js';
import { bin, countsOf, workbench } from './workbench.js';

const { json, path, expectRefused } = workbench();
const COMMAND = 'simulate qc:1,2,3:0,2,11,26,42,45:137 --ebn0 1.5,2.5 --errors 400 --seed 5';
const folder = path(`it's a "run" $(touch x) %j`);
let cluster;
let local;

beforeAll(async () => {
  cluster = await startCluster();
  mkdirSync(folder);
  local = countsOf(json(COMMAND));
});
afterAll(() => cluster?.stop());

function submit(name) {
  const out = join(folder, name);
  const flags = [
    '--slurm',
    '4',
    '--partition',
    'short',
    '--time',
    '7',
    '--sbatch=--comment=a b',
    '--out',
    out,
  ];
  const child = spawn(process.execPath, [bin, ...COMMAND.split(' '), ...flags], {
    stdio: ['ignore', 'ignore', 'inherit'],
  });
  const jobFiles = () => (existsSync(`${out}.slurm`) ? readdirSync(`${out}.slurm`) : []);
  return {
    child,
    exit: once(child, 'exit'),
    midway: () =>
      until("task 2's first block", () => jobFiles().some((file) => /^task-2-.*journal$/.test(file))),
    counts: () => countsOf(JSON.parse(readFileSync(out, 'utf8'))),
  };
}

const jobsOfTask = (task) =>
  new Set(cluster.queue('%K %A', '--states=all').filter((line) => line.startsWith(`${task} `))).size;

test("four tasks, one of them cancelled midway, give exactly the local run's counts", async () => {
  const run = submit('result "1".json');
  await run.midway();
  const [task2] = cluster.queue('%i|%P|%l|%k', '--states=running').filter((line) => line.includes('_2|'));
  expect(task2).toMatch(/\|short\|7:00\|a b$/);
  execFileSync('scancel', [task2.split('|')[0]]);

  expect(await run.exit).toEqual([0, null]);
  expect(run.counts()).toEqual(local);
  expect([0, 1, 2, 3].map(jobsOfTask)).toEqual([1, 1, 2, 1]);
  expect(readdirSync(folder)).toEqual(['result "1".json']);
});

test('the same command takes over the jobs of a coordinator that was killed', async () => {
  const before = jobsOfTask(0);
  const first = submit('2.json');
  await first.midway();
  first.child.kill('SIGKILL');
  await first.exit;
  const second = submit('2.json');
  expect(await second.exit).toEqual([0, null]);
  expect([second.counts(), jobsOfTask(0)]).toEqual([local, before + 1]);
});

test('Ctrl-C cancels the jobs, and the run can go on without Slurm', async () => {
  const run = submit('../3.json');
  await run.midway();
  run.child.kill('SIGINT');
  expect(await run.exit).toEqual([130, null]);
  expect(cluster.queue('%i', '--states=running,pending')).toEqual([]);
  expect(countsOf(json(`${COMMAND} --out 3.json`))).toEqual(local);
});

test("sbatch's refusal is passed on", () =>
  expectRefused(`${COMMAND} --slurm 2 --partition none`, /sbatch failed: .*partition/));
