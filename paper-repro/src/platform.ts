/**
 * What a reproduction needs from the platform that it runs on. `#platform` is node/platform.ts in Node, and
 * browser/platform.ts anywhere else. No other code of this package knows which.
 */
import type { Code } from '@golomb-codes/core';
import type { RepairResult, ShardResult } from '@golomb-codes/storage';

export interface Platform {
  /** The folder of the printed values and the committed counts: the caller's, or else the project's. */
  dataFolder(given?: string): string;
  join(...parts: string[]): string;
  /** The names of a folder's JSON files. A missing folder has none. */
  jsonFilesIn(folder: string): string[];
  read(path: string): string;
  /** The code of a short form or a file. */
  loadCode(source: string): Code;
  /** Shards a temporary file, deletes the shards that `lose` picks for its code, repairs them, and restores the file. */
  repairFile(bytes: Uint8Array, lose: (code: string) => number[]): Promise<[ShardResult, RepairResult]>;
}
