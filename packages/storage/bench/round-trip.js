// Shards a file, loses 3 shards and corrupts 2, restores it and repairs them, beside a checksummed streaming copy.
// Usage: npm run bench -w packages/storage -- [MEGABYTES] [FOLDER]. It needs 4.2 times that much free space.
import { createHash, randomFillSync } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { repair, restore, shard } from '../dist/index.js';

const MEGABYTE = 2 ** 20;
const megabytes = Number(process.argv[2] ?? 2048);
if (!Number.isInteger(megabytes) || megabytes < 1)
  throw new Error('the size must be a whole number of megabytes');
const scratch = fs.mkdtempSync(join(process.argv[3] ?? tmpdir(), 'golomb-bench-'));
const [original, output, shards] = ['original', 'output', 'shards'].map((name) => join(scratch, name));

/** Like shard and restore, it ends when the bytes are on the disk. */
async function copy(flush) {
  const hash = createHash('sha256');
  const source = fs
    .createReadStream(original, { highWaterMark: MEGABYTE })
    .on('data', (chunk) => hash.update(chunk));
  await pipeline(source, fs.createWriteStream(output, { flush }));
  return hash.digest('hex');
}

function corrupt(name, share) {
  const fd = fs.openSync(join(shards, name), 'r+');
  fs.writeSync(fd, 'corrupted', Math.floor(share * fs.fstatSync(fd).size));
  fs.closeSync(fd);
}

const rows = {};
async function timed(name, work) {
  const [started, cpu] = [performance.now(), process.cpuUsage()];
  const result = await work();
  const { user, system } = process.cpuUsage(cpu);
  rows[name] = { seconds: (performance.now() - started) / 1000, cpu: (user + system) / 1e6 };
  fs.rmSync(output, { force: true });
  return result;
}

try {
  const chunk = Buffer.alloc(MEGABYTE);
  for (let i = 0; i < megabytes; i++)
    fs.appendFileSync(original, randomFillSync(chunk), { flush: i === megabytes - 1 });
  const expected = await timed('copy', () => copy(true));
  await timed('copy, not flushed', () => copy(false));
  await timed('shard', () => shard(original, shards));
  // This pattern takes three rounds.
  for (const name of ['00.shard', '01.shard', '02.shard']) fs.rmSync(join(shards, name));
  corrupt('14.shard', 0.1);
  corrupt('15.shard', 0.6);
  const restored = await timed('restore', () => restore(shards, output));
  const { repaired, rounds } = await timed('repair', () => repair(shards));
  if (restored.sha256 !== expected || repaired.length !== 5) throw new Error('the round trip failed');
  rows['shard + restore'] = {
    seconds: rows.shard.seconds + rows.restore.seconds,
    cpu: rows.shard.cpu + rows.restore.cpu,
  };

  const rounded = (x) => Number(x.toFixed(2));
  const table = Object.entries(rows).map(([step, { seconds, cpu }]) => [
    step,
    {
      seconds: rounded(seconds),
      'speed / copy': rounded(rows.copy.seconds / seconds),
      'CPU seconds': rounded(cpu),
      'by CPU time': rounded(rows.copy.cpu / cpu),
    },
  ]);
  console.table(Object.fromEntries(table));
  console.log(
    `${megabytes} MiB; 5 shards repaired in ${rounds.length} rounds; peak memory ${Math.round(process.resourceUsage().maxRSS / 1024)} MiB`,
  );
} finally {
  fs.rmSync(scratch, { recursive: true });
}
