import {
  checkPaper,
  type ClaimResult,
  type Context,
  type Item,
  type PaperReport,
} from '@golomb-codes/claims';
import * as reports from '@golomb-codes/claims/internal';
import { option, readOptions, type Given } from '@golomb-codes/core/internal';
import type { EngineOptions } from '@golomb-codes/simulation';
import { ENGINE } from '@golomb-codes/simulation/internal';
import { platform } from '#platform';
import type { Item as PapersItem } from './context.js';
import { readKnownVerdicts, readPrinted } from './data.js';
import { framingOf } from './framing.js';
import { CLAIMS, EXTENSIONS } from './items.js';
import { departuresFromCounts } from './regression.js';
import { Simulator } from './simulator.js';

export const REPRODUCE = {
  ...reports.CHECK,
  data: option
    .of<string>('path')
    .about('a folder of printed values and known verdicts, in place of those that come with the program'),
};

const OPTIONS = { ...REPRODUCE, ...ENGINE };

/** What to compute, and how. */
export interface ReproduceOptions extends EngineOptions, Given<typeof REPRODUCE> {}

/** The outcome of `reproduce`. */
export interface Reproduction extends PaperReport {
  /** The citations of the two papers. */
  sources: { lrc: string; qc: string };
}

/** Computes the claims of both papers from scratch, and compares them with the printed values. */
export async function reproduce(given?: ReproduceOptions): Promise<Reproduction> {
  const { options, warnings } = readOptions('reproduce', given, OPTIONS);
  const { data: folder, ...check } = options;
  const data = platform.dataFolder(folder);
  const printed = readPrinted(data);
  const sources = { lrc: printed.lrc.source, qc: printed.qc.source };
  const withData = (item: PapersItem): Item => ({
    ...item,
    simulates: item.simulates ?? false,
    compute: (context: Context) =>
      item.compute({ ...context, printed, data, simulator: new Simulator(context) }),
  });
  const report = await checkPaper(
    {
      ...framingOf(sources),
      claims: CLAIMS.map(withData),
      extensions: EXTENSIONS.map(withData),
      problemsIn: (counts) => departuresFromCounts(counts, data),
      warnings: warnings.list,
    },
    { ...check, verdicts: readKnownVerdicts(data) },
  );
  return { ...report, sources };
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

/** Writes report.html, report.json, summary.md, and the files of each item in tables/, figures/ and counts/. */
export function writeReport(reproduction: Reproduction, folder: string): void {
  reports.writeReport(framingOf(reproduction?.sources ?? {}), reproduction, folder);
}

/** The contents of report.json: the reproduction without its figures and counts, which have files of their own. */
export function reportJson(reproduction: Reproduction): object {
  return reports.reportJson(reproduction);
}

/** Creates the report's folder. Call it before a long run, to learn early that it cannot be written. */
export function prepareReportFolder(folder: string): void {
  reports.prepareReportFolder(folder);
}
