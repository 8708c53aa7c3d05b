/** Loads for the reader's code what Node itself must load: packages, and files that were built as one. */
import { existsSync } from 'node:fs';
import { createRequire, isBuiltin } from 'node:module';
import { join } from 'node:path';
import * as timers from 'node:timers';
import { fileURLToPath, pathToFileURL } from 'node:url';
import * as threads from 'node:worker_threads';
import { compileFunction } from 'node:vm';
import { InputError } from '@golomb-codes/core';
import { ts } from '#typescript';
import { WRITER } from '../../display.js';
import type { Loader } from '../cells/helpers.js';
import { endableTimer, endings, type Start } from '../cells/interrupts.js';
import { withDocument } from '../cells/with-document.js';

const ownRequire = createRequire(import.meta.url);

const TIMERS = {
  setTimeout: endableTimer(setTimeout as Start<NodeJS.Timeout>, clearTimeout, false),
  setInterval: endableTimer(setInterval as Start<NodeJS.Timeout>, clearInterval, true),
  setImmediate: endableTimer(setImmediate as Start<NodeJS.Immediate>, clearImmediate, false),
};

/** A worker that an interrupt ends. */
class Worker extends threads.Worker {
  constructor(...args: ConstructorParameters<typeof threads.Worker>) {
    super(...args);
    endings.set(this, () => this.terminate());
    this.once('exit', () => endings.delete(this));
  }
}

/** Cells can import tslab wherever the notebook is, and its `display` leads into the notebook. */
function tslab(): unknown {
  ownRequire('tslab/dist/jupyter.js').lastWriteDisplayData = Reflect.get(globalThis, WRITER);
  return ownRequire('tslab');
}

const STAND_INS = new Map<string, () => unknown>([
  ['tslab', tslab],
  ['timers', () => ({ ...timers, ...TIMERS, __esModule: true })],
  ['worker_threads', () => ({ ...threads, Worker, __esModule: true })],
]);

/** The text that each file had when Node loaded it, or each package's manifest. */
const loaded = new Map<string, string | undefined>();

/** Whether Node has loaded this file, or the package of this manifest, and it is different now. */
const hasChanged = (path: string): boolean => loaded.has(path) && loaded.get(path) !== ts.sys.readFile(path);

/** The manifest of the package that a bare specifier names. */
function manifestOf(specifier: string, importer: string): string | undefined {
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const folders = createRequire(importer).resolve.paths(specifier) ?? [];
  return folders.map((folder) => join(folder, name, 'package.json')).find((path) => existsSync(path));
}

/** The file for a specifier. A package may offer one only to `import`. */
function resolveWithNode(specifier: string, importer: string): string {
  try {
    return createRequire(importer).resolve(specifier);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw error;
    return fileURLToPath(import.meta.resolve(specifier, pathToFileURL(importer)));
  }
}

/** Node keeps what it has loaded for good, so its old copy is refused once `watched` has changed. */
function loadWithNode(path: string, watched: string, name: string): unknown {
  if (hasChanged(watched))
    throw new InputError(`${name} has changed, and Node cannot load it again. Restart the kernel`);
  const exports = ownRequire(path);
  loaded.set(watched, ts.sys.readFile(watched));
  return exports;
}

function loadPackage(specifier: string, importer: string): unknown {
  const standIn = STAND_INS.get(specifier.replace(/^node:/, ''));
  if (standIn) return standIn();
  if (isBuiltin(specifier)) return ownRequire(specifier);
  const manifest = manifestOf(specifier, importer);
  // Node would remember that a package's manifest was not there, and overlook it after an install.
  const path = manifest ? resolveWithNode(specifier, importer) : resolveWithoutManifest(specifier, importer);
  const exports = loadWithNode(path, manifest ?? path, `the package ${specifier}`);
  return specifier === '@observablehq/plot'
    ? withDocument(exports as Parameters<typeof withDocument>[0])
    : exports;
}

/** A project can import itself, and its `#names`. TypeScript tells whether that is meant. */
function resolveWithoutManifest(specifier: string, importer: string): string {
  const options = { moduleResolution: ts.ModuleResolutionKind.Bundler, allowJs: true };
  if (ts.resolveModuleName(specifier, importer, options, ts.sys).resolvedModule)
    return resolveWithNode(specifier, importer);
  const message = `Cannot find module '${specifier}'. Install it with npm, and run the cell again`;
  throw Object.assign(new InputError(message), { code: 'MODULE_NOT_FOUND' });
}

export const LOADER: Loader = {
  locals: TIMERS,
  evaluate(expression, locals, filename) {
    const options = { filename, columnOffset: -'return '.length };
    return compileFunction(`return ${expression}`, Object.keys(locals), options)(...Object.values(locals));
  },
  loadPackage,
  loadBuilt: (path, name) => loadWithNode(path, path, name),
  importPackage: (specifier, importer) => import(pathToFileURL(resolveWithNode(specifier, importer)).href),
  resolve: resolveWithNode,
  manifestOf,
  hasChanged,
  requireFields: createRequire,
  urlOf: (path) => pathToFileURL(path).href,
  pathOf: fileURLToPath,
};
