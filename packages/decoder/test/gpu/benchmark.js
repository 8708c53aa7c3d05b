// The speed and the traffic of the GPU back end on every API of this machine, beside the CPU back ends.
import { parseCode } from '@golomb-codes/core';
import { shapeOf, transmit } from './frames.js';
import { jobs } from './jobs.js';
import { openPage } from './open-page.js';

const code = parseCode('qc:1,2,3:0,2,11,26,42,45:181');
const count = 1024;
const job = { ...shapeOf(code), frames: transmit(code, count, 2.5, { ones: 0 }).frames, count };
const rows = [];

async function measure(where, run, options, frames = count) {
  const { device, slots, traffic, seconds, frameErrors } = await run('benchmark', {
    ...job,
    count: frames,
    options,
  });
  const speed = frames / seconds;
  const perFrame = (name) => traffic && Number((traffic[name] / frames).toPrecision(3));
  rows.push({
    device: `${where}: ${device.slice(0, 60)}`,
    'frames/s': Math.round(speed),
    '× wasm': Number((speed / (rows[0]?.['frames/s'] ?? speed)).toPrecision(2)),
    FER: Number((frameErrors / frames).toPrecision(2)),
    slots,
    launches: perFrame('launches'),
    'bytes up': perFrame('bytesUploaded'),
    'bytes down': perFrame('bytesDownloaded'),
  });
}

async function measureGpus(where, run) {
  for (const { api, available, hardware, missing } of await run('list')) {
    if (available) await measure(where, run, { backend: 'gpu', gpuApi: api }, hardware ? 64 * count : count);
    else console.log(`${where}, ${api} is left out: ${missing}`);
  }
}

const inNode = (name, job) => jobs[name](job);
await measure('Node', inNode, { backend: 'wasm' }, 64 * count);
await measure('Node', inNode, { backend: 'reference' });
await measureGpus('Node', inNode);
const page = await openPage().catch((error) => console.log(`The browser is left out: ${error.message}`));
if (page) await measureGpus('Chromium', page.run).finally(page.close);
console.log(`${code.name} at 2.5 dB, sum-product. Launches and bytes are per decoded frame.`);
console.table(rows);
