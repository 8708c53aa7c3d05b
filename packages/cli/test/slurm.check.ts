import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { followPage, needsSlurm, PAGES, readersFolder } from '../../../test/manual.js';
import { startCluster, until } from './slurm-cluster.js';
import { bin, countsOf, rowsAndCounts, workbench } from './workbench.js';

const { json, path, start, saved, expectRefused } = workbench({ inProcess: false });
const COMMAND = 'simulate qc:1,2,3:0,2,11,26,42,45:137 --ebn0 1.5,2.5 --errors 300 --seed 5';
const folder = path(`it's a "run" $(touch x) %j`);
let cluster;
let local;

beforeAll(async () => {
  cluster = await startCluster();
  mkdirSync(folder);
  local = countsOf(json(COMMAND));
});
afterAll(() => cluster?.stop());

const FOUR_TASKS = ['--slurm', '4', '--partition', 'short', '--time', '7', '--sbatch=--comment=a b'];

function submit(name, flags = FOUR_TASKS, variables = {}) {
  const out = join(folder, name);
  const child = spawn(process.execPath, [bin, ...COMMAND.split(' '), ...flags, '--out', out], {
    stdio: ['ignore', 'ignore', 'pipe'],
    env: { ...process.env, ...variables },
  });
  let said = '';
  child.stderr.on('data', (text) => (said += text));
  return {
    child,
    exit: once(child, 'close'),
    said: () => said,
    counts: () => countsOf(JSON.parse(readFileSync(out, 'utf8'))),
  };
}

/** Starts a run of four tasks, and returns once task 2 has saved frames. Each task then waits until it is let go on. */
async function midway(name) {
  const gates = mkdtempSync(path('gates-'));
  onTestFinished(() => rmSync(gates, { recursive: true }));
  const preload = new URL('slurm-gate.js', import.meta.url).href;
  const run = submit(name, FOUR_TASKS, { GATES: gates, NODE_OPTIONS: `--import ${preload}` });
  await until("task 2's first frames", () => existsSync(join(folder, `${name}.slurm/task-2.worked`)));
  const goOn = (tasks = [0, 1, 2, 3]) => tasks.forEach((task) => writeFileSync(join(gates, `${task}`), ''));
  return { ...run, goOn };
}

const waitingOrRunning = () => cluster.queue('%i', '--states=running,pending');
const jobsOfTask = (task) =>
  new Set(cluster.queue('%K %A', '--states=all').filter((line) => line.startsWith(`${task} `))).size;

test("four tasks, one of them cancelled midway, give exactly the local run's counts", async () => {
  const run = await midway('result "1".json');
  const [task2] = cluster.queue('%i|%P|%l|%k', '--states=running').filter((line) => line.includes('_2|'));
  expect(task2).toMatch(/\|short\|7:00\|a b$/);
  const [job] = task2.split('_');
  execFileSync('scancel', [`${job}_2`]);
  run.goOn([2]);
  // While it is only pending, the end of the run could still cancel it.
  const started = () => cluster.queue('%K %F', '--states=running,completing,completed');
  await until('task 2 to start again', () =>
    started().some((line) => line.startsWith('2 ') && line !== `2 ${job}`),
  );
  run.goOn();

  expect(await run.exit).toEqual([0, null]);
  expect(run.counts()).toEqual(local);
  expect([0, 1, 2, 3].map(jobsOfTask)).toEqual([1, 1, 2, 1]);
  expect(run.said()).toMatch(/submitted job 1, of 4 tasks[^]*running on 1 CPU each/);
  expect(readdirSync(folder)).toEqual(['result "1".json']);
});

test('the same command takes over the jobs of a coordinator that was killed, whatever squeue is set to show', async () => {
  const before = jobsOfTask(0);
  const first = await midway('2.json');
  first.child.kill('SIGKILL');
  await first.exit;
  const second = submit('2.json', FOUR_TASKS, { SQUEUE_PARTITION: 'narrow', SQUEUE_STATES: 'failed' });
  await until('the jobs to be seen', () => /running/.test(second.said()));
  first.goOn();
  expect(await second.exit).toEqual([0, null]);
  expect([second.counts(), jobsOfTask(0)]).toEqual([local, before + 1]);
});

test('Ctrl-C cancels the jobs, and the run can go on without Slurm', async () => {
  const run = await midway('../3.json');
  run.child.kill('SIGINT');
  await until('the jobs to be cancelled', () => waitingOrRunning().length === 0);
  run.goOn();
  expect(await run.exit).toEqual([130, null]);
  expect(waitingOrRunning()).toEqual([]);
  expect(countsOf(json(`${COMMAND} --out 3.json`))).toEqual(local);
});

test('after a plain kill the jobs finish the run alone, and no frame is lost', async () => {
  const first = await midway('4.json');
  first.child.kill('SIGTERM');
  expect([await first.exit, first.said()]).toEqual([[143, null], expect.stringMatching(/run on/)]);
  first.goOn();
  await until('the jobs to end', () => waitingOrRunning().length === 0);
  const second = submit('4.json');
  expect([await second.exit, second.said(), second.counts()]).toEqual([
    [0, null],
    expect.not.stringMatching(/submitted/),
    local,
  ]);
});

test('40 tasks, of which two run at a time, finish without the waiting ones', async () => {
  const run = submit('5.json', ['--slurm', '40', '--partition', 'narrow']);
  expect([await run.exit, run.counts()]).toEqual([[0, null], local]);
  expect(run.said()).toMatch(/38 pending \(\w+\)/);
  expect(waitingOrRunning()).toEqual([]);
});

