/** tslab cannot see a variable of an earlier cell in `{ code }`, though it can in `{ code: code }`. */
import type * as TypeScript from 'typescript';

interface Converter {
  convert(declarations: string, source: string): { diagnostics: unknown[] };
}

function spellOut(ts: typeof TypeScript, source: string): string {
  const names: TypeScript.Identifier[] = [];
  const visit = (node: TypeScript.Node): void => {
    if (ts.isShorthandPropertyAssignment(node)) names.push(node.name);
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile('cell.ts', source, ts.ScriptTarget.Latest));
  return names.reduceRight(
    (text, name) => `${text.slice(0, name.end)}: ${name.text}${text.slice(name.end)}`,
    source,
  );
}

/** Makes tslab's converters spell shorthand properties out. Errors are reported on the cell as it was typed. */
export function supportShorthand(
  ts: typeof TypeScript,
  module: { createConverter(options: unknown): Converter },
): void {
  const { createConverter } = module;
  module.createConverter = (options) => {
    const converter = createConverter(options);
    return {
      ...converter,
      convert(declarations, source) {
        const spelled = spellOut(ts, source);
        const result = converter.convert(declarations, spelled);
        return result.diagnostics.length > 0 && spelled !== source
          ? converter.convert(declarations, source)
          : result;
      },
    };
  };
}
