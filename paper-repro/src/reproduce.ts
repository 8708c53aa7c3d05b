import { InputError, parseCode } from '@golomb-codes/core';
import {
  describe,
  LIMITS,
  option,
  Option,
  readOptions,
  requireChoice,
  requireInteger,
  Run,
  SIGNAL,
  type Given,
} from '@golomb-codes/core/internal';
import { simulate, type EngineOptions } from '@golomb-codes/simulation';
import { ENGINE, LINK } from '@golomb-codes/simulation/internal';
import { platform } from '#platform';
import { Checkpoints } from './checkpoints.js';
import { isComparison, type Context, type Findings, type Item, type Value } from './claim.js';
import { readKnownVerdicts, readPrinted } from './data.js';
import { CLAIMS, EXTENSIONS } from './items.js';
import { departuresFromCounts, departuresFromKnown } from './regression.js';
import { prepareReportFolder, unfinishedIn, writeReport } from './report/write.js';
import type { ClaimResult, Reproduction, Section } from './reproduction.js';
import { Simulator, type Effort } from './simulator.js';

const ALL = [...CLAIMS, ...EXTENSIONS];

function idsOf(only: readonly string[] | string): string[] {
  const ids = typeof only === 'string' ? only.split(/[\s,]+/).filter(Boolean) : only;
  if (!Array.isArray(ids))
    throw new InputError(`the claims are a list of ids, such as ['lrc-table-1'], not ${describe(only)}`);
  requireInteger('the number of ids', ids.length, 1);
  return ids.map((id) =>
    requireChoice(
      'an id',
      id,
      ALL.map((item) => item.id),
    ),
  );
}

export const REPRODUCE = {
  effort: option.oneOf<Effort>('the effort', ['quick', 'full']).default('quick').about('how far to simulate'),
  only: new Option({ kind: 'names' }, idsOf)
    .orNull()
    .otherwise('all')
    .about('the ids to compute, such as lrc-table-1,qc-figure-4'),
  seed: LINK.seed,
  data: option
    .of<string>('path')
    .about('a folder of printed values and known verdicts, in place of those that come with the program'),
  out: option
    .of<string>('path')
    .about(
      'a folder for the report; at full effort the work is saved there as it goes, and is resumed from there',
    ),
  signal: SIGNAL.about('ends the run early; the items that are finished are still returned'),
  onProgress: LIMITS.onProgress.about(
    'hears the share of the run that is done, and the id of the item that is being computed',
  ),
};

const OPTIONS = { ...REPRODUCE, ...ENGINE };

/** What to compute, and how. */
export interface ReproduceOptions extends EngineOptions, Given<typeof REPRODUCE> {}

function commandOf({ effort, seed, backend }: ReproduceOptions, only?: readonly string[]): string {
  const flags = [
    `--effort ${effort}`,
    `--seed ${seed}`,
    backend && `--backend ${backend}`,
    only && `--only ${only}`,
  ];
  return ['golomb reproduce', ...flags.filter(Boolean)].join(' ');
}

function judge({
  comparisons: listed = [],
  table,
  missing,
}: Findings): Pick<ClaimResult, 'verdict' | 'printed' | 'computed' | 'comparisons'> {
  const comparisons = [...listed, ...(table?.rows.flat().filter(isComparison) ?? [])];
  const side = (key: 'printed' | 'computed'): Record<string, Value> =>
    Object.fromEntries(comparisons.map((c) => [c.label, c[key]]));
  const unchecked = missing !== undefined || comparisons.length === 0;
  const verdict = comparisons.some(({ agrees }) => !agrees)
    ? 'differs'
    : unchecked
      ? 'not-checkable'
      : 'reproduced';
  return { verdict, printed: side('printed'), computed: side('computed'), comparisons };
}

/** A computation that fails is a finding about that item, and does not end the run. */
async function attempt(item: Item, context: Context): Promise<Findings & { failure?: string }> {
  try {
    return await item.compute(context);
  } catch (error) {
    return { failure: `It could not be computed: ${(error as Error).message}.` };
  }
}

