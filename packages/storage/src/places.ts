/** Where rebuilt shards go. A shard's name may be a symbolic link to another disk, which then gets the shard. */
import { lstatSync, renameSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@golomb-codes/core';
import { attempt, followLinks, isTaken, retryWhileBusy, type Draft } from '@golomb-codes/core/node/internal';
import { moveToFreeName } from './files.js';
import { nameIn, OF_ANOTHER_SET, type ShardFolder } from './folder.js';

function firstFree(pattern: (i: number) => string, isFree: (name: string) => boolean): string {
  for (let i = 1; ; i++) if (isFree(pattern(i))) return pattern(i);
}

export class Places {
  /** Files that were renamed to make room. Those behind a link are given by their paths. */
  readonly movedAside: { from: string; to: string }[] = [];
  /** For each shard whose link cannot be written through, the reason. */
  readonly unwritable = new Map<number, string>();
  private readonly paths = new Map<number, string>();

  constructor(private readonly folder: ShardFolder) {}

  /** The end of a link, unless that is some other shard, or no regular file. Those are never touched. */
  private find(symbol: number): string {
    const { files, ignored } = this.folder;
    const name = nameIn(this.folder, symbol);
    const path = join(this.folder.path, name);
    const isOtherShard =
      files.some((copies, other) => other !== symbol && copies.some((file) => file.name === name)) ||
      ignored.some((file) => file.name === name && file.reason === OF_ANOTHER_SET);
    if (isOtherShard) return path;
    const end = followLinks(path);
    const occupant = attempt('read', end, () => statSync(end, { throwIfNoEntry: false }));
    if (occupant && !occupant.isFile()) return path;
    if ([...this.paths.values()].includes(end))
      throw new InputError(`cannot write ${path}: it is a link to ${end}, where another shard goes`);
    return end;
  }

  /** The path that a rebuilt shard is to have. It is undefined if the shard is `unwritable`. */
  pathOf(symbol: number): string | undefined {
    try {
      if (!this.paths.has(symbol)) this.paths.set(symbol, this.find(symbol));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.unwritable.set(symbol, error.message);
    }
    return this.paths.get(symbol);
  }

  /** Gives a rebuilt shard its name, and returns that. Only the corrupt shard itself, or an empty file, is replaced. */
  install(symbol: number, draft: Draft): string {
    const { folder } = this;
    const name = nameIn(folder, symbol);
    const path = this.paths.get(symbol)!;
    const occupant = lstatSync(path, { throwIfNoEntry: false });
    if (folder.files[symbol].length > 0 || (occupant?.isFile() && occupant.size === 0)) {
      attempt('write', path, () => retryWhileBusy(() => renameSync(draft.path, path)));
      return name;
    }
    // Another shard of this file may be the only copy of its symbol, so it stays in the set under this name.
    if (folder.files.some(([file]) => file?.name === name)) {
      const free = firstFree(
        (i) => name.replace('.shard', `-${i}.shard`),
        (other) => !isTaken(join(folder.path, other)),
      );
      moveToFreeName(draft.path, join(folder.path, free));
      return free;
    }
    if (occupant) {
      const suffix = firstFree(
        (i) => `.kept-${i}`,
        (ending) => !isTaken(path + ending),
      );
      moveToFreeName(path, path + suffix);
      const from = path === join(folder.path, name) ? name : path;
      this.movedAside.push({ from, to: from + suffix });
    }
    moveToFreeName(draft.path, path);
    return name;
  }
}
