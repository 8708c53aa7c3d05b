// shard, restore and the repair of one of 12 disks, beside par2 and zfec. docs/performance.md describes the method.
import { execFileSync, spawnSync } from 'node:child_process';
import { randomFillSync } from 'node:crypto';
import fs from 'node:fs';
import { join } from 'node:path';
import { range } from '@golomb-codes/core';
import { isOnPath } from './programs/tools.js';
import { median, row } from './rounds.js';

const MEBIBYTE = 2 ** 20;
const GOLOMB = join(import.meta.dirname, '../packages/cli/bin/golomb.js');
const DISKS = range(0, 12).map((disk) => `disk${disk}`);
const STEPS = ['Shard', 'Restore', 'Restore without one disk', 'Repair one disk'];

/** The commands of one program, in a folder that holds `file`. Each restore writes `out`. */
function golomb(name, ...repairFlags) {
  const command = (...args) => [process.execPath, GOLOMB, ...args];
  return {
    name,
    shard: command('shard', 'file', ...DISKS),
    restore: () => command('restore', ...DISKS, 'out'),
    lose: () => fs.renameSync('disk0', 'lost'),
    repair: () => command('repair', ...DISKS, ...repairFlags),
    repaired: ['diff', '-r', 'lost', 'disk0'],
  };
}

/** The lost disk held a twelfth of the data shares. */
function zfec(k, m) {
  const shares = () =>
    fs
      .readdirSync('.')
      .filter((name) => /^file\..*\.fec$/.test(name))
      .sort();
  return {
    name: `zfec, ${k} of ${m}`,
    shard: ['zfec', '-q', '-k', k, '-m', m, 'file'],
    restore: () => ['zunfec', '-o', 'out', ...shares()],
    lose() {
      fs.mkdirSync('lost');
      for (const name of shares().slice(0, Math.max(1, Math.round(k / 12))))
        fs.renameSync(name, join('lost', name));
    },
    repair: () => ['python3', join(import.meta.dirname, 'programs/zfec-repair.py'), 'file', ...shares()],
    repaired: ['sh', '-c', 'cd lost && for share in *; do cmp "$share" "../$share" || exit 1; done'],
  };
}

/** It leaves the file whole, and mends it in place. So its restore and its repair are one command. */
function par2(bytes) {
  const mend = () => ['par2', 'repair', '-q', 'file.par2'];
  return {
    name: 'par2, 27 + 25 blocks',
    shard: ['par2', 'create', '-q', '-b27', '-c25', 'file.par2', 'file'],
    restore: mend,
    isInPlace: true,
    lose() {
      const file = fs.openSync('file', 'r+');
      fs.writeSync(file, Buffer.alloc(Math.floor((2 * bytes) / 27)), 0, undefined, 0);
      fs.closeSync(file);
    },
    repair: mend,
    repaired: ['cmp', 'file', '../original'],
  };
}

const run = ([program, ...args]) =>
  execFileSync(program, args.map(String), { stdio: ['ignore', 'ignore', 'pipe'] });

/** Every step ends when its bytes are on the disk. */
function timed(command) {
  run(['sync']);
  const started = performance.now();
  run(command);
  run(['sync']);
  return (performance.now() - started) / 1000;
}

function measure(program) {
  function restore() {
    const seconds = timed(program.restore());
    run(['cmp', program.isInPlace ? 'file' : 'out', '../original']);
    fs.rmSync('out', { force: true });
    return seconds;
  }
  fs.copyFileSync('../original', 'file');
  const seconds = [timed(program.shard), restore()];
  program.lose();
  seconds.push(restore());
  if (program.isInPlace) program.lose();
  seconds.push(timed(program.repair()));
  run(program.repaired);
  return seconds;
}

function inFolder(folder, work) {
  const before = process.cwd();
  fs.mkdirSync(folder);
  process.chdir(folder);
  try {
    return work();
  } finally {
    process.chdir(before);
    fs.rmSync(folder, { recursive: true });
  }
}

/** The peak resident memory of `shard` and of `restore`, with 2 GiB through a pipe. */
function measureMemory() {
  const report = encodeURIComponent(
    "process.on('exit', () => console.error('peak', process.resourceUsage().maxRSS))",
  );
  const command = `"$0" --import "data:text/javascript,${report}" "$1"`;
  const peakOf = (line) => {
    const { status, stderr } = spawnSync('bash', ['-o', 'pipefail', '-c', line, process.execPath, GOLOMB], {
      encoding: 'utf8',
    });
    if (status !== 0) throw new Error(stderr);
    return Math.round((1024 * Number(/^peak (\d+)/m.exec(stderr)[1])) / 1e6);
  };
  const sharding = peakOf(`head -c 2G /dev/urandom | ${command} shard - ${DISKS.join(' ')}`);
  fs.rmSync('disk0', { recursive: true });
  const restoring = peakOf(`${command} restore ${DISKS.join(' ')} - | wc -c`);
  console.log(`\nPeak memory for 2 GiB through a pipe: shard ${sharding} MB, restore ${restoring} MB.`);
}

export function measureStorage({ rounds, folder, mebibytes }) {
  for (const peer of ['par2', 'zfec']) {
    if (!isOnPath(peer)) throw new Error(`${peer} is not on the PATH`);
    console.log(String(spawnSync(peer, ['--version']).stdout).split('\n')[0]);
  }
  const chunk = Buffer.alloc(MEBIBYTE);
  for (let i = 0; i < mebibytes; i++) fs.appendFileSync(join(folder, 'original'), randomFillSync(chunk));
  const programs = [
    golomb('golomb'),
    golomb('golomb, repair --no-verify', '--no-verify'),
    zfec(27, 52),
    zfec(6, 12),
    par2(mebibytes * MEBIBYTE),
  ];
  const times = range(0, rounds).map(() =>
    programs.map((program) => inFolder(join(folder, 'work'), () => measure(program))),
  );

  console.log(
    `\n${mebibytes} MiB. Median seconds, and in brackets the median of the ratio to golomb in the same round.\n`,
  );
  row('Program', ...STEPS);
  row('---', ...STEPS.map(() => '---'));
  programs.forEach(({ name }, i) => {
    const cell = (_, step) => {
      const seconds = median(times.map((round) => round[i][step])).toFixed(2);
      return i === 0
        ? seconds
        : `${seconds} (${median(times.map((round) => round[i][step] / round[0][step])).toFixed(2)})`;
    };
    row(name, ...STEPS.map(cell));
  });
  inFolder(join(folder, 'work'), measureMemory);
}
