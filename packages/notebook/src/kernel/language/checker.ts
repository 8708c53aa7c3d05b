/**
 * Checks cells, and answers Tab and Shift-Tab.
 *
 * To the compiler each cell is a module that exports all its names. The next cell gets a first line of its own, which
 * imports each name from the last cell that declared it.
 */
import { relative } from 'pathe';
import type * as TypeScript from 'typescript';
import { ts } from '#typescript';
import { completionsAt, type Completions } from './completion.js';
import { forReaders } from './diagnostics.js';
import { helpAt } from './help.js';
import { createProject } from './project.js';
import { declarationsIn, parse } from './syntax.js';

export interface Checker {
  /** The type errors of a cell. If there are none, its declarations count from now on, however its run ends. */
  check(source: string): string[];
  /** Lets later cells import this one by its name, and gives its type errors. */
  addModule(name: string, source: string): string[];
  /** Lets later cells use names that the kernel itself gives a value. */
  declare(source: string): void;
  /** Forgets the names of all cells. */
  clear(): void;
  inspect(source: string, position: number): string | undefined;
  complete(source: string, position: number): Completions;
}

interface Origin {
  /** The module of the cell, without its extension. */
  module: string;
  /** An import cannot be assigned to, so a `let` or a `var` is declared again instead. */
  isAssignable: boolean;
}

const isAssignable = (declaration: TypeScript.Node): boolean =>
  (ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration)) &&
  !(ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const);

const isKernelFile = (path: string): boolean => /\/__cell\d*__\.ts$/.test(path);

/** The reader's files that a file imports, directly or through others. */
function helpersOf(
  file: TypeScript.SourceFile,
  checker: TypeScript.TypeChecker,
  found = new Set<TypeScript.SourceFile>(),
): Set<TypeScript.SourceFile> {
  for (const statement of file.statements) {
    const { moduleSpecifier } = statement as TypeScript.Statement & {
      moduleSpecifier?: TypeScript.StringLiteral;
    };
    if (!moduleSpecifier || !ts.isExternalModuleNameRelative(moduleSpecifier.text ?? '')) continue;
    const helper = checker.getSymbolAtLocation(moduleSpecifier)?.declarations?.find(ts.isSourceFile);
    if (!helper || helper.isDeclarationFile || isKernelFile(helper.fileName) || found.has(helper)) continue;
    found.add(helper);
    helpersOf(helper, checker, found);
  }
  return found;
}

export function createChecker(folder: string): Checker {
  const project = createProject(folder);
  const draft = project.pathOf('__cell__.ts');
  const origins = new Map<string, Origin>();
  let accepted = 0;

  /** The cell behind its first line. Without `isWanted`, that brings only the names which the text mentions. */
  function asModule(source: string, isWanted = (name: string) => source.includes(name)): string {
    const own = declarationsIn(parse(source));
    const imports = [...origins]
      .filter(([name]) => !own.has(name) && isWanted(name))
      .map(([name, { module, isAssignable }]) =>
        isAssignable
          ? `declare let ${name}: typeof import('./${module}').${name};`
          : `import { ${name} } from './${module}';`,
      );
    return `${imports.join(' ')}\n${source}`;
  }

  function declare(source: string): void {
    const own = declarationsIn(parse(source));
    const module = `__cell${++accepted}__`;
    project.write(project.pathOf(`${module}.ts`), `${asModule(source)}\n;export { ${[...own.keys()]} };`);
    for (const [name, declaration] of own)
      origins.set(name, { module, isAssignable: isAssignable(declaration) });
  }

  /** `shift` turns a position in the cell into one in its file. The cells in use stay loaded, and so do their imports. */
  function askAbout<T>(
    source: string,
    question: (service: TypeScript.LanguageService, shift: number) => T,
    isWanted?: () => boolean,
  ): T {
    const cells = new Set([...origins.values()].map(({ module }) => project.pathOf(`${module}.ts`)));
    try {
      const text = asModule(source, isWanted);
      project.write(draft, text);
      return project.ask([...cells, draft], (service) => question(service, text.length - source.length));
    } catch (error) {
      throw new Error(`TypeScript could not read this cell: ${(error as Error).message}`, { cause: error });
    }
  }

  function linesOf({ file, start = 0, messageText }: TypeScript.Diagnostic): string {
    const { line, character } = file!.getLineAndCharacterOfPosition(start);
    const place = file!.fileName === draft ? `${line}` : `${relative(folder, file!.fileName)} ${line + 1}`;
    return `${place}:${character + 1} - ${ts.flattenDiagnosticMessageText(messageText, '\n')}`;
  }

  function errorsOf(service: TypeScript.LanguageService): string[] {
    const program = service.getProgram()!;
    const cell = program.getSourceFile(draft)!;
    const files = [cell, ...helpersOf(cell, program.getTypeChecker())];
    const syntax = files.flatMap((file) => program.getSyntacticDiagnostics(file));
    const found = syntax.length > 0 ? syntax : files.flatMap((file) => program.getSemanticDiagnostics(file));
    return forReaders(found, program).map(linesOf);
  }

  return {
    check(source) {
      const errors = askAbout(source, errorsOf);
      if (errors.length === 0) declare(source);
      return errors;
    },
    addModule(name, source) {
      project.write(project.pathOf(`${name}.ts`), source);
      return askAbout(`import './${name}';`, errorsOf);
    },
    declare,
    clear: () => origins.clear(),
    inspect: (source, position) =>
      askAbout(source, (service, shift) => helpAt(service, draft, position + shift)),
    complete: (source, position) =>
      askAbout(
        source,
        (service, shift) =>
          completionsAt(source, position, service.getCompletionsAtPosition(draft, position + shift, {})),
        () => true,
      ),
  };
}
