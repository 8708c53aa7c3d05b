/** The graphics APIs of a page or a web worker. */
import type { Platform } from './device.js';
import { glAdapter, type GlContext, type GlSurface } from './webgl.js';
import { webGpuAdapter, type WebGpu } from './webgpu.js';

const browser = globalThis as {
  navigator?: { gpu?: WebGpu };
  OffscreenCanvas?: new (width: number, height: number) => { getContext(id: string): GlContext | null };
};

function webGl2Surface(): GlSurface {
  const canvas = browser.OffscreenCanvas && new browser.OffscreenCanvas(2, 2);
  const context = canvas?.getContext('webgl2');
  if (!canvas || !context) throw new Error('this browser gives no WebGL2 context');
  if (!context.getExtension('EXT_color_buffer_float')) throw new Error('it cannot draw into float textures');
  const info = context.getExtension('WEBGL_debug_renderer_info') as {
    UNMASKED_RENDERER_WEBGL: number;
  } | null;
  return {
    context,
    canvas,
    renderer: info ? String(context.getParameter(info.UNMASKED_RENDERER_WEBGL)) : undefined,
    release: () =>
      (context.getExtension('WEBGL_lose_context') as { loseContext(): void } | null)?.loseContext(),
  };
}

export const platform: Platform = {
  async webgpu() {
    const webGpu = browser.navigator?.gpu;
    if (!webGpu)
      throw new Error('navigator.gpu is missing; it needs a recent browser, and https or localhost');
    const adapter = await webGpuAdapter(webGpu);
    if (!adapter) throw new Error('this browser offers no adapter');
    return adapter;
  },
  webgl2: async () => glAdapter('webgl2', webGl2Surface),
};

/** The API that the environment asks for. */
export const requestedApi = (): string | undefined => undefined;
