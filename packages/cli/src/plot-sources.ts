/** The files that `golomb plot` draws, and the names of their curves. */
import { basename } from 'node:path';
import { InputError } from '@golomb-codes/core';
import { withContext } from '@golomb-codes/core/internal';
import { readTextFile } from '@golomb-codes/core/node/internal';
import type { ComparisonData, CurveInput } from '@golomb-codes/plots';
import { parseComparison, type Size } from '@golomb-codes/plots/internal';
import { loadCurves } from '@golomb-codes/plots/node';
import {
  curveLabels,
  readComparison,
  readFloor,
  readResult,
  type Level,
  type SimulationResult,
} from '@golomb-codes/simulation';

/** How the files are to be read. */
interface Reading {
  ber?: boolean;
  axis?: string;
}

export type Header = Parameters<typeof curveLabels>[0][number];

/** What one file holds. Only our own files say which code and settings made them. */
export interface Source {
  path: string;
  curves: (CurveInput & { label: string })[];
  run?: Header;
  isFloor?: boolean;
  channels: string[];
  modulations: string[];
  sizes: Size[];
  warnings: string[];
}

const sizeOf = ({ code, settings }: Header): Size => ({
  n: code.transmitted,
  k: code.k,
  rate: settings.rate,
  modulation: settings.modulation,
});

/** What a run said about its numbers holds for their figure too. */
export const storedWarnings = (path: string, { warnings = [] }: { warnings?: readonly string[] }): string[] =>
  warnings.map((warning) => `${path}: ${warning}`);

/** A floor file holds estimates, and may hold counts where plain simulation was quicker. Each kind is a curve. */
function floorSource(path: string, { ber }: Reading): Source {
  const run = readFloor(path);
  if (ber) throw new InputError(`${path} is a floor estimate, which has no bit error rates`);
  const counted = run.points
    .filter(({ method }) => method === 'monte-carlo')
    .map((point) => ({ ...point, frames: point.samples, frameErrors: point.failures }));
  // Weighted samples without a failure bound nothing.
  const estimated = run.points.filter(({ method, fer }) => method !== 'monte-carlo' && fer > 0);
  const empty = run.points.length - counted.length - estimated.length;
  const lacking = `${path} has no estimate${empty > 0 ? ` at ${empty} of its points` : ' yet'}`;
  const curves: Source['curves'] = [
    { label: 'counted', points: counted, style: 'markers' },
    { label: 'estimated', points: estimated, style: 'estimate' },
  ];
  return {
    path,
    run,
    isFloor: true,
    channels: [run.settings.channel],
    modulations: [],
    sizes: [sizeOf(run)],
    warnings: [...storedWarnings(path, run), ...(empty > 0 || run.points.length === 0 ? [lacking] : [])],
    curves: curves
      .filter(({ points }) => points.length > 0)
      .map((curve) => ({ ...curve, settings: run.settings })),
  };
}

function resultSource(path: string, run: SimulationResult<Level>): Source {
  const { channel, modulation = 'bpsk' } = run.settings;
  return {
    path,
    run,
    curves: [{ label: '', points: run.points, settings: run.settings }],
    channels: [channel],
    modulations: [modulation],
    sizes: [sizeOf(run)],
    warnings: [
      ...storedWarnings(path, run),
      ...(run.points.length === 0 ? [`${path} holds no counts yet`] : []),
    ],
  };
}

/** The points that the search for each code has simulated. */
function comparisonSources(path: string): Source[] {
  const { rows, searches } = readComparison(path);
  return rows.flatMap(({ code, label, hash }) => {
    const result = searches.find((search) => search.result.code.hash === hash)?.result;
    return result ? resultSource(path, { ...result, code: { ...result.code, name: label ?? code } }) : [];
  });
}

function tableSource(path: string, { ber, axis }: Reading): Source {
  const { sizes, curves, ...contents } = loadCurves(path, { ber, esn0: axis === 'esn0' });
  const { modulations } = contents;
  const modulation = modulations.length === 1 ? modulations[0] : undefined;
  const stated = sizes.map(({ n, k }) => ({ n, k, rate: k / n, modulation }));
  const settings = stated.length === 1 && modulation ? stated[0] : undefined;
  return { path, ...contents, curves: curves.map((curve) => ({ ...curve, settings })), sizes: stated };
}

const hasFormat = (text: string, name: string): boolean =>
  new RegExp(`"format":\\s*"golomb-codes/${name}"`).test(text);

/** The comparison that a file holds, as JSON or as CSV, if it holds one. */
export function comparisonIn(path: string): ComparisonData | undefined {
  const text = readTextFile(path);
  return hasFormat(text, 'comparison')
    ? readComparison(path)
    : withContext(path, () => parseComparison(text));
}

export function sourcesIn(path: string, reading: Reading): Source[] {
  const text = readTextFile(path);
  if (hasFormat(text, 'comparison')) return comparisonSources(path);
  if (hasFormat(text, 'floor')) return [floorSource(path, reading)];
  if (/^\s*\{/.test(text) || /\.json$/i.test(path)) return [resultSource(path, readResult(path))];
  if (comparisonIn(path))
    throw new InputError(`${path} holds thresholds and no curves; those are in the comparison's .json file`);
  return [tableSource(path, reading)];
}

/** The result file that a floor file continues: the first of the same code and settings. Any other file is its own. */
export function twinOf(source: Source, sources: readonly Source[]): Source {
  const isAlike = ({ run, isFloor }: Source): boolean =>
    run !== undefined &&
    !isFloor &&
    run.code.hash === source.run!.code.hash &&
    new Set(curveLabels([run, source.run!], ['', ''])).size === 1;
  return (source.isFloor && sources.find(isAlike)) || source;
}

/** The legend: what `--label` says for each curve or each file, or else what the files say, with their names if need be. */
export function labelsOf(sources: readonly Source[], given: string[] | undefined): string[] {
  const all = sources.flatMap((source, file) =>
    source.curves.map(({ label }) => ({ ...source, label, file })),
  );
  if (given?.length === all.length) return given;
  if (given?.length === sources.length) {
    return all.map(({ file, curves, label }) =>
      curves.length > 1 ? `${given[file]}: ${label}` : given[file],
    );
  }
  if (given) {
    const curves = all.length > sources.length ? `, which hold ${all.length} curves` : '';
    throw new InputError(`there are ${given.length} labels for ${sources.length} files${curves}`);
  }
  const runs = sources.filter((source) => source.run && twinOf(source, sources) === source);
  const named = curveLabels(
    runs.map(({ run }) => run!),
    runs.map(({ path }) => basename(path)),
  );
  const texts = all.map(({ file, label }) =>
    [named[runs.indexOf(twinOf(sources[file], sources))], label].filter(Boolean).join(', '),
  );
  return texts.map((text, i) =>
    texts.filter((other) => other === text).length > 1 ? `${text} (${basename(all[i].path)})` : text,
  );
}
