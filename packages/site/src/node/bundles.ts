/** The site's own programs. Their URLs are relative, so they work under any path. */
import { writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build, type BuildOptions, type Plugin } from 'vite';
import { licences } from './licences.js';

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

async function bundle(root: string, options: BuildOptions & { outDir: string }): Promise<void> {
  const used = licences();
  const plugins = (): Plugin[] => [withoutNode(), used.plugin()];
  await build({
    root,
    configFile: false,
    base: './',
    logLevel: 'error',
    plugins: plugins(),
    // A worker that is a module loads gpu.js only when a GPU is asked for.
    worker: { format: 'es', plugins },
    build: { emptyOutDir: false, assetsInlineLimit: 0, reportCompressedSize: false, ...options },
  });
  writeFileSync(join(options.outDir, 'licences.txt'), used.text());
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
