import { spawnSync } from 'node:child_process';
import { expect, test } from 'vitest';
import { jobs } from './jobs.js';
import { deviceSuite } from './suite.js';

deviceSuite('webgpu', (name, job) => jobs[name](job));

test('a lost device is reported, and the next decoder gets a new one', async () => {
  const { WebGPUContext } = (await import('gpu.js')).default;
  const job = { rows: [[0, 1]], columns: 2, options: { backend: 'gpu', gpuApi: 'webgpu' } };
  await jobs.identify(job);
  const { device } = await WebGPUContext.acquire();
  expect(await jobs.loseDevice(job, () => device.destroy())).toMatch(/WebGPU on .* the device was lost/);
  expect(await jobs.decode({ ...job, frames: ['3,-1'] })).toMatchObject([{ word: '00', iterations: 1 }]);
});

const inNewProcess = (body, env = {}) =>
  spawnSync(
    process.execPath,
    [
      '--input-type=module',
      '--eval',
      `import { parseCode } from '@golomb-codes/core';
      import { createDecoder } from '@golomb-codes/decoder';
      const decoder = await createDecoder(parseCode('lrc:0,1,3:7').h, { backend: 'gpu', gpuApi: 'webgpu' });
      ${body}`,
    ],
    { encoding: 'utf8', env: { ...process.env, ...env }, timeout: 60_000 },
  );

test.each(['decoder.dispose()', ''])('the process ends by itself after "%s"', (body) => {
  expect(inNewProcess(body)).toMatchObject({ status: 0, signal: null });
});

test.runIf(process.platform === 'linux')('without a driver it fails, and says what is missing', () => {
  const { status, stderr } = inNewProcess('', { VK_ICD_FILENAMES: 'absent.json' });
  expect(status).toBe(1);
  expect(stderr).toMatch(/no device to run on\s+WebGPU: the drivers in VK_ICD_FILENAMES give no adapter/);
});
