import { dirname } from 'node:path';
import type { WithWarnings } from '@golomb-codes/core';
import { option, readOptions, Run, unlessIndex, type Given } from '@golomb-codes/core/internal';
import { Draft, removeAbandonedDrafts } from '@golomb-codes/core/node/internal';
import { flushFolder } from './files.js';
import { pause, STORAGE } from './progress.js';
import { nameIn, withFolder, type IgnoredFile, type ShardFolder } from './folder.js';
import { encodeHeader } from './header.js';
import { stripesOf } from './layout.js';
import { Places } from './places.js';
import { planRebuild } from './plan.js';
import { ascending, StripeReader } from './stripe-reader.js';

/** Shards are given by their file names. */
export interface RepairResult extends WithWarnings {
  /** Those that were not there. */
  missing: string[];
  /** Those that were found to be damaged. */
  corrupt: string[];
  /** Those that were written again. */
  repaired: string[];
  /** Each shard of a round is the XOR of its sources, which are intact or come from earlier rounds. */
  rounds: { shard: string; sources: string[] }[][];
  /** Those repaired stripe by stripe from the good blocks of damaged shards. They are in no round. */
  salvaged: string[];
  /** Those beyond repair, and the `unwritable` ones. They are left as they were. */
  unrepaired: string[];
  /** Those whose name is a symbolic link that cannot be written through, as into a disk that is not there. */
  unwritable: { name: string; reason: string }[];
  /** The shards that were read to rebuild the others. */
  read: string[];
  /** Whether every shard was also read once to check it. */
  verified: boolean;
  /** The `*.shard` files that were not used. */
  ignored: IgnoredFile[];
  /** Files that had a shard's name without being that shard, and were renamed to make room. */
  movedAside: { from: string; to: string }[];
}

interface Rebuilt {
  /** The drafts that are whole and have the checksum that the headers expect. */
  whole: Map<number, Draft>;
  /** Whether another one came out with the wrong checksum. */
  mismatch: boolean;
}

async function rebuild(
  folder: ShardFolder,
  reader: StripeReader,
  places: Places,
  drafts: Draft[],
  run: Run,
): Promise<Rebuilt> {
  const { set } = folder;
  const [{ description, bytes, mode }] = folder.files.flat();
  const damaged = reader.damaged;
  const { unrepaired } = planRebuild(set.h, damaged, damaged);
  const avoided = damaged.filter((symbol) => !unrepaired.includes(symbol));
  const whole = new Map<number, Draft>();
  for (const symbol of damaged) {
    const path = places.pathOf(symbol);
    if (path === undefined) continue;
    if (dirname(path) !== folder.path) removeAbandonedDrafts(dirname(path));
    const draft = new Draft(path, mode);
    drafts.push(draft);
    whole.set(symbol, draft);
    draft.write(encodeHeader({ symbol, description, bytes }), 0);
  }
  const checksums = set.checksums.map(() => 0);
  for (const stripe of stripesOf(set)) {
    if (whole.size === 0) break;
    await pause(run, (stripe.index * set.dataSymbols.length * set.blockSize) / set.size, 'rebuilding shards');
    for (const symbol of reader.load(stripe, [...whole.keys()], avoided).unrepaired) whole.delete(symbol);
    for (const [symbol, draft] of whole) {
      reader.buffer.seal(symbol);
      checksums[symbol] = reader.buffer.chain(symbol, checksums[symbol]);
      draft.write(reader.buffer.record(symbol), bytes + stripe.offset);
    }
  }
  const wrong = [...whole.keys()].filter((symbol) => checksums[symbol] !== set.checksums[symbol]);
  for (const symbol of wrong) whole.delete(symbol);
  return { whole, mismatch: wrong.length > 0 };
}

export const REPAIR = {
  verify: option.switch().orNull().default(true).about('whether to check the shards that no repair needs'),
  ...STORAGE,
};

/**
 * Rebuilds the missing and corrupt shards from their repair groups. Finding corruption takes one read of every
 * shard. A shard is replaced in one step, after its checksum has been confirmed. What is beyond repair is listed in
 * `unrepaired`.
 */
export async function repair(path: string, given?: Given<typeof REPAIR>): Promise<RepairResult> {
  const { options, warnings } = readOptions('repair', unlessIndex(given), REPAIR);
  const run = new Run(options);
  return withFolder(path, async (folder) => {
    const reader = new StripeReader(folder);
    let verified = options.verify;
    if (verified) await reader.verify(run);
    removeAbandonedDrafts(path);
    const drafts: Draft[] = [];
    const places = new Places(folder);
    const installed = new Map<number, string>();
    try {
      for (;;) {
        const known = reader.damaged.length;
        const { whole, mismatch } = await rebuild(folder, reader, places, drafts, run);
        // A source may turn out to be damaged too. Then the plan is made again.
        const suspicious = mismatch && !verified;
        if (suspicious) await reader.verify(run);
        verified ||= suspicious;
        if (!suspicious && reader.damaged.length === known) {
          await Promise.all([...whole.values()].map((draft) => draft.finish()));
          folder.close();
          for (const [symbol, draft] of whole) installed.set(symbol, places.install(symbol, draft));
          break;
        }
        for (const draft of drafts.splice(0)) await draft.discard();
      }
      for (const written of new Set([path, ...drafts.map((draft) => dirname(draft.path))]))
        flushFolder(written);
    } finally {
      for (const draft of drafts) await draft.discard();
    }

    const name = (symbol: number): string => installed.get(symbol) ?? nameIn(folder, symbol);
    const names = (symbols: Iterable<number>): string[] => ascending(symbols).map(name);
    const plan = planRebuild(folder.set.h, reader.damaged, [...installed.keys()]);
    return warnings.on({
      missing: names(reader.missing),
      corrupt: names(reader.corrupt),
      repaired: names(installed.keys()),
      rounds: plan.rounds.map((round) =>
        round.map(({ symbol, sources }) => ({ shard: name(symbol), sources: names(sources) })),
      ),
      salvaged: names(plan.unrepaired),
      unrepaired: names(reader.damaged.filter((symbol) => !installed.has(symbol))),
      unwritable: [...places.unwritable].map(([symbol, reason]) => ({ name: name(symbol), reason })),
      read: names(reader.read),
      verified,
      ignored: folder.ignored,
      movedAside: places.movedAside,
    });
  });
}
