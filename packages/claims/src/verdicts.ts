/** The verdicts that are on record, and what departs from them. */
import { fileExists, readTextFile, writeFileAtomic } from '@golomb-codes/core/files/internal';
import { parseJsonFile } from '@golomb-codes/core/internal';
import { z } from 'zod';
import type { Comparison, Value, Verdict } from './claim.js';
import type { ClaimResult } from './outcome.js';

/** What is pinned, by the id of the claim. A claim that differs has each difference pinned too, by its label. */
export type KnownVerdicts = Record<
  string,
  { verdict: Verdict; differences?: Record<string, { printed: Value; computed: Value }> }
>;

const value = z.union([z.string(), z.number(), z.boolean()]);
export const verdictsSchema: z.ZodType<KnownVerdicts> = z.record(
  z.string(),
  z.object({
    verdict: z.enum(['reproduced', 'differs', 'not-checkable']),
    differences: z.record(z.string(), z.object({ printed: value, computed: value })).optional(),
  }),
);

export const NOT_PINNED = 'It has no entry in verdicts.json.';

/** A file that does not exist pins nothing. */
export function readVerdicts(path: string): KnownVerdicts {
  if (!fileExists(path)) return {};
  return parseJsonFile(path, readTextFile(path), {
    what: 'a usable file of verdicts',
    schema: verdictsSchema,
  }).data;
}

export function writeVerdicts(path: string, verdicts: KnownVerdicts): void {
  writeFileAtomic(path, `${JSON.stringify(verdicts, null, 2)}\n`);
}

export function pinOf({
  verdict,
  comparisons,
}: Pick<ClaimResult, 'verdict' | 'comparisons'>): KnownVerdicts[string] {
  const differing = comparisons.filter(({ agrees }) => !agrees);
  const differences = Object.fromEntries(
    differing.map(({ label, printed, computed }) => [label, { printed, computed }]),
  );
  return { verdict, ...(differing.length > 0 && { differences }) };
}

export function departuresFromKnown(
  { verdict, comparisons }: { verdict: Verdict; comparisons: readonly Comparison[] },
  known: KnownVerdicts[string] | undefined,
): string[] {
  if (!known) return [NOT_PINNED];
  const problems =
    verdict === known.verdict ? [] : [`The verdict is ${verdict}, but it is known as ${known.verdict}.`];
  const differing = comparisons.filter(({ agrees }) => !agrees);
  for (const { label, printed, computed } of differing) {
    const pinned = known.differences?.[label];
    if (pinned?.printed === printed && pinned.computed === computed) continue;
    problems.push(`${label}: printed ${printed}, computed ${computed}. This is not a known difference.`);
  }
  const gone = Object.keys(known.differences ?? {}).filter(
    (label) => !differing.some((c) => c.label === label),
  );
  return [...problems, ...gone.map((label) => `${label}: the known difference is gone.`)];
}
