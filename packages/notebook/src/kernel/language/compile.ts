/**
 * One scope for all cells. Each top-level name becomes a property of one object, so a function of an earlier cell
 * sees a later assignment or declaration: `let P = 137; const n = () => 6 * P` runs as `$.P = 137; $.n = () => 6 * $.P`.
 */
import { decode, type SourceMapMappings } from '@jridgewell/sourcemap-codec';
import type * as TypeScript from 'typescript';
import { ts } from '#typescript';
import type { Step } from '../cells/messages.js';
import { stoppable } from './stoppable.js';
import { declarationsIn, isTopLevel, parse } from './syntax.js';

export const SCOPE = '$scope$';

/** What the kernel gives a cell besides the scope. */
export interface CellRuntime {
  /** The module, with a `default` as ES modules have it. */
  load(specifier: string): Promise<Record<string, unknown>>;
  /** Copies exports into the scope. `*` is the whole module. */
  bind(specifier: string, names: [exported: string, local: string][]): Promise<void>;
  /** The number of steps that have ended. */
  step: number;
}
const RUNTIME = '$cell$';

export interface CompiledCell {
  /** An async function of the scope and a `CellRuntime`. It gives `[value]` if the cell ends in an expression. */
  script: string;
  steps: Step[];
  /** All the names that it puts into the scope. */
  declares: string[];
  /** The names of earlier cells that it uses. */
  reads: string[];
  /** The line of the cell for a place in the script. All count from 1. */
  lineOf(line: number, column: number): number | undefined;
}

interface Edit {
  start: number;
  end: number;
  text: string;
}

function stripTypes(
  source: string,
  checksLoops: boolean,
): { file: TypeScript.SourceFile; map: SourceMapMappings } {
  const { outputText, sourceMapText } = ts.transpileModule(source, {
    compilerOptions: {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ESNext,
      moduleDetection: ts.ModuleDetectionKind.Force,
      newLine: ts.NewLineKind.LineFeed,
      experimentalDecorators: true,
      verbatimModuleSyntax: true,
      sourceMap: true,
    },
    transformers: { before: [stoppable(checksLoops)] },
  });
  const text = `${outputText.replace(/\/\/# sourceMappingURL=\S*\s*$/, '')}\nexport {};`;
  return {
    file: parse(text),
    map: decode(JSON.parse(sourceMapText!).mappings),
  };
}

/** A checker that knows this file alone, which is enough to tell what a name refers to. */
function checkerOf(file: TypeScript.SourceFile): TypeScript.TypeChecker {
  const options = { noLib: true, noResolve: true, types: [] };
  const host = { ...ts.createCompilerHost(options), getSourceFile: () => file };
  return ts.createProgram([file.fileName], options, host).getTypeChecker();
}

function importedNames({ importClause }: TypeScript.ImportDeclaration): [string, string][] {
  const { name, namedBindings: bindings } = importClause ?? {};
  const names: [string, string][] = name ? [['default', name.text]] : [];
  if (bindings && ts.isNamespaceImport(bindings)) names.push(['*', bindings.name.text]);
  else
    for (const item of bindings?.elements ?? [])
      names.push([(item.propertyName ?? item.name).text, item.name.text]);
  return names;
}

/** The edits that move the cell's names into the scope, and those of the earlier cells' `shared` names that it uses. */
function shareNames(
  file: TypeScript.SourceFile,
  shared: ReadonlySet<string>,
): { edits: Edit[]; reads: Set<string> } {
  const reads = new Set<string>();
  const checker = checkerOf(file);
  const edits: Edit[] = [];
  const insert = (at: number, text: string): unknown => edits.push({ start: at, end: at, text });

  function visitName(node: TypeScript.Identifier): void {
    const { parent } = node;
    const { name, propertyName, label } = parent as Partial<Record<string, unknown>> & TypeScript.Node;
    const isShorthand = ts.isShorthandPropertyAssignment(parent) && name === node;
    const isVariable = ts.isVariableDeclaration(parent) || ts.isBindingElement(parent);
    if (node === propertyName || node === label || (node === name && !isShorthand && !isVariable)) return;
    const symbol = isShorthand
      ? checker.getShorthandAssignmentValueSymbol(parent)
      : checker.getSymbolAtLocation(node);
    const declaration = symbol?.declarations?.[0];
    if (declaration ? !isTopLevel(declaration) : !shared.has(node.text)) return;
    // A class is not in the scope yet while its static fields are set.
    if (
      declaration &&
      ts.isClassDeclaration(declaration) &&
      ts.findAncestor(node, (up) => up === declaration)
    )
      return;
    if (!declaration) reads.add(node.text);
    const inPattern =
      ts.isBindingElement(parent) &&
      name === node &&
      ts.isObjectBindingPattern(parent.parent) &&
      !propertyName &&
      !parent.dotDotDotToken;
    insert(node.getStart(), `${isShorthand || inPattern ? `${node.text}: ` : ''}${SCOPE}.`);
  }

  /** `const a = 1, b;` becomes `void (a = 1, b = void 0);`, and `for (var x of …)` loses its keyword. */
  function visitDeclarations(list: TypeScript.VariableDeclarationList): void {
    const isLoopVariable = ts.isForOfStatement(list.parent) || ts.isForInStatement(list.parent);
    edits.push({
      start: list.getStart(),
      end: list.declarations[0].getStart(),
      text: isLoopVariable ? '' : 'void (',
    });
    for (const declaration of list.declarations) {
      visit(declaration);
      if (!declaration.initializer && !isLoopVariable) insert(declaration.end, ' = void 0');
    }
    if (!isLoopVariable) insert(list.end, ')');
  }

  function visit(node: TypeScript.Node): void {
    if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || isExportModifier(node)) {
      edits.push({ start: node.getStart(), end: node.end, text: node.getText().replace(/[^\n]/g, '') });
    } else if (node.kind === ts.SyntaxKind.ImportKeyword) {
      edits.push({ start: node.getStart(), end: node.end, text: `${RUNTIME}.load` });
    } else if (ts.isIdentifier(node)) visitName(node);
    else if (ts.isVariableDeclarationList(node) && isTopLevel(node)) visitDeclarations(node);
    else ts.forEachChild(node, visit);
  }
  visit(file);
  return { edits, reads };
}

