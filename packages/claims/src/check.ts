import { InputError } from '@golomb-codes/core';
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
  type Settled,
  type Warnings,
} from '@golomb-codes/core/internal';
import type { EngineOptions } from '@golomb-codes/simulation';
import { ENGINE, LINK } from '@golomb-codes/simulation/internal';
import { platform } from '#platform';
import type { Context, Effort, Findings, Item, Paper } from './claim.js';
import { itemsOf, judge, requireFindings } from './findings.js';
import type { ClaimResult, PaperReport, Section } from './outcome.js';
import { prepareReportFolder, writeReport } from './report/write.js';
import { Simulator } from './simulations.js';
import { departuresFromKnown, pinOf, readVerdicts, writeVerdicts, type KnownVerdicts } from './verdicts.js';

function idsOf(only: readonly string[] | string): string[] {
  const ids = typeof only === 'string' ? only.split(/[\s,]+/).filter(Boolean) : only;
  if (!Array.isArray(ids))
    throw new InputError(`the claims are a list of ids, such as ['lrc-table-1'], not ${describe(only)}`);
  requireInteger('the number of ids', ids.length, 1);
  return ids;
}

/** What every check of a paper takes. */
export const CHECK = {
  effort: option.oneOf<Effort>('the effort', ['quick', 'full']).default('quick').about('how far to simulate'),
  only: new Option({ kind: 'names' }, idsOf)
    .orNull()
    .otherwise('all')
    .about('the ids to compute, such as lrc-table-1,qc-figure-4'),
  seed: LINK.seed,
  out: option
    .of<string>('path')
    .about('a folder for the report; the work is saved there as it goes, and is resumed from there'),
  signal: SIGNAL.about('ends the run early; the items that are finished are still returned'),
  onProgress: LIMITS.onProgress.about(
    'hears the share of the run that is done, and the id of the item that is being computed',
  ),
};

export const PINS = {
  verdicts: option
    .of<KnownVerdicts | string>('value')
    .otherwise('nothing is pinned')
    .about('the verdicts on record, or the path of their file'),
  pin: option.switch().about('puts the verdicts of this run on record, in their file'),
  command: option
    .of<string>('value')
    .default('golomb reproduce')
    .about('the command that the report names, without its flags'),
};

const OPTIONS = { ...CHECK, ...PINS, ...ENGINE };

/** The options of `checkPaper`. */
export interface CheckOptions extends EngineOptions, Given<typeof CHECK>, Given<typeof PINS> {}

type Options = Settled<typeof OPTIONS>;

function commandOf({ command, effort, seed, backend }: Options, only?: readonly string[]): string {
  const flags = [
    `--effort ${effort}`,
    `--seed ${seed}`,
    backend && `--backend ${backend}`,
    only && `--only ${only}`,
  ];
  return [command, ...flags.filter(Boolean)].join(' ');
}

/** The file and line of the author's code in which an error arose, if the stack shows one. */
function placeOf({ stack = '' }: Error): string {
  const frames = stack
    .split('\n')
    .filter((line) => /^\s+at /.test(line) && !/[\\/](dist|node_modules)[\\/]|node:|https?:/.test(line));
  const [, place] = frames.map((line) => /([^\\/( ]+:\d+):\d+\)?$/.exec(line)).find(Boolean) ?? [];
  return place ? ` (${place})` : '';
}

/** A computation that fails is a finding about that item, and does not end the run. */
async function attempt(
  item: Item,
  context: Context,
  macros: string[],
): Promise<Findings & { failure?: string }> {
  try {
    return requireFindings(await item.compute(context), macros);
  } catch (error) {
    const reason = error instanceof Error ? error.message + placeOf(error) : String(error);
    return { failure: `It could not be computed: ${reason}.` };
  }
}

/** An item as it was computed, before it is held against the record. */
interface Computed {
  section: Section;
  claim?: Omit<ClaimResult, keyof Section>;
  failed: boolean;
}

