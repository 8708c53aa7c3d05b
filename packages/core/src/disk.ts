/** The files of a host that is not Node, such as the notebooks' kernel in a browser. A plain page has none. */
import { InputError } from './errors.js';

/** Its failures are `InputError`s that name the path. */
export interface Disk {
  exists(path: string): boolean;
  read(path: string): Uint8Array;
  write(path: string, bytes: Uint8Array): void;
}

let mounted: Disk | undefined;

export function mountDisk(disk: Disk): void {
  mounted = disk;
}

export function diskFor(path: string): Disk {
  if (mounted) return mounted;
  throw new InputError(`cannot use ${path}: files need Node. In a browser, keep the value that is returned.`);
}
