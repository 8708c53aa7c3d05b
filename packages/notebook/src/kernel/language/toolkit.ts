/** The names that a cell could import from the toolkit. */
import { join } from 'pathe';
import { ts } from '#typescript';
import { parse } from './syntax.js';

/** The modules that a cell may import. */
export const TOOLKIT = [
  ...['notebook', 'core', 'core/node', 'analysis', 'decoder', 'simulation'],
  ...['plots', 'plots/node', 'storage', 'paper-repro', 'claims'],
].map((name) => `@golomb-codes/${name}`);
const PLOT = '@observablehq/plot';

/** The names that a module of the toolkit exports, types too. One that is not installed has none. */
function exportsOf(module: string): string[] {
  const options = { moduleResolution: ts.ModuleResolutionKind.Bundler };
  const cell = join(ts.sys.getCurrentDirectory(), 'cell.ts');
  const path = ts.resolveModuleName(module, cell, options, ts.sys).resolvedModule?.resolvedFileName;
  return parse((path && ts.sys.readFile(path)) ?? '').statements.flatMap((statement) => {
    if (ts.isFunctionDeclaration(statement) && statement.name) return [statement.name.text];
    const clause = ts.isExportDeclaration(statement) ? statement.exportClause : undefined;
    return clause && ts.isNamedExports(clause) ? clause.elements.map(({ name }) => name.text) : [];
  });
}

export function toolkitNames(): Map<string, { module: string; importLine: string }> {
  const names = new Map([['Plot', { module: PLOT, importLine: `import * as Plot from '${PLOT}';` }]]);
  for (const module of TOOLKIT) {
    for (const name of exportsOf(module))
      if (!names.has(name)) names.set(name, { module, importLine: `import { ${name} } from '${module}';` });
  }
  return names;
}
