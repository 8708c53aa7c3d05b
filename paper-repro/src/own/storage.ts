import { repairCensus } from '@golomb-codes/analysis';
import { parseCode } from '@golomb-codes/core';
import { platform } from '#platform';
import type { Item } from '../context.js';
import { countText } from '../printed-forms.js';

/** Five symbols of a code whose repair takes the most rounds. */
function hardestLoss(code: string): number[] {
  const { examples } = repairCensus(parseCode(code).h, 5, { containing: 0 });
  return Object.values(examples).at(-1)!;
}

export const storage: Item = {
  id: 'own-storage',
  title: 'Repairing a real file',
  summary:
    'A file is split into shards by the first code of Table I. Five are deleted, in a pattern that needs the most rounds, and rebuilt.',
  async compute() {
    const bytes = new Uint8Array(1_000_000).map((_, i) => Math.imul(i, 0x9e3779b1) >>> 24);
    const [set, { rounds, read }] = await platform.repairFile(bytes, hardestLoss);
    const rows = rounds.flatMap((steps, round) =>
      steps.map((step) => [round + 1, step.shard, step.sources.join(', ')]),
    );
    return {
      table: {
        caption: `Repair with the (${set.n}, ${set.k}) code ${set.code}`,
        columns: ['round', 'rebuilt', 'as the XOR of'],
        rows,
      },
      notes: [
        `Rebuilding took ${read.length} of the ${set.n} shards. All ${countText(set.size)} bytes were then restored and compared.`,
      ],
    };
  },
};
