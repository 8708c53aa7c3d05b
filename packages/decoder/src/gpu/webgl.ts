import { compiler, isSoftwareRenderer, loadGpuJs, type Adapter } from './device.js';

/** The part of a WebGL context that is used. */
export interface GlContext {
  MAX_TEXTURE_SIZE: number;
  getParameter(name: number): unknown;
  getExtension(name: string): unknown;
  getError(): number;
  isContextLost(): boolean;
  flush(): void;
}

export interface GlSurface {
  context: GlContext;
  canvas: object;
  /** Undefined where the driver does not tell. */
  renderer: string | undefined;
  release(): void;
}

/** The adapter behind the contexts that `create` makes. Each decoder gets a context of its own. */
export function glAdapter(api: 'webgl2' | 'headlessgl', create: () => GlSurface): Adapter {
  const { renderer, release } = create();
  release();
  return {
    api,
    name: renderer ?? 'unnamed device',
    hardware: renderer !== undefined && !isSoftwareRenderer(renderer),
    async open() {
      const gpuJs = await loadGpuJs();
      const { context, canvas, release } = create();
      const gpu = new gpuJs.GPU({ mode: api, context, canvas });
      let error = 0;
      return {
        maxLength: (context.getParameter(context.MAX_TEXTURE_SIZE) as number) ** 2 / 2,
        compile: compiler(gpuJs, gpu, api),
        flush: () => context.flush(),
        fault() {
          if (context.isContextLost()) return 'the device was lost';
          error ||= context.getError();
          return error ? `GL error 0x${error.toString(16)}` : undefined;
        },
        close: release,
      };
    },
  };
}
