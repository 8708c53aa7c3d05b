/** Loads the reader's own modules as they are on disk now. Node would keep the first version of each for good. */
import { createRequire } from 'node:module';
import { dirname, extname, join, normalize, relative } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compileFunction } from 'node:vm';
import { InputError } from '@golomb-codes/core';
import type * as TypeScript from 'typescript';
import { IMPORT_META, toCommonJs } from '../language/common-js.js';
import { ts } from '../typescript.js';
import { TIMERS } from './interrupts.js';
import { hasChanged, loadPackage, loadWithNode, manifestOf, resolveWithNode } from './packages.js';

export interface Helpers {
  /** The `require` of a cell. A helper runs again only if it has changed, or something that it imports. */
  require: NodeJS.Require;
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
const withoutScheme = (specifier: string): string =>
  specifier.startsWith('file:') ? fileURLToPath(specifier) : specifier;

function parseJson(name: string, text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new InputError(`${name} is not JSON: ${(error as Error).message}`);
  }
}

export function createHelpers(folder: string): Helpers {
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
    if (!isFile(specifier)) return { path: manifestOf(specifier, importer), isHelper: false };
    const found = ts.resolveModuleName(specifier, importer, RESOLUTION, host).resolvedModule;
    if (found && !found.isExternalLibraryImport && /^\.([cm]?[jt]s|json)$/.test(found.extension))
      return { path: normalize(found.resolvedFileName), isHelper: true };
    try {
      return { path: resolveWithNode(specifier, importer), isHelper: false };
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
          resolve(specifier, path).path !== file || (file !== undefined && hasChanged(file)),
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
    const place = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
    const locals = {
      ...TIMERS,
      exports: module.exports,
      require: requireFrom(path, imports),
      module,
      __filename: place.filename,
      __dirname: place.dirname,
      [IMPORT_META]: place,
    };
    // The inner function lets the helper declare those names itself.
    const body = `(function () { ${toCommonJs(name, text)}\n}).call(this)`;
    compileFunction(body, Object.keys(locals), { filename: path }).apply(
      module.exports,
      Object.values(locals),
    );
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
  function requireFrom(importer: string, imports?: Helper['imports']): NodeJS.Require {
    function require(given: string): unknown {
      const specifier = withoutScheme(given);
      if (!imports && isFile(specifier)) forgetChanged();
      const { path, isHelper } = resolve(specifier, importer);
      imports?.set(specifier, path);
      if (!isFile(specifier)) return loadPackage(specifier, importer);
      if (!path)
        throw Object.assign(new InputError(`Cannot find module '${given}'`), { code: 'MODULE_NOT_FOUND' });
      return isHelper ? loadHelper(path) : loadWithNode(path, path, relative(folder, path));
    }
    return Object.assign(require, createRequire(importer));
  }

  const cell = join(folder, 'cell.js');
  const require = requireFrom(cell);
  return {
    require,
    async load(specifier) {
      try {
        return require(specifier);
      } catch (error) {
        if (isFile(specifier) || (error as NodeJS.ErrnoException).code !== 'ERR_REQUIRE_ASYNC_MODULE')
          throw error;
        return import(pathToFileURL(resolveWithNode(specifier, cell)).href);
      }
    },
    addModule: (name, source) => moduleCells.set(join(folder, `${name}.ts`), source),
  };
}
