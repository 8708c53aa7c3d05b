/**
 * Runs a comparison as a job array. A task takes one code at a time, and keeps the state of its search in a file named
 * after the code's hash. Any run of a search takes the same steps, so a race can only cause work to be done twice.
 */
import type { ClusterComparison, Entry } from '../../platform.js';
import { requireSameComparison } from '../../runs/compare/comparison.js';
import { framesOf, hasEnded, laterOf, type ThresholdSearch } from '../../runs/compare/state.js';
import type { Searches } from '../../runs/compare/searches.js';
import { JobArray } from './job-array.js';
import type { ComparisonPlan } from './plan.js';
import { SharedFiles } from './shared-files.js';

export interface StoredSearch {
  search?: ThresholdSearch;
  /** The share of it that is done. */
  share: number;
  /** The time until which its task holds it, or 0 once the task has finished or given up. */
  heldUntil: number;
}

export const isFinished = (search?: ThresholdSearch): boolean =>
  Boolean(search?.structure && hasEnded(search));

export async function compareOnSlurm(
  entries: Entry[],
  searches: Searches,
  run: ClusterComparison,
): Promise<void> {
  const array = new JobArray(run, entries.length);
  const files = new SharedFiles(array.folder);
  const hashesOf = (some: readonly Entry[]): string[] => some.map(({ experiment }) => experiment.hash);

  function harvest(plan: ComparisonPlan): void {
    let hasNews = false;
    for (const { experiment } of plan.entries) {
      const known = searches.of(experiment);
      const stored = isFinished(known) ? undefined : files.read<StoredSearch>(experiment.hash);
      if (!stored?.search || laterOf(known, stored.search) === known) continue;
      run.onState(stored.search, stored.share, 'on Slurm');
      hasNews = true;
    }
    if (hasNews) run.save();
  }

  const earlier = array.earlierPlan<ComparisonPlan>('comparison');
  if (earlier) {
    const [stored, asked] = [earlier.entries, entries].map((some) => some.map(({ header }) => header));
    requireSameComparison(
      array.folder,
      { goal: earlier.goal, headers: stored },
      { goal: searches.goal, headers: asked },
    );
    harvest(earlier);
  }
  const open = entries.filter(({ experiment }) => !isFinished(searches.of(experiment)));
  const planned = hashesOf(earlier?.entries ?? []);
  const isAdopted =
    earlier &&
    array.suits(earlier) &&
    hashesOf(open).every((hash) => planned.includes(hash)) &&
    planned.every((hash) => hashesOf(entries).includes(hash));
  if (earlier && !isAdopted) await array.cancel(earlier);
  const withStates = open.map((entry) => ({ ...entry, earlier: searches.of(entry.experiment) }));
  const plan = isAdopted
    ? earlier
    : array.newPlan({ kind: 'comparison' as const, goal: searches.goal, entries: withStates });

  await array.carryOut(plan, !earlier, {
    harvest: () => harvest(plan),
    isDone: () => searches.open().length === 0,
    needsTask: () =>
      searches.open().some(({ hash }) => {
        const stored = files.read<StoredSearch>(hash);
        return !files.isHeld(hash, stored) && !isFinished(stored?.search);
      }),
    frames: () => searches.distinct.reduce((sum, experiment) => sum + framesOf(searches.of(experiment)), 0),
  });
}
