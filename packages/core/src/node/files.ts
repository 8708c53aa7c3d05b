import { randomUUID } from 'node:crypto';
import {
  existsSync,
  lstatSync,
  readlinkSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  closeSync,
  fsyncSync,
  openSync,
} from 'node:fs';
import { basename, dirname, isAbsolute, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { getSystemErrorMap } from 'node:util';
import { describe, InputError, withContext } from '../errors.js';
import { decodeText } from '../formats/text.js';

export const fileExists = (path: string): boolean => existsSync(path);

export const fileName = (path: string): string => basename(path);

export const pathOfUrl = (url: URL): string => fileURLToPath(url);

/** Turns an error of the operating system into an `InputError` such as "cannot read x: permission denied". */
export function fileError(action: string, path: string, error: unknown): unknown {
  const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  return reason ? new InputError(`cannot ${action} ${path}: ${reason}`, { cause: error }) : error;
}

/** Runs a file operation, and words its failure as "cannot ACTION PATH: reason". */
export function attempt<T>(action: string, path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw fileError(action, path, error);
  }
}

/** The pauses between tries, in milliseconds. */
const RETRY_PAUSES = [10, 20, 40, 80, 160, 320, 640];

/** Windows refuses to rename or remove a file while a virus scanner or an indexer reads it, so this tries again. */
export function retryWhileBusy<T>(operation: () => T): T {
  for (const pause of RETRY_PAUSES) {
    try {
      return operation();
    } catch (error) {
      if (!['EPERM', 'EACCES', 'EBUSY'].includes((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  return operation();
}

/** Refuses anything that the file system would not take as a name. */
export function requirePath(what: string, path: unknown): void {
  if (typeof path === 'string' || path instanceof URL || path instanceof Uint8Array) return;
  throw new InputError(`${what} must be a path, not ${describe(path)}`);
}

const MAX_FILE_BYTES = 256 * 2 ** 20;

/** Reads a whole file of at most 256 MiB. */
export function readSmallFile(path: string): Uint8Array {
  try {
    const status = statSync(path);
    if (status.isCharacterDevice()) throw new InputError(`cannot read ${path}: it is a device`);
    if (status.size > MAX_FILE_BYTES)
      throw new InputError(`${path} has ${status.size} bytes; the limit is 256 MiB`);
    return readFileSync(path);
  } catch (error) {
    throw fileError('read', path, error);
  }
}

/** Reads a text file of at most 256 MiB, in UTF-8 or UTF-16. */
export function readTextFile(path: string): string {
  const bytes = readSmallFile(path);
  return withContext(path, () => decodeText(bytes));
}

/** Whether anything has this name, even a dangling link. */
export function isTaken(path: string): boolean {
  return attempt('use', path, () => lstatSync(path, { throwIfNoEntry: false })) !== undefined;
}

/** As many as Linux follows. */
const MAX_LINKS = 40;

/** Where a write to this path belongs: at the end of its symbolic links, whether or not a file is there yet. */
export function followLinks(path: string): string {
  return attempt('write', path, () => {
    let end = path;
    for (let links = 0; lstatSync(end, { throwIfNoEntry: false })?.isSymbolicLink(); links++) {
      if (links === MAX_LINKS) throw new InputError(`cannot write ${path}: its symbolic links form a loop`);
      const target = readlinkSync(end);
      // The system must resolve any "..", since the folder before it may be a link too.
      const folder = dirname(isAbsolute(target) ? target : dirname(end) + sep + target);
      if (!existsSync(folder))
        throw new InputError(`cannot write ${path}: it is a link to ${target}, whose folder does not exist`);
      end = join(realpathSync.native(folder), basename(target));
    }
    return end;
  });
}

function replaceFile(target: string, contents: string | Uint8Array, mode?: number): void {
  const temporary = join(dirname(target), `.${basename(target)}.${randomUUID().slice(0, 8)}.tmp`);
  const file = openSync(temporary, 'wx', mode);
  try {
    try {
      writeFileSync(file, contents);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    retryWhileBusy(() => renameSync(temporary, target));
  } finally {
    retryWhileBusy(() => rmSync(temporary, { force: true }));
  }
}

/**
 * Writes a file so that a crash or a full disk leaves either the old contents or the new ones. A symbolic link stays,
 * and the file is written where it points.
 * (The write-file-atomic package overlooks the short write that a full disk causes.)
 */
export function writeFileAtomic(path: string, contents: string | Uint8Array): void {
  try {
    if (!existsSync(path)) return replaceFile(followLinks(path), contents);
    const existing = statSync(path);
    if (!existing.isFile()) throw new InputError(`cannot write ${path}: it is not a regular file`);
    replaceFile(realpathSync(path), contents, existing.mode);
  } catch (error) {
    throw fileError('write', path, error);
  }
}