const isExportModifier = ({ kind }: TypeScript.Node): boolean =>
  kind === ts.SyntaxKind.ExportKeyword || kind === ts.SyntaxKind.DefaultKeyword;

/** What a statement declares, or assigns without looking at the value before. */
function writesOf(statement: TypeScript.Statement): string[] {
  if (
    ts.isImportDeclaration(statement) &&
    !ts.isExternalModuleNameRelative(statement.moduleSpecifier.getText().slice(1))
  )
    return [];
  if (ts.isIterationStatement(statement, true)) return [];
  if (!ts.isExpressionStatement(statement)) return [...declarationsIn(statement).keys()];
  const { expression } = statement;
  if (!ts.isBinaryExpression(expression) || expression.operatorToken.kind !== ts.SyntaxKind.EqualsToken)
    return [];
  const name = expression.left.getText();
  const mentions = (node: TypeScript.Node): boolean | undefined =>
    ts.isIdentifier(node) ? node.text === name : ts.forEachChild(node, mentions);
  return ts.isIdentifier(expression.left) && !mentions(expression.right) ? [name] : [];
}

/** Compiles a cell, given the names that earlier cells have put into the scope. */
export function compileCell(source: string, shared: ReadonlySet<string>, checksLoops = false): CompiledCell {
  const { file, map } = stripTypes(source, checksLoops);
  const sourceLine = (position: number): number | undefined => {
    const { line, character } = file.getLineAndCharacterOfPosition(position);
    // A segment is a column of the output, a file, and a line and a column there.
    const before = [
      ...map.slice(0, line).flat(),
      ...(map[line] ?? []).filter(([column]) => column <= character),
    ];
    const originalLine = before.at(-1)?.[2];
    return originalLine === undefined ? undefined : originalLine + 1;
  };
  const at = (position: number, text: string): Edit => ({ start: position, end: position, text });
  const steps: Step[] = [];
  function beginStep(statement: TypeScript.Statement): string {
    steps.push({ line: sourceLine(statement.getStart()) ?? 1, writes: writesOf(statement) });
    return `${RUNTIME}.step = ${steps.length - 1}; `;
  }

  let hoisted = '';
  const others: TypeScript.Statement[] = [];
  for (const statement of file.statements) {
    if (ts.isImportDeclaration(statement)) {
      const names = JSON.stringify(importedNames(statement));
      hoisted += `${beginStep(statement)}await ${RUNTIME}.bind(${statement.moduleSpecifier.getText()}, ${names}); `;
    } else if (ts.isFunctionDeclaration(statement) && statement.name)
      hoisted += `${beginStep(statement)}${SCOPE}.${statement.name.text} = ${statement.name.text}; `;
    else if (!ts.isExportDeclaration(statement)) others.push(statement);
  }

  const before: Edit[] = [];
  const after: Edit[] = [];
  for (const statement of others) {
    const isResult = statement === others.at(-1) && ts.isExpressionStatement(statement);
    before.push(at(statement.getStart(), `${beginStep(statement)}${isResult ? 'return [(' : ''}`));
    if (isResult) after.push(at(statement.expression.end, ')]'));
    if (ts.isClassDeclaration(statement) && statement.name)
      after.push(at(statement.end, ` ${SCOPE}.${statement.name.text} = ${statement.name.text};`));
  }
  const opening = at(0, `(async function (${SCOPE}, ${RUNTIME}) { ${hoisted}`);
  const sharing = shareNames(file, shared);
  const edits = [opening, ...before, ...sharing.edits, ...after].sort((a, b) => a.start - b.start);

  let script = '';
  let copied = 0;
  /** Where each unchanged stretch starts, in the script and in the file. */
  const stretches: { inScript: number; inFile: number }[] = [];
  for (const { start, end, text } of edits) {
    script += file.text.slice(copied, start) + text;
    stretches.push({ inScript: script.length, inFile: end });
    copied = end;
  }
  script += `${file.text.slice(copied)}\n})`;
  return {
    script,
    steps,
    declares: [...declarationsIn(file).keys()],
    reads: [...sharing.reads],
    lineOf(line, column) {
      const offset = script.split('\n', line - 1).reduce((sum, { length }) => sum + length + 1, column - 1);
      const i = stretches.findLastIndex(({ inScript }) => inScript <= offset);
      if (i < 0) return undefined;
      const { inScript, inFile } = stretches[i];
      return sourceLine(Math.min(inFile + offset - inScript, edits[i + 1]?.start ?? file.end));
    },
  };
}
