/** The simulations of a run. Items that need the same one share it, and an interrupted run goes on from its files. */
import { codeOf, InputError, parseCode, type Code, type SparseMatrix } from '@golomb-codes/core';
import { describe, orRefusal } from '@golomb-codes/core/internal';
import {
  compareCodes,
  mergeResults,
  simulate,
  type CodeComparison,
  type CompareOptions,
  type ComparisonRow,
  type EngineOptions,
  type Levels,
  type SimulationOptions,
  type SimulationResult,
  type Threshold,
} from '@golomb-codes/simulation';
import { hashOf, thresholdOf } from '@golomb-codes/simulation/internal';
import { platform } from '#platform';
import type { Counts } from './counts.js';

/** A code, its matrix, or a short form. */
export type CodeSource = Code | SparseMatrix | string;

/** A comparison in which every code has its threshold. */
export interface FinishedComparison extends CodeComparison {
  /** Each is an estimate that `difference` takes. */
  rows: (ComparisonRow & Threshold)[];
}

/** They take the run's seed, back end and signal, report progress, and put their counts into the report. */
export interface Simulations {
  /** `compareCodes` for a list of codes, or for codes by their labels. It throws if one has no threshold. */
  compare(
    codes: readonly CodeSource[] | Record<string, CodeSource>,
    options?: Omit<CompareOptions, 'out' | 'resume' | 'signal'>,
  ): Promise<FinishedComparison>;
  /** The `simulate` of the simulation package. */
  simulate(
    code: CodeSource,
    options: Omit<SimulationOptions, 'out' | 'resume' | 'signal'> & {
      ebn0?: Levels;
      esn0?: Levels;
      probability?: Levels;
    },
  ): Promise<SimulationResult>;
}

interface RunSettings extends EngineOptions {
  seed: number;
  signal?: AbortSignal;
  /** Where the work is saved as it goes, in a folder for each item. */
  folder?: string;
}

const codeFrom = (source: CodeSource): Code =>
  typeof source === 'string' ? parseCode(source) : codeOf(source);

const identityOf = ({ name, h, transmitted }: Code): unknown[] => [
  name,
  h.rowStart,
  h.columnIndex,
  transmitted,
];

/** Undefined for a request with a user's function, which no text identifies. */
const keyOf = (request: object): string | undefined =>
  Object.values(request).some((value) => typeof value === 'function') ? undefined : JSON.stringify(request);

/** Adds a value under a code's name, or joins it to the one there. One that cannot be joined gets a number. */
function note<T>(
  record: Map<string, T>,
  name: string,
  value: T,
  joined: (earlier: T) => T | undefined,
): void {
  for (let number = 1; ; number++) {
    const key = number === 1 ? name : `${name} (${number})`;
    const both = record.has(key) ? joined(record.get(key)!) : value;
    if (both === undefined) continue;
    record.set(key, both);
    return;
  }
}

export class Simulator {
  /** The devices that really ran. */
  readonly devices = new Set<string>();
  /** By the settings, with the searches of every code that has had them. */
  private readonly comparisons = new Map<string | undefined, CodeComparison>();
  private readonly results = new Map<string | undefined, SimulationResult>();
  private probed?: Promise<SimulationResult>;

  constructor(private readonly run: RunSettings) {}

  /** Any result of this run. It names the release, the arithmetic and the noise, and shows that the back end can run. */
  probe(): Promise<SimulationResult> {
    const { backend, threads } = this.run;
    this.probed ??= simulate(parseCode('lrc:0,1,3'), { ebn0: [0], maxFrames: 1, backend, threads });
    return this.probed;
  }

  private requestOf<Options extends { seed?: number; backend?: string }>(given: Options): Options {
    return { ...given, seed: given.seed ?? this.run.seed, backend: given.backend ?? this.run.backend };
  }

