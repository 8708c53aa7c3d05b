/** JSON files that the tasks and the command share. They take no locks, and do not wait for the disk. */
import { randomUUID } from 'node:crypto';
import { readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** Work whose task has been silent for this long is free. */
export const LEASE_MILLISECONDS = 60_000;

const codeOf = (error: unknown): string | undefined => (error as NodeJS.ErrnoException).code;

export class SharedFiles {
  constructor(readonly folder: string) {}

  path(name: string | number): string {
    return join(this.folder, `${name}.json`);
  }

  /** Undefined if there is no such file, and null if it cannot be read just now. */
  read<T>(name: string | number): T | null | undefined {
    try {
      return JSON.parse(readFileSync(this.path(name), 'utf8')) as T;
    } catch (error) {
      return codeOf(error) === 'ENOENT' ? undefined : null;
    }
  }

  /** Replaces a file in one step. It does not wait for the disk, since whatever is lost can be done again. */
  write(name: string | number, value: object): void {
    const temporary = join(this.folder, `.${randomUUID()}.tmp`);
    writeFileSync(temporary, JSON.stringify(value));
    renameSync(temporary, this.path(name));
  }

  /** Makes a file, unless another task was first. */
  create(name: string | number, value: object): boolean {
    try {
      writeFileSync(this.path(name), JSON.stringify(value), { flag: 'wx' });
      return true;
    } catch (error) {
      if (codeOf(error) === 'EEXIST') return false;
      throw error;
    }
  }

  /** Whether a task holds the work of a file, given what was read of it. One that is torn, or still being made, counts as held for one lease. */
  isHeld(name: string | number, stored: { heldUntil: number } | null | undefined): boolean {
    if (stored !== null) return Date.now() < (stored?.heldUntil ?? 0);
    try {
      return Date.now() < statSync(this.path(name)).mtimeMs + LEASE_MILLISECONDS;
    } catch {
      return true;
    }
  }
}