/** Computes the claims of both papers from scratch, and compares them with the printed values. */
export async function reproduce(given?: ReproduceOptions): Promise<Reproduction> {
  const { options, warnings } = readOptions('reproduce', given, OPTIONS);
  const { effort, only, seed, out, backend, threads } = options;
  const run = new Run(options);
  const { signal } = run;
  const data = platform.dataFolder(options.data);
  const items = ALL.filter(({ id }) => only?.includes(id) ?? true);
  const printed = readPrinted(data);
  const known = readKnownVerdicts(data);
  if (out !== undefined) prepareReportFolder(out);
  // A back end that cannot run is bad usage, and not a verdict on the paper.
  const probe =
    items.some(({ simulates }) => simulates) &&
    (await simulate(parseCode('lrc:0,1,3'), { ebn0: [0], maxFrames: 1, backend, threads }));

  const checkpoints =
    probe && out !== undefined && effort === 'full' ? new Checkpoints(unfinishedIn(out), probe) : undefined;
  const simulator = new Simulator({ effort, seed, backend, threads, signal }, checkpoints);
  const secondsOf = (some: readonly Item[]): number =>
    some.reduce((sum, item) => sum + (item.seconds?.[effort] ?? 0.1), 0);
  const claims: ClaimResult[] = [];
  const extensions: Section[] = [];
  let failed = false;
  for await (const i of run.rounds(items.length)) {
    const item = items[i];
    const { id, title, summary } = item;
    const progress = (fraction: number): void =>
      run.report((secondsOf(items.slice(0, i)) + fraction * secondsOf([item])) / secondsOf(items), id);
    progress(0);
    if (checkpoints) checkpoints.item = id;
    const { failure, ...findings } = await attempt(item, { printed, data, simulator, progress });
    if (signal?.aborted) break;
    failed ||= failure !== undefined;

    const counts = item.simulates
      ? { command: commandOf({ effort, seed, backend }, [id]), ...simulator.takeUsed() }
      : undefined;
    const problems = [...(failure ? [failure] : []), ...(counts ? departuresFromCounts(counts, data) : [])];
    const section = {
      id,
      title,
      summary,
      finding: findings.finding,
      seeAlso: item.seeAlso?.map((other) => ({
        id: other,
        title: ALL.find(({ id }) => id === other)!.title,
      })),
      notes: [...(findings.missing ? [findings.missing] : []), ...(findings.notes ?? [])],
      table: findings.table,
      figure: findings.figure,
      counts,
      problems,
    };
    if (EXTENSIONS.includes(item)) extensions.push(section);
    else {
      const judged = judge(findings);
      claims.push({
        ...section,
        ...judged,
        basis: item.basis ?? (item.simulates ? 'simulated' : 'computed'),
        problems: [...problems, ...departuresFromKnown(judged, known[id])],
      });
    }
  }
  const reproduction = warnings.on({
    command: commandOf({ effort, seed, backend }, only),
    effort,
    seed,
    devices: [...simulator.devices],
    sources: { lrc: printed.lrc.source, qc: printed.qc.source },
    complete: !signal?.aborted,
    unchanged: [...claims, ...extensions].every(({ problems }) => problems.length === 0),
    claims,
    extensions,
  });
  if (out !== undefined) writeReport(reproduction, out);
  // The work of an item that could not be computed is in no report yet.
  if (checkpoints && reproduction.complete && !failed)
    platform.removeFrom(
      unfinishedIn(out!),
      items.map(({ id }) => id),
    );
  return run.end(reproduction);
}

/** Computes these claims like `reproduce`, and throws if any departs from its known verdict. */
export async function checkClaims(
  only: readonly string[] | string,
  given?: Omit<ReproduceOptions, 'only'>,
): Promise<ClaimResult[]> {
  const { only: _, ...others } = OPTIONS;
  const { options } = readOptions('checkClaims', given, others);
  const { claims, extensions } = await reproduce({ ...options, only });
  options.signal?.throwIfAborted();
  const problems = [...claims, ...extensions].flatMap(({ id, problems }) =>
    problems.map((problem) => `${id}: ${problem}`),
  );
  if (problems.length > 0) throw new Error(problems.join('\n'));
  return claims;
}
