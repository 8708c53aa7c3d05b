/** The site's own programs. Their URLs are relative, so they work under any path. */
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type BuildOptions, type Plugin } from 'vite';

/** The folder of this package. */
export const PACKAGE = fileURLToPath(new URL('../..', import.meta.url));

/** Vite would put an empty module in the place of one of Node's. The compiler asks for them only in Node. */
const withoutNode = (): Plugin => ({
  name: 'without-node',
  enforce: 'pre',
  resolveId(id, importer = '') {
    if (isBuiltin(id) && !/node_modules[\\/]typescript[\\/]/.test(importer))
      this.error(`${importer} imports ${id}`);
  },
});

async function bundle(root: string, options: BuildOptions): Promise<void> {
  await build({
    root,
    configFile: false,
    base: './',
    logLevel: 'error',
    plugins: [withoutNode()],
    // A worker that is a module loads gpu.js only when a GPU is asked for.
    worker: { format: 'es', plugins: () => [withoutNode()] },
    build: { emptyOutDir: false, assetsInlineLimit: 0, reportCompressedSize: false, ...options },
  });
}

export const bundleLivePage = (folder: string): Promise<void> =>
  bundle(join(PACKAGE, 'page'), { outDir: folder });

/** Writes extension.js, and beside it the programs of its workers. */
export function bundleKernel(folder: string): Promise<void> {
  return bundle(PACKAGE, {
    outDir: folder,
    assetsDir: '',
    rolldownOptions: {
      input: join(PACKAGE, 'dist', 'notebooks', 'extension.js'),
      preserveEntrySignatures: 'strict',
      output: { entryFileNames: 'extension.js' },
    },
  });
}
