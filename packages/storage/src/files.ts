import { randomUUID } from 'node:crypto';
import {
  closeSync,
  fdatasync,
  fsyncSync,
  linkSync,
  lstatSync,
  openSync,
  readdirSync,
  readSync,
  renameSync,
  rmSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { promisify } from 'node:util';
import { InputError } from '@golomb-codes/core';
import { fileError } from '@golomb-codes/core/node';

const DRAFT_NAME = /^\.golomb-(\d+)-[0-9a-f]{8}\.partial$/;
const FLUSH_BYTES = 2 ** 23;

/** The options of `shard`, `repair` and `restore`. */
export interface StorageOptions {
  /** Stops the work with an `AbortError`, and leaves no unfinished file. */
  signal?: AbortSignal;
  onProgress?: (fraction: number, stage: string) => void;
}

/** Reports progress between two stripes, and lets signals and other work through. */
export async function pause(
  { signal, onProgress }: StorageOptions,
  fraction: number,
  stage: string,
): Promise<void> {
  onProgress?.(Math.min(1, fraction), stage);
  await setImmediate();
  signal?.throwIfAborted();
}

/** Runs a file operation, and words its failure as "cannot ACTION PATH: reason". */
export function attempt<T>(action: string, path: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    throw fileError(action, path, error);
  }
}

/** Fills the buffer unless the file ends first, and returns the number of bytes read. */
export function readFully(fd: number, buffer: Uint8Array, position: number | null): number {
  let done = 0;
  for (let got = 1; got > 0 && done < buffer.length; done += got) {
    got = readSync(fd, buffer, done, buffer.length - done, position === null ? null : position + done);
  }
  return done;
}

/** Whether anything has this name, even a dangling link. */
export function isTaken(path: string): boolean {
  return attempt('use', path, () => lstatSync(path, { throwIfNoEntry: false })) !== undefined;
}

/** Moves a file to a name that must be free. A hard link tests and takes the name in one step. */
export function moveToFreeName(from: string, to: string): void {
  try {
    linkSync(from, to);
  } catch {
    if (isTaken(to)) throw new InputError(`${to} exists, and is not overwritten`);
    return attempt('write', to, () => renameSync(from, to));
  }
  rmSync(from);
}

/** Makes the new names in a folder last through a power cut. */
export function flushFolder(folder: string): void {
  try {
    const fd = openSync(folder, 'r');
    try {
      fsyncSync(fd);
    } finally {
      closeSync(fd);
    }
  } catch {
    // Windows and some network file systems cannot flush a folder.
  }
}

/** Removes the drafts that killed processes left in a folder. */
export function removeAbandonedDrafts(folder: string): void {
  for (const name of attempt('read', folder, () => readdirSync(folder))) {
    const owner = DRAFT_NAME.exec(name)?.[1];
    try {
      if (owner) process.kill(Number(owner), 0);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ESRCH') continue;
      attempt('remove', join(folder, name), () => rmSync(join(folder, name), { force: true }));
    }
  }
}

/** A file that is written under a hidden name, and gets its real one only when it is whole and on the disk. */
export class Draft {
  readonly path: string;
  private readonly fd: number;
  private closed = false;
  private unflushed = 0;
  private flushing: Promise<void> | undefined;
  private failure: unknown;

  /** `target` gives the folder, and the name for messages. */
  constructor(
    private readonly target: string,
    mode?: number,
  ) {
    this.path = join(dirname(target), `.golomb-${process.pid}-${randomUUID().slice(0, 8)}.partial`);
    this.fd = attempt('write', target, () => openSync(this.path, 'wx', mode));
  }

  write(bytes: Uint8Array, position: number): void {
    for (let done = 0; done < bytes.length;) {
      done += attempt('write', this.target, () =>
        writeSync(this.fd, bytes, done, bytes.length - done, position + done),
      );
    }
    // The disk works in the background while the next stripes are computed.
    if ((this.unflushed += bytes.length) >= FLUSH_BYTES) this.flushing ??= this.flush();
  }

  private async flush(): Promise<void> {
    this.unflushed = 0;
    await promisify(fdatasync)(this.fd).catch((error: unknown) => (this.failure = error));
    this.flushing = undefined;
  }

  /** Puts everything on the disk, and closes the file. */
  async finish(): Promise<void> {
    await this.flushing;
    await (this.flushing = this.flush());
    if (this.failure) throw fileError('write', this.target, this.failure);
    this.closed = true;
    attempt('write', this.target, () => closeSync(this.fd));
  }

  /** Removes the draft, unless it has been given its name. */
  async discard(): Promise<void> {
    await this.flushing;
    if (!this.closed) closeSync(this.fd);
    this.closed = true;
    rmSync(this.path, { force: true });
  }
}
