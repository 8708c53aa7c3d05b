/** WebGPU in Node, through the prebuilt Dawn of the `webgpu` package. */
import { isMainThread } from 'node:worker_threads';
import { messageOf, type Adapter } from '../gpu/device.js';
import { webGpuAdapter, type WebGpu } from '../gpu/webgpu.js';
import { findSwiftShader, mayHaveGpu, provideVulkanLoader } from './drivers.js';

/** Dawn crashes if an instance is collected while its devices live, so none is let go. */
const instances: WebGpu[] = [];
let found: Adapter | undefined;

/** gpu.js looks for `navigator.gpu`. Other libraries take a `navigator` for a browser, so it is only lent. */
function lender(webGpu: WebGpu): <T>(step: () => Promise<T>) => Promise<T> {
  let borrowers = 0;
  let restore = (): void => {};
  return async (step) => {
    if (borrowers++ === 0) {
      const before = Object.getOwnPropertyDescriptor(globalThis, 'navigator');
      Object.defineProperty(globalThis, 'navigator', { value: { gpu: webGpu }, configurable: true });
      restore = () => {
        if (before) Object.defineProperty(globalThis, 'navigator', before);
        else Reflect.deleteProperty(globalThis, 'navigator');
      };
    }
    try {
      return await step();
    } finally {
      if (--borrowers === 0) restore();
    }
  };
}

async function request(): Promise<Adapter | undefined> {
  const { create } = await import('webgpu').catch((cause: unknown) => {
    const reason = messageOf(cause).split('\n')[0];
    const advice = /GLIBC/.test(reason)
      ? 'it needs glibc 2.34 and GLIBCXX 3.4.30, as in Debian 12 or Ubuntu 22.04'
      : 'run `npm install webgpu@0.6.2`';
    throw new Error(`the optional package webgpu did not load (${reason}); ${advice}`);
  });
  const instance: WebGpu = create([]);
  instances.push(instance);
  const fastest = { requestAdapter: () => instance.requestAdapter({ powerPreference: 'high-performance' }) };
  return webGpuAdapter(fastest, lender(fastest));
}

async function requestSwiftShader(): Promise<Adapter | undefined> {
  const manifest = findSwiftShader();
  // A worker's environment is a copy, which the Vulkan loader does not see.
  if (!manifest || !isMainThread) return undefined;
  process.env.VK_ICD_FILENAMES = manifest;
  try {
    return await request();
  } finally {
    delete process.env.VK_ICD_FILENAMES;
  }
}

/** The machine's own adapter, or else Chromium's SwiftShader. Drivers named in the environment are final. */
export async function dawnAdapter(hardwareOnly: boolean): Promise<Adapter> {
  if (found) return found;
  if (hardwareOnly && !mayHaveGpu()) throw new Error('this machine has no GPU');
  const named = ['VK_ICD_FILENAMES', 'VK_DRIVER_FILES'].find((name) => process.env[name] !== undefined);
  if (!provideVulkanLoader()) {
    throw new Error(
      'there is no Vulkan loader; install libvulkan1 and the Vulkan driver of your GPU, ' +
        'or install Chromium for its software device',
    );
  }
  if (named || mayHaveGpu()) found = await request();
  if (!named && !hardwareOnly) found ??= await requestSwiftShader();
  if (found) return found;
  throw new Error(
    named
      ? `the drivers in ${named} give no adapter`
      : 'no adapter was found; install the driver of your GPU (Vulkan on Linux), ' +
          'or put Chromium on the PATH for its software device',
  );
}