  /** The name is a hash of all that decides the counts, so that work under other settings is never taken up. */
  private async file(
    item: string,
    codes: readonly Code[],
    key: string | undefined,
  ): Promise<string | undefined> {
    if (this.run.folder === undefined || key === undefined) return undefined;
    const { software, arithmetic, noise } = await this.probe();
    const all = [software, arithmetic, noise, ...codes.flatMap(identityOf), JSON.parse(key)];
    const folder = platform.join(this.run.folder, item);
    platform.makeFolder(folder);
    return platform.join(folder, `${hashOf(JSON.stringify(all)).slice(0, 20)}.json`);
  }

  private async compare(item: string, codes: Code[], options: CompareOptions): Promise<FinishedComparison> {
    const { threads, signal } = this.run;
    const { labels, baseline, onProgress, ...given } = options;
    const request = this.requestOf(given);
    const key = keyOf(request);
    const out = await this.file(item, codes, key);
    const resume = this.comparisons.get(key);
    const comparison = await compareCodes(codes, {
      threads,
      ...request,
      labels,
      baseline,
      onProgress,
      signal,
      out,
      resume,
    });
    signal?.throwIfAborted();
    if (key !== undefined) this.comparisons.set(key, comparison);
    const failed = comparison.rows.find(({ failure }) => failure);
    if (failed) throw new InputError(`for ${failed.code}, ${failed.failure}`);
    return {
      ...comparison,
      rows: comparison.rows.map((row) => ({ ...row, ...thresholdOf(comparison, row.hash) })),
    };
  }

  private async simulate(
    item: string,
    code: Code,
    options: Parameters<Simulations['simulate']>[1],
  ): Promise<SimulationResult> {
    const { threads, signal } = this.run;
    const { onProgress, ...given } = options;
    const request = this.requestOf(given);
    const settings = keyOf(request);
    const key = settings && hashOf(JSON.stringify(identityOf(code)), settings);
    if (this.results.has(key)) return this.results.get(key)!;
    const out = await this.file(item, [code], settings);
    const result = await simulate(code, {
      threads,
      ...request,
      onProgress,
      signal,
      out,
    } as SimulationOptions & { ebn0: Levels });
    signal?.throwIfAborted();
    if (key !== undefined) this.results.set(key, result);
    return result;
  }

  /** The simulations for one item, and the function that gives the counts of those that it has made. */
  forItem(
    item: string,
    progress: (fraction: number) => void,
  ): Simulations & { used(): Omit<Counts, 'command'> } {
    const thresholds = new Map<string, Threshold>();
    const curves = new Map<string, SimulationResult>();
    return {
      compare: async (sources, options) => {
        if (typeof sources !== 'object' || sources === null || 'h' in sources)
          throw new InputError(
            `compare takes a list of codes, or codes by their labels, not ${describe(sources)}`,
          );
        const labels = Array.isArray(sources) ? undefined : Object.keys(sources);
        const numeral = labels?.find((label) => /^\d+$/.test(label));
        if (numeral)
          throw new InputError(
            `an object sorts labels such as ${numeral}, which would move the rows; give a list and its labels`,
          );
        const comparison = await this.compare(item, Object.values(sources).map(codeFrom), {
          labels,
          onProgress: progress,
          ...options,
        });
        for (const { code, hash } of comparison.rows) {
          const threshold = thresholdOf(comparison, hash);
          note(thresholds, code, threshold, (earlier) =>
            earlier.result === threshold.result ? earlier : undefined,
          );
          this.devices.add(threshold.result.device);
        }
        return comparison;
      },
      simulate: async (source, options) => {
        const result = await this.simulate(item, codeFrom(source), {
          onProgress: ({ fraction }) => progress(fraction),
          ...options,
        });
        note(curves, result.code.name, result, (earlier) => {
          if (result.points.every((point) => earlier.points.includes(point))) return earlier;
          const both = orRefusal(() => mergeResults([earlier, result]));
          return both instanceof InputError ? undefined : { ...both, stop: earlier.stop };
        });
        this.devices.add(result.device);
        return result;
      },
      used: () => ({ thresholds: Object.fromEntries(thresholds), curves: Object.fromEntries(curves) }),
    };
  }
}
