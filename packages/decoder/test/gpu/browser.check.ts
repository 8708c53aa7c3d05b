import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { shapeOf } from './frames.js';
import { openPage } from './open-page.js';
import { CODES, deviceSuite } from './suite.js';

let page;
const run = (name, job) => page.run(name, job);
beforeAll(async () => void (page = await openPage()));
afterAll(() => page?.close());

test('the decoder bundles without any Node module', () => {
  expect(page.warnings.filter((text) => /externalized|resolve/i.test(text))).toEqual([]);
});

test('gpu.js is fetched only when a device is opened', async () => {
  const fetched = () => page.requests.some((url) => url.includes('gpu-browser'));
  const identify = (backend) => run('identify', { ...shapeOf(CODES.regular), options: { backend } });
  await identify('wasm');
  expect(fetched()).toBe(false);
  const { hardware } = await identify('gpu');
  expect(fetched()).toBe(true);
  if (!hardware) expect(await identify('auto')).toEqual(await identify('wasm'));
});

describe.each(['webgpu', 'webgl2'])('%s', (api) => {
  deviceSuite(api, run);

  test('a lost device is reported', async () => {
    const job = { rows: [[0, 1]], columns: 2, options: { backend: 'gpu', gpuApi: api } };
    expect(await run('loseDevice', job)).toMatch(/failed: the device was lost/);
  });
});
