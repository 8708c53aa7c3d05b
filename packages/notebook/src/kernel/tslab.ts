/** The parts of tslab 1.0.22 that the kernel is assembled from. tslab publishes no types for them. */
import { createRequire } from 'node:module';
import type * as TypeScript from 'typescript';

export const fromTslab = createRequire(createRequire(import.meta.url).resolve('tslab'));

const COMPILER = fromTslab.resolve('@tslab/typescript-for-tslab');

/** tslab's own TypeScript. */
export const ts: typeof TypeScript = fromTslab(COMPILER);

type WatchHost = TypeScript.WatchCompilerHostOfFilesAndCompilerOptions<TypeScript.BuilderProgram>;

/** The parts of the compiler through which tslab reads files and asks about a cell. */
export interface CompilerCalls {
  sys: TypeScript.System;
  createWatchProgram(host: WatchHost): unknown;
  getPreEmitDiagnosticsOfFiles(
    program: TypeScript.Program,
    files: TypeScript.SourceFile[],
  ): TypeScript.Diagnostic[];
  getQuickInfoAtPosition(
    file: TypeScript.SourceFile,
    checker: TypeScript.TypeChecker,
    cancellation: unknown,
    position: number,
  ): TypeScript.QuickInfo | undefined;
}

/** Puts others in the place of those parts. It must come before tslab's converter is loaded. */
export function wrapCompiler(wrap: (original: CompilerCalls) => CompilerCalls): void {
  fromTslab.cache[COMPILER]!.exports = { ...ts, ...wrap(ts as unknown as CompilerCalls) };
}

/** A type error. Lines and characters count from 0, and the cell itself has no file name. */
export interface Diagnostic {
  fileName?: string;
  start: { line: number; character: number };
  messageText: string;
}

/** What the doc comment at the top of a cell says, such as `@module name`. */
export interface CellMetadata {
  module?: string;
  mode?: 'node' | 'browser';
}

/** Checks a cell against the declarations of the earlier ones. */
export interface Converter {
  convert(declarations: string, source: string): { diagnostics: Diagnostic[]; declOutput?: string };
  addModule(name: string, source: string, metadata: CellMetadata): Diagnostic[];
  inspect(declarations: string, source: string, position: number): unknown;
  complete(declarations: string, source: string, position: number): unknown;
}

/** The contents of the replies that run no code. */
export interface Replies {
  handleKernel(): object;
  handleIsComplete(request: { code: string }): object;
  handleInspect(request: { code: string; cursor_pos: number }): object;
  handleComplete(request: { code: string; cursor_pos: number }): object;
}