test('a held job is shown with its id and reason, while the command keeps no worker', async () => {
  const threadsOf = async (flags) => {
    const run = submit('6.json', [...FOUR_TASKS, '--sbatch=--hold', ...flags], {
      SCANCEL_PARTITION: 'narrow',
    });
    await until('the reason', () =>
      /job (\d+): 4 pending \(JobHeldUser; "scontrol release \1"/.test(run.said()),
    );
    const { length } = readdirSync(`/proc/${run.child.pid}/task`);
    const cpus = cluster.queue('%C', '--states=pending')[0];
    run.child.kill('SIGINT');
    expect([await run.exit, waitingOrRunning()]).toEqual([[130, null], []]);
    return { length, cpus };
  };
  const [one, four] = [await threadsOf([]), await threadsOf(['--threads', '4'])];
  expect([one.cpus, four.cpus, four.length]).toEqual(['1', '4', one.length]);
});

test('a job that can never start ends the run', () => {
  expectRefused(
    `${COMMAND} --slurm 2 --partition short --time 61`,
    /never start job \d+: 2 pending \(PartitionTimeLimit\)/,
  );
  expect(waitingOrRunning()).toEqual([]);
});

test('so does one that is too long for each of its partitions', () =>
  expectRefused(
    `${COMMAND} --slurm 2 --partition short,brief --time 1-0`,
    /never start.*PartitionTimeLimit/,
  ));

test.each([
  ['PartitionTimeLimit', ['--partition', 'short,brief', '--time', '30']],
  ['PartitionConfig', ['--partition', 'narrow,short', '--threads', '3']],
])('a job waits for the partition that can take it, although another says %s', async (reason, flags) => {
  // Slurm shows the other partition's reason only while a job is not the first in line.
  const blocker = ['--output=/dev/null', '--job-name=blocker', '--partition=short', '--cpus-per-task=4'];
  for (let i = 0; i < 2; i++) execFileSync('sbatch', [...blocker, '--wrap=sleep 600']);
  const unblock = () => void execFileSync('scancel', ['--name=blocker']);
  onTestFinished(unblock);
  await until('a full node', () => cluster.queue('%j', '--states=running').includes('blocker'));
  // A wrapper around squeue counts the looks at the queue.
  const programs = mkdtempSync(path('programs'));
  const squeue = execFileSync('sh', ['-c', 'command -v squeue'], { encoding: 'utf8' }).trim();
  writeFileSync(join(programs, 'squeue'), `#!/bin/sh\n${squeue} "$@" | tee -a "$0.log"\n`, { mode: 0o755 });
  writeFileSync(join(programs, 'squeue.log'), '');
  const looks = () => readFileSync(join(programs, 'squeue.log'), 'utf8').split(reason).length - 1;

  const run = submit(`${reason}.json`, ['--slurm', '1', ...flags], {
    PATH: `${programs}:${process.env.PATH}`,
  });
  await until('many looks at the reason', () => looks() > 8 || run.child.exitCode !== null);
  unblock();
  expect(await run.exit, run.said()).toEqual([0, null]);
  expect(run.counts()).toEqual(local);
  expect(run.said()).toContain(`${reason} in at least one of`);
});

test.each([
  'nr:64:128 --ebn0 5 --modulation 16qam --demapper max-log --interleaver nr --channel rayleigh --max-llr none',
  'ccsds:128 --ebn0 2.5 --decoder min-sum --bits 5 --step 0.5 --osd 1 --errors 30',
  'lrc:0,1,4,6:13 --channel bsc --probability 0.02,0.03 --source random --max-frames 70001 --errors 100000',
])('%s has the settings and counts of a local run', (line) => {
  const timeless = ({ settings, points }) => ({
    settings,
    points: points.map((point) => ({ ...point, seconds: 0 })),
  });
  expect(timeless(json(`simulate ${line} --slurm 2 --partition short`))).toEqual(
    timeless(json(`simulate ${line}`)),
  );
});

test("--max-seconds limits the sum of the tasks' times", () => {
  const [{ seconds, frames }] = json(
    'simulate ccsds:128 --ebn0 12 --max-seconds 2 --slurm 2 --partition short',
  ).points;
  expect([seconds >= 2, frames > 0]).toEqual([true, true]);
});

test("sbatch's refusal is passed on", () =>
  expectRefused(`${COMMAND} --slurm 2 --partition none`, /sbatch failed: .*partition/));

test('a comparison gives the local rows, though a task is cancelled and the command is killed and run again', async () => {
  const command = 'compare qc:1,2,3:0,1,8,12,14,{29..33}:50 nr:150:300 --errors 150';
  const line = `${command} --slurm 3 --partition short --out family.json`;
  const first = start(line);
  const exit = once(first, 'exit');
  await until('counts from the tasks', () => saved('family.json').searches?.length > 0);
  first.kill('SIGKILL');
  await exit;
  expect(saved('family.json').complete).toBe(false);
  const [job] = cluster.queue('%i', '--states=running');
  execFileSync('scancel', [job]);

  expect(rowsAndCounts(json(line))).toEqual(rowsAndCounts(json(command)));
  expect([existsSync(path('family.json.slurm')), waitingOrRunning()]).toEqual([false, []]);
});

test.each(PAGES.filter(needsSlurm))('%s can be followed', async (page) => {
  const { cwd, remove } = readersFolder();
  onTestFinished(remove);
  await followPage(page, cwd);
  const { complete, points } = JSON.parse(readFileSync(join(cwd, 'long.json'), 'utf8'));
  expect([complete, ...points.map(({ frameErrors }) => frameErrors >= 200)]).toEqual([
    true,
    true,
    true,
    true,
    true,
  ]);
});
