/** What Shift-Tab shows: the function at the cursor or around it, and its options with their doc comments. */
import type * as TypeScript from 'typescript';
import { ts } from '#typescript';

function nodeAt(node: TypeScript.Node, position: number): TypeScript.Node {
  const child = ts.forEachChild(node, (next) =>
    next.getStart() <= position && position <= next.end ? next : undefined,
  );
  return child ? nodeAt(child, position) : node;
}

/** The innermost call whose arguments hold the cursor. One that lacks its `)` reaches over the space behind it. */
function callAround(
  file: TypeScript.SourceFile,
  position: number,
): { callee: TypeScript.Node; isOpen: boolean } | undefined {
  let found: ReturnType<typeof callAround>;
  function visit(node: TypeScript.Node): void {
    if (
      (ts.isCallExpression(node) || ts.isNewExpression(node)) &&
      node.arguments &&
      node.arguments.pos <= position
    ) {
      const isOpen = node.arguments.end === node.end;
      if (position < node.end || (isOpen && file.text.slice(node.end, position).trim() === ''))
        found = { callee: node.expression, isOpen };
    }
    ts.forEachChild(node, visit);
  }
  visit(file);
  return found;
}

/** The fields of a function's options, which are a parameter whose fields are mostly optional. */
function optionLines(callee: TypeScript.Node, checker: TypeScript.TypeChecker): string[] {
  const lines = new Map<string, string>();
  for (const { parameters } of checker.getTypeAtLocation(callee).getCallSignatures()) {
    for (const parameter of parameters) {
      const type = checker.getNonNullableType(checker.getTypeOfSymbolAtLocation(parameter, callee));
      const fields = checker.getPropertiesOfType(type);
      const isOptional = ({ flags }: TypeScript.Symbol): boolean => (flags & ts.SymbolFlags.Optional) !== 0;
      if (2 * fields.filter(isOptional).length <= fields.length && !/options/i.test(parameter.name)) continue;
      for (const field of fields.filter(({ name }) => !lines.has(name))) {
        const kind = checker.typeToString(
          checker.getTypeOfSymbolAtLocation(field, callee),
          undefined,
          ts.TypeFormatFlags.InTypeAlias | ts.TypeFormatFlags.UseSingleQuotesForStringLiteralType,
        );
        const doc = ts.displayPartsToString(field.getDocumentationComment(checker)).replace(/\s+/g, ' ');
        lines.set(
          field.name,
          `  ${field.name}: ${kind.length > 90 ? `${kind.slice(0, 90)}…` : kind}${doc && `\n      ${doc}`}`,
        );
      }
    }
  }
  return [...lines.values()];
}

/** The name at the cursor. Between arguments it is the function's, and so it is while the call is being typed. */
function subjectAt(
  file: TypeScript.SourceFile,
  position: number,
  checker: TypeScript.TypeChecker,
): TypeScript.Node | undefined {
  const node = nodeAt(file, position);
  const call = callAround(file, position);
  if (!ts.isIdentifier(node)) return call?.callee;
  const isFunction = checker.getTypeAtLocation(node).getCallSignatures().length > 0;
  return call?.isOpen && !isFunction ? call.callee : node;
}

export function helpAt(
  service: TypeScript.LanguageService,
  path: string,
  position: number,
): string | undefined {
  const program = service.getProgram()!;
  const checker = program.getTypeChecker();
  const subject = subjectAt(program.getSourceFile(path)!, position, checker);
  const info = subject && service.getQuickInfoAtPosition(path, subject.end - 1);
  if (!info) return undefined;
  // Every name of an earlier cell is an import here, which the reader need not know.
  const heading = ts
    .displayPartsToString(info.displayParts)
    .replace(/^\(alias\) |\n(import|export) \S+$/g, '');
  const tags = (info.tags ?? []).map(({ name, text }) => `@${name} ${ts.displayPartsToString(text)}`);
  const options = optionLines(subject, checker);
  return [
    heading,
    ts.displayPartsToString(info.documentation),
    tags.join('\n'),
    options.length > 0 && `Options:\n${options.join('\n')}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
