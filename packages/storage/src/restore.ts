import { createHash, type Hash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, type WithWarnings } from '@golomb-codes/core';
import { readOptions, Run, unlessIndex } from '@golomb-codes/core/internal';
import {
  Draft,
  fileError,
  followLinks,
  removeAbandonedDrafts,
  requirePath,
} from '@golomb-codes/core/node/internal';
import { flushFolder, moveToFreeName } from './files.js';
import { pause, STORAGE, type StorageOptions } from './progress.js';
import { BeyondRepairError, nameIn, withFolder, type IgnoredFile, type ShardFolder } from './folder.js';
import { stripesOf } from './layout.js';
import { ascending, StripeReader } from './stripe-reader.js';

/** The file that was restored, and the state of its shards. */
export interface RestoreResult extends WithWarnings {
  /** In bytes. */
  size: number;
  /** Of the file, in hexadecimal. The restored bytes were checked against it. */
  sha256: string;
  /** The file names of the shards that are not there. */
  missing: string[];
  /** Those that were found to be corrupt. Shards that the file did not need are not checked. */
  corrupt: string[];
  /** The `*.shard` files that were not used. */
  ignored: IgnoredFile[];
}

/** A writable stream of Node, such as `process.stdout`. */
export interface ByteSink {
  /** Calls `done` when the bytes are written, or with the error. */
  write(bytes: Uint8Array, done: (error?: Error | null) => void): unknown;
}

const isSink = (out: unknown): out is ByteSink => typeof Object(out).write === 'function';

/** Hears the file piece by piece. `hash` has seen all of it up to the end of the piece, which lasts only for the call. */
type Take = (bytes: Uint8Array, position: number, hash: Hash) => Promise<void> | void;

/** Goes through the file once, and returns whether it has the right SHA-256. */
async function assemble(
  { set }: ShardFolder,
  reader: StripeReader,
  take: Take,
  run: Run,
  stage: string,
): Promise<boolean> {
  const hash = createHash('sha256');
  let position = 0;
  for (const stripe of stripesOf(set)) {
    await pause(run, position / set.size, stage);
    if (reader.load(stripe, set.dataSymbols).unrepaired.length > 0) return false;
    for (const symbol of set.dataSymbols) {
      const bytes = reader.buffer
        .block(symbol)
        .subarray(0, Math.min(stripe.blockLength, set.size - position));
      if (bytes.length === 0) break;
      await take(bytes, position, hash.update(bytes));
      position += bytes.length;
    }
  }
  return hash.digest('hex') === set.sha256;
}

const namesOf = (folder: ShardFolder, symbols: Iterable<number>): string[] =>
  ascending(symbols).map((symbol) => nameIn(folder, symbol));

/** Assembles the file, if need be a second time without the shards that prove to be false. */
async function recover(
  folder: ShardFolder,
  reader: StripeReader,
  take: Take,
  run: Run,
  stage: string,
): Promise<void> {
  if (await assemble(folder, reader, take, run, stage)) return;
  await reader.verify(run);
  if (reader.untrusted.size > 0 && (await assemble(folder, reader, take, run, stage))) return;
  const damaged = namesOf(folder, reader.damaged);
  throw new BeyondRepairError(
    `the file cannot be recovered; missing or corrupt: ${damaged.join(', ')}`,
    damaged,
  );
}

async function toFile(folder: ShardFolder, reader: StripeReader, out: string, run: Run): Promise<void> {
  const draft = new Draft(out, folder.files.flat()[0].mode | 0o600);
  try {
    removeAbandonedDrafts(dirname(out));
    await recover(folder, reader, (bytes, position) => draft.write(bytes, position), run, 'restoring');
    await draft.finish();
    moveToFreeName(draft.path, out);
    flushFolder(dirname(out));
  } finally {
    await draft.discard();
  }
}

/**
 * A stream takes nothing back. So a first pass checks the whole file and notes a mark after each piece, and the second
 * sends a piece only if it reaches the same mark.
 */
async function toStream(folder: ShardFolder, reader: StripeReader, out: ByteSink, run: Run): Promise<void> {
  const markOf = (hash: Hash): number => hash.copy().digest().readUIntBE(0, 6);
  const marks: number[] = [];
  const note: Take = (_, position, hash) => {
    if (position === 0) marks.length = 0;
    marks.push(markOf(hash));
  };
  await recover(folder, reader, note, run, 'checking the file');

  const changed = (): Error =>
    new Error(`the shards in ${folder.path} changed while they were read, so the output is cut short`);
  let piece = 0;
  const send: Take = (bytes, _, hash) => {
    if (markOf(hash) !== marks[piece++]) throw changed();
    return new Promise((resolve, reject) =>
      out.write(Buffer.from(bytes), (error) =>
        error ? reject(fileError('write', 'the output', error)) : resolve(),
      ),
    );
  };
  if (!(await assemble(folder, reader, send, run, 'restoring'))) throw changed();
}

/**
 * Writes the file that the shards hold to `out`, and changes no shard. `out` is a path that does not exist, or a stream,
 * which is left open. Nothing appears there before the file's SHA-256 has been checked. Throws a `BeyondRepairError`
 * when too much is lost.
 */
export async function restore(
  path: string,
  out: string | ByteSink,
  given?: StorageOptions,
): Promise<RestoreResult> {
  const { options, warnings } = readOptions('restore', unlessIndex(given), STORAGE);
  const run = new Run(options);
  if (!isSink(out)) {
    requirePath('the file to write', out);
    if (existsSync(out)) throw new InputError(`${out} exists, and is not overwritten`);
  }
  return withFolder(path, async (folder) => {
    const reader = new StripeReader(folder);
    if (isSink(out)) await toStream(folder, reader, out, run);
    else await toFile(folder, reader, followLinks(out), run);
    const { size, sha256 } = folder.set;
    return warnings.on({
      size,
      sha256,
      missing: namesOf(folder, reader.missing),
      corrupt: namesOf(folder, reader.corrupt),
      ignored: folder.ignored,
    });
  });
}
