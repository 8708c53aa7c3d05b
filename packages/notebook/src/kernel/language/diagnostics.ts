/** The type errors of a cell, made fit for a reader who came for the codes. */
import type * as TypeScript from 'typescript';
import { ts } from '#typescript';
import { toolkitNames } from './toolkit.js';

type Message = string | TypeScript.DiagnosticMessageChain;

const leavesOf = (message: Message): string[] =>
  typeof message === 'string' ? [message] : (message.next?.flatMap(leavesOf) ?? [message.messageText]);

/** Whether a type, as the compiler prints it, is a choice among strings, such as `"wasm" | "gpu"` or `Backend`. */
function isChoice(printed: string, program: TypeScript.Program): boolean {
  const isAliasOfChoice = (name: string): boolean =>
    program.getSourceFiles().some(({ statements }) =>
      statements.some((node) => {
        if (!ts.isTypeAliasDeclaration(node) || node.name.text !== name) return false;
        const type = program.getTypeChecker().getTypeAtLocation(node.name);
        return (type.isUnion() ? type.types : [type]).some((member) => member.isStringLiteral());
      }),
    );
  return printed.split(' | ').some((member) => /^"[^"]*"$/.test(member) || isAliasOfChoice(member));
}

/**
 * TypeScript takes `'min-sum'` in a variable for any string, and then refuses it as an algorithm. The toolkit checks
 * such choices when it runs, so that is no error here.
 */
function isWidenedChoice({ messageText }: TypeScript.Diagnostic, program: TypeScript.Program): boolean {
  return leavesOf(messageText).some((text) => {
    const wanted =
      /^(?:Argument of t|T)ype 'string' is not assignable to (?:parameter of )?type '(.*)'\.$/.exec(text);
    return wanted !== null && isChoice(wanted[1], program);
  });
}

const COMPARISONS = [
  /^This comparison appears to be unintentional because the types '(.*)' and '(.*)' have no overlap\.$/,
  /^Type '(.*)' is not comparable to type '(.*)'\.$/,
];
const LITERALS = [/^-?\d[^ ]*( \| -?\d[^ ]*)*$/, /^"[^"]*"$/, /^(true|false)$/];

/**
 * After `const P = 181`, TypeScript holds `P === 137` for a mistake, and the branch behind it for one that never runs.
 * In a notebook a constant is what the reader changes.
 */
function takesConstantAsFixed({ messageText }: TypeScript.Diagnostic): boolean {
  const [text] = leavesOf(messageText);
  const types = COMPARISONS.flatMap((pattern) => pattern.exec(text)?.slice(1) ?? []);
  if (types.length === 0) return text.endsWith("does not exist on type 'never'.");
  return LITERALS.some((kind) => types.every((type) => kind.test(type)));
}

/** A constant of an earlier cell reaches this one as an import. */
const ASSIGNS_TO_IMPORT = 2632;

/** Drops the errors that are none, and gives the import line for a name of the toolkit. */
export function forReaders(
  diagnostics: readonly TypeScript.Diagnostic[],
  program: TypeScript.Program,
): TypeScript.Diagnostic[] {
  const hinted = new Set<string>();
  return diagnostics.flatMap((diagnostic) => {
    if (isWidenedChoice(diagnostic, program) || takesConstantAsFixed(diagnostic)) return [];
    if (diagnostic.code === ASSIGNS_TO_IMPORT)
      return [
        {
          ...diagnostic,
          messageText: leavesOf(diagnostic.messageText)[0].replace('an import', 'a constant'),
        },
      ];
    const name = /^(?:Cannot find name|No value exists in scope for the shorthand property) '(\w+)'/.exec(
      leavesOf(diagnostic.messageText)[0],
    )?.[1];
    const line = name && toolkitNames().get(name)?.importLine;
    if (!line) return [diagnostic];
    if (hinted.has(name)) return [];
    hinted.add(name);
    return [{ ...diagnostic, messageText: `Cannot find name '${name}'. Add: ${line}` }];
  });
}
