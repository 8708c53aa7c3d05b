/** The files that TypeScript needs to check a cell, for the kernel in a browser. */
import { join, relative } from 'node:path';
import { TOOLKIT, ts } from '@golomb-codes/notebook/internal';

/** The text of each file that the compiler reads for a cell that imports everything, by its path under /node_modules. */
export function typesForCells(root: string): Record<string, string> {
  const cell = join(root, 'cell.ts').replaceAll('\\', '/');
  const imports = [...TOOLKIT, '@observablehq/plot', 'tslab']
    .map((name, i) => `import * as m${i} from '${name}';`)
    .join('\n');
  const options = {
    lib: ['lib.es2023.d.ts'],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    customConditions: ['node'],
    types: ['node'],
    // The workspace's packages are links in node_modules.
    preserveSymlinks: true,
  };
  const types: Record<string, string> = {};
  const host = ts.createCompilerHost(options);
  host.getCurrentDirectory = () => root;
  host.readFile = (path) => {
    if (path === cell) return imports;
    const text = ts.sys.readFile(path);
    const name = `/${relative(root, path).replaceAll('\\', '/')}`;
    if (text !== undefined && name.startsWith('/node_modules/')) types[name] = text;
    return text;
  };
  ts.createProgram([cell], options, host);
  return types;
}
