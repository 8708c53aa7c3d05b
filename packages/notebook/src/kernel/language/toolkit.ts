/** The names that a cell could import from the toolkit. */
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { ts } from '../typescript.js';
import { parse } from './syntax.js';

const MODULES = [
  ...['notebook', 'core', 'core/node', 'analysis', 'decoder', 'simulation'],
  ...['plots', 'plots/node', 'storage', 'paper-repro'],
].map((name) => `@golomb-codes/${name}`);
const PLOT = '@observablehq/plot';

/** The names that a module of the toolkit exports, types too. One that is not installed has none. */
function exportsOf(module: string): string[] {
  try {
    const path = createRequire(join(process.cwd(), 'cell.js')).resolve(module).replace(/\.js$/, '.d.ts');
    return parse(readFileSync(path, 'utf8')).statements.flatMap((statement) => {
      if (ts.isFunctionDeclaration(statement) && statement.name) return [statement.name.text];
      const clause = ts.isExportDeclaration(statement) ? statement.exportClause : undefined;
      return clause && ts.isNamedExports(clause) ? clause.elements.map(({ name }) => name.text) : [];
    });
  } catch {
    return [];
  }
}

export function toolkitNames(): Map<string, { module: string; importLine: string }> {
  const names = new Map([['Plot', { module: PLOT, importLine: `import * as Plot from '${PLOT}';` }]]);
  for (const module of MODULES) {
    for (const name of exportsOf(module))
      if (!names.has(name)) names.set(name, { module, importLine: `import { ${name} } from '${module}';` });
  }
  return names;
}
