/** Compiles the reader's code so that an interrupt ends it at its next `await`. `cells/interrupts.ts` has the other half. */
import type * as TypeScript from 'typescript';
import { ts } from '#typescript';
import { CHECKPOINTS } from '../cells/messages.js';

/**
 * `await x` becomes `await $stop$.after(x)`, and `for await (… of xs)` goes through `$stop$.each(xs)`. Every `catch`
 * first hands on an interrupt, so that a loop which tries again cannot outlive it. A `finally` still runs. With
 * `checksLoops`, the body of each loop begins with `$stop$.loop()`.
 */
export const stoppable =
  (checksLoops = false): TypeScript.TransformerFactory<TypeScript.SourceFile> =>
  (context) => {
    const { factory } = context;
    const call = (name: string, ...args: TypeScript.Expression[]): TypeScript.Expression =>
      factory.createCallExpression(
        factory.createPropertyAccessExpression(factory.createIdentifier(CHECKPOINTS), name),
        undefined,
        args,
      );

    function visit(original: TypeScript.Node): TypeScript.Node {
      const node = rewritten(ts.visitEachChild(original, visit, context));
      const { parent } = original;
      if (!checksLoops || !parent || !ts.isIterationStatement(parent, false) || parent.statement !== original)
        return node;
      return factory.createBlock([
        factory.createExpressionStatement(call('loop')),
        node as TypeScript.Statement,
      ]);
    }

    function rewritten(node: TypeScript.Node): TypeScript.Node {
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
