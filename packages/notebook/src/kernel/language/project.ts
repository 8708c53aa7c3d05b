/** TypeScript's language service on the notebook's folder, and on files that exist only here. */
import { join } from 'pathe';
import type * as TypeScript from 'typescript';
import { kernelTypes, ts } from '#typescript';
import { createSnapshot } from './snapshot.js';

export interface Project {
  /** The path of a file in the folder, as the compiler spells it. */
  pathOf(name: string): string;
  write(path: string, text: string): void;
  /** Asks about the program of these files and what they import, as all of it is on disk now. */
  ask<T>(roots: string[], question: (service: TypeScript.LanguageService) => T): T;
}

function optionsFor(folder: string): TypeScript.CompilerOptions {
  const own = kernelTypes();
  const typeRoots = ts.getEffectiveTypeRoots({}, { getCurrentDirectory: () => folder }) ?? [];
  const hasNode = typeRoots.some((root) => ts.sys.directoryExists(join(root, 'node')));
  return {
    target: ts.ScriptTarget.ES2023,
    lib: ['lib.es2023.d.ts'],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    moduleDetection: ts.ModuleDetectionKind.Force,
    customConditions: ['node'],
    strict: false,
    noEmit: true,
    allowJs: true,
    allowImportingTsExtensions: true,
    experimentalDecorators: true,
    skipLibCheck: true,
    types: ['*'],
    typeRoots: hasNode ? typeRoots : [...typeRoots, own.root],
    // Cells can import tslab wherever the notebook is.
    paths: { tslab: [own.tslab] },
  };
}

/**
 * It watches no files. The service works on a snapshot of the disk, and a new one takes its place when the snapshot
 * is out of date or a question has failed. Files whose text is the same are not parsed again.
 */
export function createProject(folder: string): Project {
  const snapshot = createSnapshot();
  const registry = ts.createDocumentRegistry(ts.sys.useCaseSensitiveFileNames, folder);
  const texts = new Map<string, string>();
  const options = optionsFor(folder);
  let files: string[] = [];
  let service: TypeScript.LanguageService | undefined;
  let isSound = false;

  const readFile = (path: string): string | undefined => texts.get(path) ?? snapshot.system.readFile(path);
  const host: TypeScript.LanguageServiceHost = {
    ...snapshot.system,
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getCurrentDirectory: () => folder,
    getCompilationSettings: () => options,
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => files,
    getScriptVersion: (path) => readFile(path) ?? '',
    getScriptSnapshot(path) {
      const text = readFile(path);
      return text === undefined ? undefined : ts.ScriptSnapshot.fromString(text);
    },
    fileExists: (path) => texts.has(path) || snapshot.system.fileExists(path),
    readFile,
  };

  function renew(): void {
    const old = service;
    snapshot.clear();
    service = ts.createLanguageService(host, registry);
    service.getProgram();
    old?.dispose();
  }

  return {
    pathOf: (name) => join(folder, name),
    write(path, text) {
      // An import of this name may have led nowhere so far.
      if (!texts.has(path) && snapshot.hasSeen(path)) isSound = false;
      texts.set(path, text);
    },
    ask(roots, question) {
      files = roots;
      const isCurrent = isSound && !snapshot.isOutdated();
      isSound = false;
      if (!isCurrent) renew();
      const answer = question(service!);
      isSound = true;
      return answer;
    },
  };
}
