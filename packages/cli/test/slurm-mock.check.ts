import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { deserialize } from 'node:v8';
import { isRunning } from '@golomb-codes/core/node/internal';
import { expect, test } from 'vitest';
import { until } from './slurm-cluster.js';
import { bin, countsOf, rowsAndCounts, workbench } from './workbench.js';

const { json, path } = workbench();
const COMMAND = 'simulate qc:1,2,3:0,2,11,26,42,45:137 --ebn0 2.25';

/** Runs the command with nothing but the mock on its PATH. */
function onMock(line, faults = {}, variables = {}) {
  const folder = mkdtempSync(path('mock'));
  writeFileSync(join(folder, 'faults.json'), JSON.stringify(faults));
  for (const program of ['sbatch', 'squeue', 'scancel']) {
    writeFileSync(join(folder, program), `#!/bin/sh\nexec "$NODE" "$MOCK" "$PATH" ${program} "$@"\n`, {
      mode: 0o755,
    });
  }
  const env = {
    PATH: folder,
    NODE: process.execPath,
    MOCK: join(import.meta.dirname, 'slurm-mock.js'),
    ...variables,
  };
  const child = spawn(process.execPath, [bin, ...line.split(' '), '--json'], { cwd: path('.'), env });
  const text = async (stream) => Buffer.concat(await stream.toArray()).toString();
  const lines = (name) =>
    existsSync(join(folder, name))
      ? readFileSync(join(folder, name), 'utf8')
          .trim()
          .split('\n')
          .map((one) => JSON.parse(one))
      : [];
  const ended = Promise.all([text(child.stdout), text(child.stderr), once(child, 'exit')]);
  return { child, lines, ended: ended.then(([stdout, stderr, [status]]) => ({ stdout, stderr, status })) };
}

async function expectLocalCounts(run, line) {
  const { stdout, stderr, status } = await run.ended;
  expect(status, stderr).toBe(0);
  expect(countsOf(JSON.parse(stdout))).toEqual(countsOf(json(line)));
  return stderr;
}

test('a submission that is lost is made again, and squeue and scancel may time out too', async () => {
  const run = onMock(`${COMMAND} --slurm 2`, {
    sbatch: ['lost'],
    squeue: ['lost', null, 'lost'],
    scancel: ['lost'],
  });
  expect(await expectLocalCounts(run, COMMAND)).toMatch(
    /sbatch failed: .*timed out.*trying again[^]*submitted job 101/,
  );
  expect(run.lines('calls').filter((call) => call === 'scancel')).toHaveLength(2);
});

test.each([
  ['that timed out but went through', '', { sbatch: ['unanswered'] }, {}, /job 100: 2 running/],
  ['to another cluster', ' --sbatch=--clusters=far', {}, {}, /job 100 on far: 2 running/],
  ['to one of several', '', {}, { SBATCH_CLUSTERS: 'home,far' }, /job 100 on far: 2 running/],
])('a submission %s is made once, followed and cancelled', async (_, flags, faults, variables, status) => {
  const run = onMock(`${COMMAND} --errors 1000000 --slurm 2${flags}`, faults, variables);
  await until('some polls', () => run.lines('calls').length > 6);
  run.child.kill('SIGINT');
  expect(await run.ended).toMatchObject({ status: 130, stderr: expect.stringMatching(status) });
  await until('the tasks to end', () => !run.lines('tasks').some(({ pid }) => isRunning(pid)));
  expect(run.lines('tasks')).toHaveLength(2);
});

test('tasks that cannot work end the run, with their last words', async () => {
  const broken = `--import=data:text/javascript,if(process.env.SLURM_ARRAY_TASK_ID)throw'no-licence'`;
  const run = onMock(`${COMMAND} --slurm 2 --out broken.json`, {}, { NODE_OPTIONS: broken });
  expect(await run.ended).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/3 times without progress[^]*no-licence/),
  });
  expect([run.lines('tasks').length, existsSync(path('broken.json.slurm/task-0.log'))]).toEqual([6, true]);
});

test('the folder of a job of version 1 is taken over', async () => {
  cpSync(join(import.meta.dirname, '../../simulation/test/fixtures/job-v1'), path('old.json.slurm'), {
    recursive: true,
  });
  const { header } = deserialize(readFileSync(path('old.json.slurm/plan.bin')));
  const line = `simulate ${header.code.name} --ebn0 3`;
  await expectLocalCounts(onMock(`${line} --slurm 2 --out old.json`), line);
  expect(existsSync(path('old.json.slurm'))).toBe(false);
});

test('a job that was begun without a tie margin goes on without one, even if it left no result', async () => {
  const line = 'simulate lrc:0,1,4,6:13 --channel bsc --probability 0.05';
  const first = onMock(`${line} --tie-margin 0 --slurm 1 --out ties.json`, { sbatch: ['lost'] });
  await until('the submission', () => first.lines('calls').includes('sbatch'));
  first.child.kill('SIGKILL');
  await first.ended;
  expect(existsSync(path('ties.json'))).toBe(false);
  await expectLocalCounts(onMock(`${line} --slurm 1 --out ties.json`), `${line} --tie-margin 0`);
});

test('the folder is removed although a cancelled task still writes to it', async () => {
  const race = `import fs from 'node:fs'; import module from 'node:module';
    let [remove, refusals] = [fs.rmSync, 3];
    fs.rmSync = (path, options) => {
      if (options?.recursive && refusals-- > 0) throw Object.assign(new Error(), { code: 'ENOTEMPTY' });
      remove(path, options);
    };
    module.syncBuiltinESMExports();`;
  const NODE_OPTIONS = `--import=data:text/javascript,${encodeURIComponent(race)}`;
  const line = 'simulate lrc:0,1,4,6:13 --ebn0 3';
  await expectLocalCounts(onMock(`${line} --slurm 1 --out race.json`, {}, { NODE_OPTIONS }), line);
  expect(existsSync(path('race.json.slurm'))).toBe(false);
});

test('a comparison is one job with no more tasks than codes, and takes over what was done without Slurm', async () => {
  const command = (codes) => `compare ${codes} --fer 0.02 --errors 50`;
  const { searches } = json(`${command('nr:24:48')} --out table.json`);
  const run = onMock(`${command('nr:24:48 ccsds:128')} --slurm 40 --out table.json`);
  const { stdout, stderr, status } = await run.ended;
  expect(status, stderr).toBe(0);
  expect(stderr).toMatch(/submitted job \d+, of 2 tasks/);
  expect(JSON.parse(stdout).searches[0]).toEqual(searches[0]);
  expect(rowsAndCounts(JSON.parse(stdout))).toEqual(rowsAndCounts(json(command('nr:24:48 ccsds:128'))));
});
