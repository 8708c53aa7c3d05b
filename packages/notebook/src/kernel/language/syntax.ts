/** What can be told from a cell's text alone. */
import type * as TypeScript from 'typescript';
import { ts } from '#typescript';

export const parse = (source: string): TypeScript.SourceFile =>
  ts.createSourceFile('cell.ts', source, ts.ScriptTarget.Latest, true);

/** Whether a declaration makes a name of the whole cell. A `var` does so from inside a block too. */
export function isTopLevel(node: TypeScript.Node): boolean {
  if (ts.isBindingElement(node)) return isTopLevel(node.parent.parent);
  if (ts.isVariableDeclaration(node)) return isTopLevel(node.parent);
  if (ts.isVariableDeclarationList(node)) {
    return node.flags & ts.NodeFlags.BlockScoped
      ? ts.isVariableStatement(node.parent) && ts.isSourceFile(node.parent.parent)
      : !ts.findAncestor(
          node,
          (up) => ts.isFunctionLike(up) || ts.isClassStaticBlockDeclaration(up) || ts.isModuleBlock(up),
        );
  }
  if (node.flags & ts.NodeFlags.GlobalAugmentation) return false;
  return ts.isSourceFile(node.parent) || ts.findAncestor(node, ts.isImportDeclaration) !== undefined;
}

/** The declarations of the cell's own names, types too, within a part of it. */
export function declarationsIn(part: TypeScript.Node): Map<string, TypeScript.Node> {
  const found = new Map<string, TypeScript.Node>();
  function visit(node: TypeScript.Node): void {
    const { name } = node as TypeScript.NamedDeclaration;
    if (name && ts.isIdentifier(name) && name.text && isTopLevel(node)) found.set(name.text, node);
    ts.forEachChild(node, visit);
  }
  visit(part);
  return found;
}

/** What tslab's doc comment at the top of a cell says: `@module name`, and `@browser` for a cell that Node passes over. */
export function directivesOf(source: string): { module?: string; isForBrowser: boolean } {
  const text = (ts.getLeadingCommentRanges(source, 0) ?? [])
    .map(({ pos, end }) => source.slice(pos, end))
    .filter((comment) => comment.startsWith('/**'))
    .join('\n');
  return { module: /@module\s+(\w+)(?![\w/-])/.exec(text)?.[1], isForBrowser: /@browser\b/.test(text) };
}

/** An open template or comment is reported where it begins. */
const UNTERMINATED = [1010, 1160];

/** Whether a console should run what has been typed, or ask for another line. Two empty lines always run it. */
export function completenessOf(source: string): { status: string; indent?: string } {
  const { diagnostics = [] } = ts.transpileModule(source, { reportDiagnostics: true });
  if (diagnostics.length === 0 || /\n\s*\n\s*$/.test(source)) return { status: 'complete' };
  const end = source.trimEnd().length;
  if (!diagnostics.every(({ start = 0, code }) => start >= end || UNTERMINATED.includes(code)))
    return { status: 'invalid' };
  const line = source.slice(source.lastIndexOf('\n') + 1);
  return { status: 'incomplete', indent: /^\s*/.exec(line)![0] + (/[{([]\s*$/.test(line) ? '  ' : '') };
}
