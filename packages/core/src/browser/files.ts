/** `#files` outside Node: the same functions as node/files.ts, on the disk that the host has mounted. */
import { diskFor } from '../disk.js';
import { withContext } from '../errors.js';
import { decodeText } from '../formats/text.js';

export const fileExists = (path: string): boolean => diskFor(path).exists(path);

export const fileName = (path: string): string => path.slice(path.lastIndexOf('/') + 1);

export const pathOfUrl = (url: URL): string => decodeURIComponent(url.pathname);

export const readSmallFile = (path: string): Uint8Array => diskFor(path).read(path);

export function readTextFile(path: string): string {
  const bytes = readSmallFile(path);
  return withContext(path, () => decodeText(bytes));
}

export function writeFileAtomic(path: string, contents: string | Uint8Array): void {
  diskFor(path).write(path, typeof contents === 'string' ? new TextEncoder().encode(contents) : contents);
}
