/** What a cell can import in a browser. */
/* eslint-disable no-restricted-imports -- The two entry points for files reach them by conditional imports. */
import * as analysis from '@golomb-codes/analysis';
import * as claims from '@golomb-codes/claims';
import * as core from '@golomb-codes/core';
import * as coreFiles from '@golomb-codes/core/node';
import * as decoder from '@golomb-codes/decoder';
import * as notebook from '@golomb-codes/notebook';
import { withDocument } from '@golomb-codes/notebook/cells/internal';
import * as paperRepro from '@golomb-codes/paper-repro';
import * as plots from '@golomb-codes/plots';
import * as plotFiles from '@golomb-codes/plots/node';
import * as simulation from '@golomb-codes/simulation';
import * as Plot from '@observablehq/plot';
import type { MirroredDisk } from './disk.js';

export const needsNode = (what: string): Error =>
  new core.InputError(
    `this cell needs Node, because a browser has no ${what}. Run it in JupyterLab, with \`npm run lab\``,
  );

/** The functions of node:fs that read and write a whole file. A cell may import any other, and is told when it does. */
function fileSystem(disk: MirroredDisk): object {
  function isText(options: unknown): boolean {
    const encoding = typeof options === 'string' ? options : Object(options).encoding;
    if (encoding && !/^utf-?8$/i.test(encoding)) throw needsNode(`encoding ${encoding} for files`);
    if (Object(options).flag) throw needsNode('flags for files');
    return Boolean(encoding);
  }
  function readFileSync(path: string, options?: unknown): string | Uint8Array {
    const bytes = disk.read(path);
    const text = (): string => new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    // Node's Buffer gives its text where a string is wanted, as in JSON.parse.
    return isText(options) ? text() : Object.defineProperty(bytes, 'toString', { value: text });
  }
  function writeFileSync(path: string, contents: string | ArrayBufferView, options?: unknown): void {
    isText(options);
    const isString = typeof contents === 'string';
    disk.write(
      path,
      isString
        ? new TextEncoder().encode(contents)
        : new Uint8Array(contents.buffer, contents.byteOffset, contents.byteLength),
    );
  }
  const known = {
    __esModule: true,
    then: undefined,
    existsSync: (path: string) => disk.exists(path),
    readdirSync: (path: string) => disk.list(path),
    readFileSync,
    writeFileSync,
  };
  return new Proxy(known, {
    has: () => true,
    get(_, name, whole) {
      if (name === 'default') return whole;
      if (name in known || typeof name === 'symbol') return Reflect.get(known, name);
      throw needsNode(`${name} in node:fs`);
    },
  });
}

export function packageLoader(disk: MirroredDisk): (specifier: string) => object {
  const fs = fileSystem(disk);
  const packages = new Map<string, object>([
    ['@golomb-codes/analysis', analysis],
    ['@golomb-codes/claims', claims],
    ['@golomb-codes/core', core],
    ['@golomb-codes/core/node', coreFiles],
    ['@golomb-codes/decoder', decoder],
    ['@golomb-codes/notebook', notebook],
    ['@golomb-codes/paper-repro', paperRepro],
    ['@golomb-codes/plots', plots],
    ['@golomb-codes/plots/node', plotFiles],
    ['@golomb-codes/simulation', simulation],
    ['@observablehq/plot', withDocument(Plot)],
    ['node:fs', fs],
    ['fs', fs],
  ]);
  return (specifier) => {
    const found = packages.get(specifier);
    if (!found) throw needsNode(specifier);
    return found;
  };
}