async function computeAll(
  paper: Paper,
  items: Item[],
  options: Options,
  simulator: Simulator,
  run: Run,
): Promise<Computed[]> {
  const { effort, seed, backend } = options;
  const { signal } = run;
  const all = itemsOf(paper);
  const secondsOf = (some: readonly Item[]): number =>
    some.reduce((sum, item) => sum + (item.seconds?.[effort] ?? 0.1), 0);
  const computed: Computed[] = [];
  for await (const i of run.rounds(items.length)) {
    const item = items[i];
    const { id, title, summary = '' } = item;
    const progress = (fraction: number): void =>
      run.report((secondsOf(items.slice(0, i)) + fraction * secondsOf([item])) / secondsOf(items), id);
    progress(0);
    const { used, ...simulations } = simulator.forItem(id, progress);
    const macros = computed.flatMap(({ section }) => Object.keys(section.numbers ?? {}));
    const { failure, ...findings } = await attempt(
      item,
      { ...simulations, effort, seed, backend, signal, progress },
      macros,
    );
    if (signal?.aborted) break;

    const made = used();
    const simulates = item.simulates ?? Object.keys({ ...made.thresholds, ...made.curves }).length > 0;
    const counts = simulates ? { command: commandOf(options, [id]), ...made } : undefined;
    const section = {
      id,
      title,
      summary,
      finding: findings.finding,
      seeAlso: item.seeAlso?.map((other) => ({
        id: other,
        title: all.find(({ id }) => id === other)!.title,
      })),
      notes: [...(findings.missing ? [findings.missing] : []), ...(findings.notes ?? [])],
      table: findings.table,
      figure: findings.figure,
      numbers: findings.numbers,
      counts,
      problems: [...(failure ? [failure] : []), ...((counts && paper.problemsIn?.(counts)) ?? [])],
    };
    const basis = item.basis ?? (simulates ? 'simulated' : 'computed');
    computed.push({
      section,
      claim: paper.claims.includes(item) ? { ...judge(findings), basis } : undefined,
      failed: failure !== undefined,
    });
  }
  return computed;
}

/** The record after this run. With `pin` it takes the verdict of every claim that could be computed, and drops claims that are gone. */
function recordAfter(
  known: KnownVerdicts,
  computed: Computed[],
  paper: Paper,
  { pin, verdicts }: Options,
  warnings: Warnings,
): Map<string, KnownVerdicts[string]> {
  const record = new Map(Object.entries(known));
  const gone = [...record.keys()].filter((id) => !paper.claims.some((claim) => claim.id === id));
  if (!pin) {
    for (const id of gone) warnings.add(`a verdict is pinned for ${id}, which is no claim of the paper`);
    return record;
  }
  for (const id of gone) record.delete(id);
  for (const { section, claim, failed } of computed)
    if (claim && !failed) record.set(section.id, pinOf(claim));
  writeVerdicts(verdicts as string, Object.fromEntries(record));
  return record;
}

/**
 * Computes each claim of a paper from its inputs, compares it with what the paper prints, and holds the verdict against the
 * one on record. `unchanged` is false if one has moved, or has none on record.
 */
export async function checkPaper(paper: Paper, given?: CheckOptions): Promise<PaperReport> {
  const { options, warnings } = readOptions('checkPaper', given, OPTIONS);
  const { effort, only, seed, out, backend, threads, verdicts = {} } = options;
  const all = itemsOf(paper);
  for (const warning of paper.warnings ?? []) warnings.add(warning);
  for (const id of only ?? [])
    requireChoice(
      'an id',
      id,
      all.map((item) => item.id),
    );
  if (options.pin && typeof verdicts !== 'string')
    throw new InputError('to pin the verdicts, give the path of their file');
  const items = all.filter(({ id }) => only?.includes(id) ?? true);
  const known = typeof verdicts === 'string' ? readVerdicts(verdicts) : verdicts;
  const run = new Run(options);
  const { signal } = run;
  if (out !== undefined) prepareReportFolder(out);
  const folder = out === undefined ? undefined : platform.join(out, 'unfinished');
  const simulator = new Simulator({ seed, backend, threads, signal, folder });
  // A back end that cannot run is bad usage, and not a verdict on the paper.
  if (backend !== undefined && items.some(({ simulates }) => simulates !== false)) await simulator.probe();

  const computed = await computeAll(paper, items, options, simulator, run);
  const record = recordAfter(known, computed, paper, options, warnings);
  const claims = computed.flatMap(({ section, claim }): ClaimResult[] => {
    if (!claim) return [];
    const problems = [...section.problems, ...departuresFromKnown(claim, record.get(section.id))];
    return [{ ...section, ...claim, pinned: record.has(section.id), problems }];
  });
  const extensions = computed.flatMap(({ section, claim }) => (claim ? [] : section));
  const report = warnings.on({
    command: commandOf(options, only),
    effort,
    seed,
    devices: [...simulator.devices],
    sources: Object.fromEntries(Object.entries(paper.parts ?? {}).map(([key, { source }]) => [key, source])),
    complete: !signal?.aborted,
    unchanged: [...claims, ...extensions].every(({ problems }) => problems.length === 0),
    claims,
    extensions,
  });
  if (out !== undefined) writeReport(paper, report, out);
  // The work of an item that could not be computed is in no report yet.
  if (folder !== undefined && report.complete && !computed.some(({ failed }) => failed))
    platform.removeFrom(
      folder,
      items.map(({ id }) => id),
    );
  return run.end(report);
}
