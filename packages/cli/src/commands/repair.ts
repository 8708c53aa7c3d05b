import { InputError } from '@golomb-codes/core';
import { repair, type RepairResult } from '@golomb-codes/storage';
import { REPAIR } from '@golomb-codes/storage/internal';
import type { Command } from 'commander';
import { addFlags, type Flags } from '../flags.js';
import { interruptSignal } from '../interrupt.js';
import { printResult, warn } from '../output.js';
import { withProgress } from '../progress.js';

function describe({ missing, corrupt, rounds, salvaged, repaired, read, verified }: RepairResult): string {
  if (missing.length + corrupt.length === 0) {
    return verified ? 'All shards are intact.' : 'All shards are there. Their contents were not checked.';
  }
  const listed = (label: string, names: string[]): string[] =>
    names.length > 0 ? [`${label}: ${names.join(', ')}`] : [];
  return [
    ...listed('missing', missing),
    ...listed('corrupt', corrupt),
    ...rounds.flatMap((round, i) =>
      round.map(({ shard, sources }) => `round ${i + 1}: ${shard} = ${sources.join(' + ')}`),
    ),
    ...listed('repaired stripe by stripe', salvaged),
    `Rebuilt ${repaired.length} of them from ${read.length} shards.`,
  ].join('\n');
}

export function define(command: Command): void {
  addFlags(command, { Options: REPAIR })
    .argument('<dir>', 'the folder of shards')
    .action(async (dir: string, options: Flags<{ verify: boolean }>) => {
      const result = await withProgress((onProgress) =>
        repair(dir, { verify: options.verify, signal: interruptSignal(), onProgress }),
      );
      for (const { name, reason } of result.ignored) warn(`${name} was not used: ${reason}`);
      for (const { from, to } of result.movedAside) warn(`what was in ${from} is now in ${to}`);
      printResult(options, result, () => describe(result));
      for (const { reason } of result.unwritable) warn(reason);
      const unwritable = result.unwritable.map(({ name }) => name);
      const lost = result.unrepaired.filter((name) => !unwritable.includes(name));
      if (lost.length > 0) throw new Error(`beyond repair: ${lost.join(', ')}`);
      if (unwritable.length > 0)
        throw new InputError(`mend or remove these links, and repair again: ${unwritable.join(', ')}`);
    });
}
