/** Loads the reader's own modules as they are on disk now. Node would keep the first version of each for good. */
import { InputError } from '@golomb-codes/core';
import { dirname, extname, join, normalize, relative } from 'pathe';
import type * as TypeScript from 'typescript';
import { ts } from '#typescript';
import { IMPORT_META, toCommonJs } from '../language/common-js.js';
import { publishCheckpoints } from './interrupts.js';

/** What a platform does itself: it runs code, and loads packages and files that were built. */
export interface Loader {
  /** What the reader's code gets in the place of globals. */
  locals: Record<string, unknown>;
  /** Whether loops are compiled to look for an interrupt. */
  checksLoops?: boolean;
  /** The value of an expression that sees these names. Stack traces give its own lines and columns, under the name. */
  evaluate(expression: string, locals: Record<string, unknown>, filename: string): unknown;
  loadPackage(specifier: string, importer: string): unknown;
  /** The same for a package that awaits while it loads. */
  importPackage(specifier: string, importer: string): Promise<unknown>;
  loadBuilt(path: string, name: string): unknown;
  /** The file that `require` would take. It throws if there is none. */
  resolve(specifier: string, importer: string): string;
  manifestOf(specifier: string, importer: string): string | undefined;
  /** Whether a file that was built, or a package's manifest, differs from the one that is loaded. */
  hasChanged(path: string): boolean;
  /** `require.resolve` and its like. */
  requireFields(importer: string): object;
  urlOf(path: string): string;
  pathOf(url: string): string;
}

export interface Helpers {
  /** The `require` of a cell. A helper runs again only if it has changed, or something that it imports. */
  require(specifier: string): unknown;
  /** Its `import`, which also takes a package that awaits while it loads. */
  load(specifier: string): Promise<unknown>;
  /** Makes a cell's text the module `./name`. */
  addModule(name: string, source: string): void;
}

interface Helper {
  text: string;
  module: { exports: unknown };
  /** An interrupt may pass by every `catch`, and leaves this false. */
  loaded: boolean;
  /** The file that each import led to, which for a package is its manifest. */
  imports: Map<string, string | undefined>;
}

const RESOLUTION: TypeScript.CompilerOptions = {
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowJs: true,
  resolveJsonModule: true,
};

const isFile = (specifier: string): boolean => ts.isExternalModuleNameRelative(specifier);

function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not JSON: ${(error as Error).message}`);
  }
}

export function createHelpers(folder: string, loader: Loader): Helpers {
  publishCheckpoints();
  const moduleCells = new Map<string, string>();
  const helpers = new Map<string, Helper>();

  const textOf = (path: string): string | undefined =>
    moduleCells.get(normalize(path)) ?? ts.sys.readFile(path);
  const host: TypeScript.ModuleResolutionHost = {
    fileExists: (path) => moduleCells.has(normalize(path)) || ts.sys.fileExists(path),
    readFile: textOf,
  };

  /** The file that an import means, as the type check found it. One that has a `.d.ts` was built, and is no helper. */
  function resolve(specifier: string, importer: string): { path?: string; isHelper: boolean } {
    if (!isFile(specifier)) return { path: loader.manifestOf(specifier, importer), isHelper: false };
    const found = ts.resolveModuleName(specifier, importer, RESOLUTION, host).resolvedModule;
    if (found && !found.isExternalLibraryImport && /^\.([cm]?[jt]s|json)$/.test(found.extension))
      return { path: normalize(found.resolvedFileName), isHelper: true };
    try {
      return { path: loader.resolve(specifier, importer), isHelper: false };
    } catch {
      return { isHelper: false };
    }
  }

  /** Forgets a file, and every helper that was built on it. */
  function forget(path: string): void {
    helpers.delete(path);
    for (const [importer, { imports }] of helpers) if ([...imports.values()].includes(path)) forget(importer);
  }

  function forgetChanged(): void {
    for (const [path, { text, loaded, imports }] of helpers) {
      const importsOther = [...imports].some(
        ([specifier, file]) =>
          resolve(specifier, path).path !== file || (file !== undefined && loader.hasChanged(file)),
      );
      if (!loaded || textOf(path) !== text || importsOther) forget(path);
    }
  }

  function evaluate(path: string, { text, module, imports }: Helper): void {
    const name = relative(folder, path);
    if (extname(path) === '.json') {
      module.exports = parseJson(name, text);
      return;
    }
    const place = { url: loader.urlOf(path), filename: path, dirname: dirname(path) };
    const locals = {
      ...loader.locals,
      exports: module.exports,
      require: requireFrom(path, imports),
      module,
      __filename: place.filename,
      __dirname: place.dirname,
      [IMPORT_META]: place,
    };
    // The function lets the helper declare those names itself.
    const body = `(function () { ${toCommonJs(name, text, loader.checksLoops)}\n})`;
    (loader.evaluate(body, locals, path) as () => void).call(module.exports);
  }

  function loadHelper(path: string): unknown {
    const known = helpers.get(path);
    if (known) return known.module.exports;
    const text = textOf(path);
    if (text === undefined) throw new InputError(`cannot read ${relative(folder, path)}`);
    // It is known before it runs, so that two helpers can import each other.
    const helper: Helper = { text, module: { exports: {} }, loaded: false, imports: new Map() };
    helpers.set(path, helper);
    try {
      evaluate(path, helper);
    } catch (error) {
      forget(path);
      throw error;
    }
    helper.loaded = true;
    return helper.module.exports;
  }

  /** A helper's `require` notes its imports. A cell's has none to note, and looks for changes first. */
  function requireFrom(importer: string, imports?: Helper['imports']): Helpers['require'] {
    function require(given: string): unknown {
      const specifier = given.startsWith('file:') ? loader.pathOf(given) : given;
      if (!imports && isFile(specifier)) forgetChanged();
      const { path, isHelper } = resolve(specifier, importer);
      imports?.set(specifier, path);
      if (!isFile(specifier)) return loader.loadPackage(specifier, importer);
      if (!path)
        throw Object.assign(new InputError(`Cannot find module '${given}'`), { code: 'MODULE_NOT_FOUND' });
      return isHelper ? loadHelper(path) : loader.loadBuilt(path, relative(folder, path));
    }
    return Object.assign(require, loader.requireFields(importer));
  }

  const cell = join(folder, 'cell.js');
  const require = requireFrom(cell);
  return {
    require,
    async load(specifier) {
      try {
        return require(specifier);
      } catch (error) {
        if (isFile(specifier) || Object(error).code !== 'ERR_REQUIRE_ASYNC_MODULE') throw error;
        return loader.importPackage(specifier, cell);
      }
    },
    addModule: (name, source) => moduleCells.set(join(folder, `${name}.ts`), source),
  };
}
