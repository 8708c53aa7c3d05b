/** What a report needs of folders. `#platform` is node/platform.ts in Node, and browser/platform.ts anywhere else. */
export interface Platform {
  join(...parts: string[]): string;
  /** Creates a folder, and refuses one that cannot be written. */
  makeFolder(folder: string): void;
  /** Deletes these entries of a folder, and the folder if nothing else is in it. */
  removeFrom(folder: string, names: readonly string[]): void;
}
