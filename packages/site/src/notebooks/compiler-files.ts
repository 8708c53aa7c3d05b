/** Gives TypeScript its files: the reader's, and the types of the packages. */
import { ts } from '@golomb-codes/notebook/internal';
import { dirname } from 'pathe';
import type { MirroredDisk } from './disk.js';

/** `types` holds the text of each file under /node_modules. */
export function giveCompilerFiles(disk: MirroredDisk, types: Record<string, string> = {}): void {
  const folders = new Set<string>();
  for (const path of Object.keys(types))
    for (let folder = dirname(path); !folders.has(folder); folder = dirname(folder)) folders.add(folder);

  function readFile(path: string): string | undefined {
    const entry = disk.entryAt(path);
    return (
      types[path] ??
      (typeof entry === 'object' && 'bytes' in entry ? new TextDecoder().decode(entry.bytes) : undefined)
    );
  }

  const system: Partial<typeof ts.sys> = {
    args: [],
    newLine: '\n',
    useCaseSensitiveFileNames: true,
    readFile,
    fileExists: (path) => path in types || typeof disk.entryAt(path) === 'object',
    directoryExists: (path) => folders.has(path.replace(/(?<=.)\/$/, '')) || disk.entryAt(path) === 'folder',
    getDirectories: (path) =>
      [...folders].filter((other) => dirname(other) === path).map((other) => other.slice(path.length + 1)),
    realpath: (path) => path,
    getCurrentDirectory: () => disk.folder,
    getExecutingFilePath: () => '/node_modules/typescript/lib/typescript.js',
  };
  // Outside Node the compiler has no system, and this function, which its types leave out, gives it one.
  Reflect.get(ts, 'setSys')(system);
}
