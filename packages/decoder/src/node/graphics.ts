/** The graphics APIs of Node. The `#graphics` import leads here in Node, and elsewhere in a browser. */
import { createRequire } from 'node:module';
import type { Platform } from '../gpu/device.js';
import { glAdapter, type GlContext, type GlSurface } from '../gpu/webgl.js';
import { dawnAdapter } from './dawn.js';
import { mayHaveGpu } from './drivers.js';

type HeadlessContext = GlContext & { RENDERER: number; createBuffer(): { _ctx: object } };
type CreateContext = (width: number, height: number, options: object) => HeadlessContext | null;

/** The very `gl` that gpu.js loads. */
function loadGl(): CreateContext {
  try {
    return createRequire(createRequire(import.meta.url).resolve('gpu.js'))('gl');
  } catch (cause) {
    throw new Error(
      'the optional package gl is not built; it needs Python, a C++ compiler and, on Debian, ' +
        'libxi-dev, libglu1-mesa-dev and pkg-config; then run `npm rebuild gl`, or `npm install gl` if it is absent; ' +
        'npm 12 needs `npm install-scripts approve gl` first',
      { cause },
    );
  }
}

/** `gl` always answers "ANGLE". The native class beneath it knows the driver's name. */
function rendererOf(context: HeadlessContext): string | undefined {
  try {
    const inner = context.createBuffer()._ctx;
    const name = Object.getPrototypeOf(Object.getPrototypeOf(inner)).getParameter.call(
      inner,
      context.RENDERER,
    );
    return typeof name === 'string' && name !== 'ANGLE' ? name : undefined;
  } catch {
    return undefined;
  }
}

function headlessSurface(): GlSurface {
  const context = loadGl()(2, 2, { preserveDrawingBuffer: true });
  if (!context)
    throw new Error('gl gives no context; on Linux it needs an X display, such as that of xvfb-run');
  return {
    context,
    canvas: {},
    renderer: rendererOf(context),
    release: () => (context.getExtension('STACKGL_destroy_context') as { destroy(): void }).destroy(),
  };
}

export const platform: Platform = {
  webgpu: dawnAdapter,
  async headlessgl(hardwareOnly) {
    if (hardwareOnly && !mayHaveGpu()) throw new Error('this machine has no GPU');
    return glAdapter('headlessgl', headlessSurface);
  },
};

/** The API that the environment asks for. */
export const requestedApi = (): string | undefined => process.env.GOLOMB_GPU_API || undefined;
