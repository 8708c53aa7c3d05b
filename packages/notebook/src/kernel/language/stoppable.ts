/** Compiles the reader's code so that an interrupt ends it at its next `await`. `cells/interrupts.ts` has the other half. */
import type * as TypeScript from 'typescript';
import { ts } from '../typescript.js';

/** The global name of the functions that compiled code calls. */
export const CHECKPOINTS = '$stop$';

/**
 * `await x` becomes `await $stop$.after(x)`, and `for await (… of xs)` goes through `$stop$.each(xs)`. Every `catch`
 * first hands on an interrupt, so that a loop which tries again cannot outlive it. A `finally` still runs.
 */
export const stoppable: TypeScript.TransformerFactory<TypeScript.SourceFile> = (context) => {
  const { factory } = context;
  const call = (name: string, ...args: TypeScript.Expression[]): TypeScript.Expression =>
    factory.createCallExpression(
      factory.createPropertyAccessExpression(factory.createIdentifier(CHECKPOINTS), name),
      undefined,
      args,
    );

  function visit(original: TypeScript.Node): TypeScript.Node {
    const node = ts.visitEachChild(original, visit, context);
    if (ts.isAwaitExpression(node))
      return factory.updateAwaitExpression(node, call('after', node.expression));
    if (ts.isForOfStatement(node) && node.awaitModifier) {
      const { awaitModifier, initializer, expression, statement } = node;
      return factory.updateForOfStatement(
        node,
        awaitModifier,
        initializer,
        call('each', expression),
        statement,
      );
    }
    if (!ts.isCatchClause(node)) return node;
    const statements = [factory.createExpressionStatement(call('check')), ...node.block.statements];
    return factory.updateCatchClause(
      node,
      node.variableDeclaration,
      factory.updateBlock(node.block, statements),
    );
  }
  return (file) => visit(file) as TypeScript.SourceFile;
};
