import { createHash } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  InputError,
  range,
  systematicEncoder,
  type Code,
  type MatrixOrCode,
  type WithWarnings,
} from '@golomb-codes/core';
import { asCode, option, readOptions, Run, unlessIndex, type Given } from '@golomb-codes/core/internal';
import { loadCode } from '@golomb-codes/core/node';
import { attempt, Draft, removeAbandonedDrafts, requirePath } from '@golomb-codes/core/node/internal';
import { flushFolder, moveToFreeName } from './files.js';
import { pause, STORAGE } from './progress.js';
import { listShards, shardName } from './folder.js';
import { describeSet, encodeHeader, headerSize, MAX_HEADER_BYTES } from './header.js';
import { blockLength, blockSizeFor, bodySize, CHECKSUM_BYTES, MAX_SHARDS, type ShardSet } from './layout.js';
import { planRebuild } from './plan.js';
import { fileSource, isStream, streamSource, type Source } from './source.js';
import { StripeBuffer } from './stripe-buffer.js';

/** The rate-optimal (52, 27) code, which repairs any 5 lost shards, each from 3 others. */
export const DEFAULT_STORAGE_CODE = 'lrc:0,1,4,6:13';

export const SHARD = {
  code: option
    .of<MatrixOrCode | string>('text')
    .orNull()
    .default(DEFAULT_STORAGE_CODE)
    .about('the code, which may be given as a short form or a matrix file'),
  ...STORAGE,
};

/** What `shard` wrote. */
export interface ShardResult extends WithWarnings {
  /** The name of the code. */
  code: string;
  /** The number of shards. */
  n: number;
  /** How many of them hold the file's own bytes. */
  k: number;
  /** The size of the file in bytes. */
  size: number;
  /** Of the file, in hexadecimal. */
  sha256: string;
  /** The size of each shard in bytes. */
  shardSize: number;
  /** The file names, by symbol. */
  shards: string[];
}

function emptySet({ name, h }: Code): ShardSet {
  if (h.columns > MAX_SHARDS)
    throw new InputError(`${name} needs ${h.columns} shards; the limit is ${MAX_SHARDS}`);
  const dataSymbols = [...systematicEncoder(h).informationPositions];
  if (dataSymbols.length === 0) throw new InputError(`${name} has k = 0, so it can hold no data`);
  const checksums = new Array<number>(h.columns).fill(0);
  const set = {
    code: name,
    h,
    dataSymbols,
    blockSize: blockSizeFor(h.columns),
    size: 0,
    sha256: '',
    checksums,
  };
  if (headerSize(set) > MAX_HEADER_BYTES)
    throw new InputError(`the checks of ${name} do not fit a shard's header of 1 MiB`);
  return set;
}

/** Writes the blocks of all shards, and fills in the set's size and checksums. */
async function encode(
  read: Source['read'],
  set: ShardSet,
  drafts: Draft[],
  between: () => Promise<void>,
): Promise<void> {
  const { h, dataSymbols, blockSize, checksums } = set;
  const parity = range(0, h.columns).filter((symbol) => !dataSymbols.includes(symbol));
  const steps = planRebuild(h, parity, parity).rounds.flat();
  const buffer = new StripeBuffer(h.columns, blockSize);
  const input = Buffer.alloc(dataSymbols.length * blockSize);
  const hash = createHash('sha256');
  const start = headerSize(set);
  for (let index = 0; ; index++) {
    const got = await read(input);
    if (got === 0) break;
    hash.update(input.subarray(0, got));
    set.size += got;
    input.fill(0, got);
    const length = blockLength(got, dataSymbols.length);
    buffer.begin({ index, blockLength: length });
    dataSymbols.forEach((symbol, i) => input.copy(buffer.block(symbol), 0, i * length, (i + 1) * length));
    for (const { symbol, sources } of steps) buffer.sum(symbol, sources);
    drafts.forEach((draft, symbol) => {
      buffer.seal(symbol);
      checksums[symbol] = buffer.chain(symbol, checksums[symbol]);
      draft.write(buffer.record(symbol), start + index * (blockSize + CHECKSUM_BYTES));
    });
    await between();
    if (got < input.length) break;
  }
  set.sha256 = hash.digest('hex');
}

/**
 * Streams a file into one checksummed shard for each column of H, in a folder that holds no shards yet. The file is a
 * path, or a stream of bytes such as `process.stdin`. The same file and code always give the same shards. They are no
 * more readable to others than the file is.
 */
export async function shard(
  file: string | AsyncIterable<Uint8Array>,
  folder: string,
  given?: Given<typeof SHARD>,
): Promise<ShardResult> {
  if (!isStream(file)) requirePath('the file to store', file);
  requirePath('the folder of shards', folder);
  const isCode = typeof given === 'string' || ['h', 'rowStart'].some((key) => key in Object(given));
  const named = isCode ? { code: given as MatrixOrCode } : unlessIndex(given);
  const { options, warnings } = readOptions('shard', named, SHARD);
  const run = new Run(options);
  const set = emptySet(
    typeof options.code === 'string' ? loadCode(options.code) : asCode(options.code, 'shard'),
  );
  const n = set.h.columns;
  const shards = range(0, n).map((symbol) => shardName(symbol, n));
  const drafts: Draft[] = [];
  const source = isStream(file) ? streamSource(file, run.signal) : fileSource(file);
  try {
    attempt('make the folder', folder, () => mkdirSync(folder, { recursive: true }));
    const [existing] = listShards(folder);
    if (existing)
      throw new InputError(`${folder} already holds shards, such as ${existing}; they are not overwritten`);
    removeAbandonedDrafts(folder);
    for (const name of shards) drafts.push(new Draft(join(folder, name), (source.mode & 0o066) | 0o600));
    await encode(source.read, set, drafts, () =>
      pause(run, source.size ? set.size / source.size : 0, 'writing shards'),
    );

    const description = describeSet(set);
    const bytes = headerSize(set);
    drafts.forEach((draft, symbol) => draft.write(encodeHeader({ symbol, description, bytes }), 0));
    await Promise.all(drafts.map((draft) => draft.finish()));
    drafts.forEach((draft, symbol) => moveToFreeName(draft.path, join(folder, shards[symbol])));
    flushFolder(folder);
    const { code, dataSymbols, size, sha256 } = set;
    const shardSize = bytes + bodySize(set);
    return warnings.on({ code, n, k: dataSymbols.length, size, sha256, shardSize, shards });
  } finally {
    source.close();
    for (const draft of drafts) await draft.discard();
  }
}
