/** What makes a run fail: a verdict or a known difference that changed, or a simulation that moved. */
import type { Comparison, Verdict } from './claim.js';
import { decibelText, difference } from './compare.js';
import { committedThresholds, type Counts } from './counts.js';
import type { KnownVerdicts } from './data.js';

/** Few errors give heavy tails. At this width, a quick run's 85 thresholds all hold for over 999 seeds in 1,000. */
const SIGMAS = 6;

export function departuresFromKnown(
  { verdict, comparisons }: { verdict: Verdict; comparisons: readonly Comparison[] },
  known: KnownVerdicts[string] | undefined,
): string[] {
  if (!known) return ['It has no entry in verdicts.json.'];
  const problems =
    verdict === known.verdict ? [] : [`The verdict is ${verdict}, but it is known as ${known.verdict}.`];
  const differing = comparisons.filter(({ agrees }) => !agrees);
  for (const { label, printed, computed } of differing) {
    const pinned = known.differences[label];
    if (pinned?.printed === printed && pinned.computed === computed) continue;
    problems.push(`${label}: printed ${printed}, computed ${computed}. This is not a known difference.`);
  }
  const gone = Object.keys(known.differences).filter((label) => !differing.some((c) => c.label === label));
  return [...problems, ...gone.map((label) => `${label}: the known difference is gone.`)];
}

/** A fault that costs every code the same would leave the gains as they are, so the thresholds are checked too. */
export function departuresFromCounts({ thresholds }: Counts, data: string): string[] {
  const committed = committedThresholds(data);
  return Object.entries(thresholds).flatMap(([name, threshold]) => {
    const full = committed[name];
    if (!full) return [`${name} has no committed full-effort counts to be checked against.`];
    const { ebn0, standardError } = difference(threshold, full);
    if (Math.abs(ebn0) <= SIGMAS * standardError) return [];
    return [`${name} needs ${decibelText(threshold)}, but ${decibelText(full)} in the committed counts.`];
  });
}
