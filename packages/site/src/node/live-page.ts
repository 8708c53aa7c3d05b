import { join } from 'node:path';
import { build } from 'vite';

/** Bundles the live page into the folder. Its URLs are relative, so it works under any path. */
export async function buildLivePage(root: string, folder: string): Promise<void> {
  await build({
    root: join(root, 'packages', 'site', 'page'),
    configFile: false,
    base: './',
    logLevel: 'warn',
    // A worker that is a module loads gpu.js only when a GPU is asked for.
    worker: { format: 'es' },
    build: { outDir: folder, emptyOutDir: false, assetsInlineLimit: 0, chunkSizeWarningLimit: Infinity },
  });
}
