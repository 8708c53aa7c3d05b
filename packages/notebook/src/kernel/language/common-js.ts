/** A helper file as CommonJS, which, unlike an ES module, can be run again after an edit. */
import { InputError } from '@golomb-codes/core';
import type * as TypeScript from 'typescript';
import { ts } from '#typescript';
import { stoppable } from './stoppable.js';

/** The variable that stands for `import.meta`. */
export const IMPORT_META = '$meta$';

const OPTIONS: TypeScript.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.CommonJS,
  allowJs: true,
  experimentalDecorators: true,
};

function refuseAt(name: string, file: TypeScript.SourceFile, position: number, reason: string): never {
  const { line, character } = file.getLineAndCharacterOfPosition(position);
  throw new InputError(`${name} ${line + 1}:${character + 1} - ${reason}`);
}

/** Replaces what only an ES module has. The `require` that one makes for itself gives way to ours, which sees edits. */
const withoutModuleSyntax =
  (name: string): TypeScript.TransformerFactory<TypeScript.SourceFile> =>
  (context) =>
  (file) => {
    function visit(node: TypeScript.Node): TypeScript.Node | undefined {
      if (ts.isMetaProperty(node) && node.keywordToken === ts.SyntaxKind.ImportKeyword)
        return context.factory.createIdentifier(IMPORT_META);
      const awaits = ts.isAwaitExpression(node) || (ts.isForOfStatement(node) && node.awaitModifier);
      if (awaits && !ts.findAncestor(node, ts.isFunctionLike))
        refuseAt(
          name,
          file,
          node.getStart(),
          'a helper can await only inside a function. Export one, and await it in the cell',
        );
      if (ts.isVariableStatement(node) && /^\w+ require = [\w.]*createRequire\([^,]*$/.test(node.getText()))
        return undefined;
      return ts.visitEachChild(node, visit, context);
    }
    return visit(file) as TypeScript.SourceFile;
  };

/** TypeScript mends bad syntax by guessing, and a file that `require` names has not been checked, so that is refused. */
export function toCommonJs(name: string, text: string, checksLoops?: boolean): string {
  const { outputText, diagnostics = [] } = ts.transpileModule(text, {
    // The compiler would leave an .mjs file an ES module.
    fileName: name.replace(/\.[cm]([jt]s)$/, '.$1'),
    compilerOptions: OPTIONS,
    reportDiagnostics: true,
    transformers: { before: [withoutModuleSyntax(name), stoppable(checksLoops)] },
  });
  const fault = diagnostics.find(({ file }) => file);
  if (fault)
    refuseAt(name, fault.file!, fault.start!, ts.flattenDiagnosticMessageText(fault.messageText, ' '));
  return outputText.replace(/^#!.*/, '');
}
