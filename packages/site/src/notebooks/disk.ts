/** A worker's copy of the file browser's files. A relative path starts at the notebook's folder. */
import { InputError } from '@golomb-codes/core';
import type { Disk } from '@golomb-codes/core/internal';
import { dirname, resolve } from 'pathe';
import type { Changes, Entry } from './messages.js';

export class MirroredDisk implements Disk {
  folder = '/';
  readonly entries = new Map<string, Entry>([['/', 'folder']]);

  constructor(private readonly onWrite: (path: string, bytes: Uint8Array) => void = () => {}) {}

  apply(changes: Changes): void {
    for (const [path, entry] of changes) {
      if (entry) this.entries.set(path, entry);
      else this.entries.delete(path);
    }
  }

  entryAt(path: string): Entry | undefined {
    return this.entries.get(resolve(this.folder, path));
  }

  exists(path: string): boolean {
    return this.entryAt(path) !== undefined;
  }

  /** The names in a folder. */
  list(path: string): string[] {
    if (this.entryAt(path) !== 'folder') throw new InputError(`cannot list ${path}: no such folder`);
    const folder = resolve(this.folder, path);
    const paths = [...this.entries.keys()].filter((other) => other !== folder && dirname(other) === folder);
    return paths.map((other) => other.slice(other.lastIndexOf('/') + 1)).sort();
  }

  read(path: string): Uint8Array {
    const entry = this.entryAt(path) ?? {
      reason: 'no such file or directory. Upload it in the file browser',
    };
    if (entry === 'folder') throw new InputError(`cannot read ${path}: it is a folder`);
    if ('reason' in entry) throw new InputError(`cannot read ${path}: ${entry.reason}`);
    return entry.bytes.slice();
  }

  write(path: string, bytes: Uint8Array): void {
    const whole = resolve(this.folder, path);
    if (this.entries.get(whole) === 'folder') throw new InputError(`cannot write ${path}: it is a folder`);
    if (this.entries.get(dirname(whole)) !== 'folder')
      throw new InputError(`cannot write ${path}: no such folder`);
    if (/\.ipynb$/i.test(whole)) throw new InputError(`cannot write ${path}: it would be a notebook`);
    const copy = bytes.slice();
    this.entries.set(whole, { bytes: copy });
    this.onWrite(whole, copy);
  }
}
