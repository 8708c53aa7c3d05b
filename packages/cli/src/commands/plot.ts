import { basename } from 'node:path';
import { limits } from '@golomb-codes/analysis';
import { InputError } from '@golomb-codes/core';
import { readTextFile } from '@golomb-codes/core/node/internal';
import { errorRateFigure, type CurveInput } from '@golomb-codes/plots';
import { limitsFor, type Size } from '@golomb-codes/plots/internal';
import { loadCurves, saveFigure } from '@golomb-codes/plots/node';
import { curveLabels, levelLabel, readFloor, readResult } from '@golomb-codes/simulation';
import { CHANNELS } from '@golomb-codes/simulation/internal';
import { option, type Given } from '@golomb-codes/core/internal';
import type { Command } from 'commander';
import { addFlags, type Flags } from '../flags.js';
import { printResult, requireOtherFile, warn } from '../output.js';

const OPTIONS = {
  out: option
    .of<string>('path')
    .required()
    .about('the figure: .pdf, .tex (pgfplots), .csv, .svg, .png or .html'),
  title: option.of<string>('text').about('a title above the figure'),
  label: option.of<string[]>('repeated').about('the legend entry of each file or curve, in order'),
  ber: option.switch().about('draw bit error rates instead of frame error rates'),
  limits: option.switch().about('add the limits for codes of this size, and uncoded BPSK'),
  n: option
    .integer('the length n', 1)
    .otherwise("each code's own")
    .about('the transmitted bits for `limits`'),
  k: option.integer('the dimension k', 1).about('the information bits for `limits`'),
};

type PlotFlags = Flags<Given<typeof OPTIONS>>;

type Header = Parameters<typeof curveLabels>[0][number];

/** What one file holds. Only our own files say which code and settings made them. */
interface Source {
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
});

/** What a run said about its numbers holds for their figure too. */
const storedWarnings = (path: string, { warnings = [] }: { warnings?: string[] }): string[] =>
  warnings.map((warning) => `${path}: ${warning}`);

/** A floor file holds estimates, and may hold counts where plain simulation was quicker. Each kind is a curve. */
function floorSource(path: string, { ber }: PlotFlags): Source {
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
    curves: curves.filter(({ points }) => points.length > 0),
  };
}

function readSource(path: string, flags: PlotFlags): Source {
  const text = readTextFile(path);
  if (/"format":\s*"golomb-codes\/floor"/.test(text)) return floorSource(path, flags);
  if (/^\s*\{/.test(text) || /\.json$/i.test(path)) {
    const run = readResult(path);
    const { channel, modulation = 'bpsk' } = run.settings;
    return {
      path,
      run,
      curves: [{ label: '', points: run.points }],
      channels: [channel],
      modulations: [modulation],
      sizes: [sizeOf(run)],
      warnings: [
        ...storedWarnings(path, run),
        ...(run.points.length === 0 ? [`${path} holds no counts yet`] : []),
      ],
    };
  }
  const { sizes, ...contents } = loadCurves(path, { ber: flags.ber });
  return { path, ...contents, sizes: sizes.map(({ n, k }) => ({ n, k, rate: k / n })) };
}

/** The result file that a floor file continues: the first of the same code and settings. Any other file is its own. */
function twinOf(source: Source, sources: readonly Source[]): Source {
  const isAlike = ({ run, isFloor }: Source): boolean =>
    run !== undefined &&
    !isFloor &&
    run.code.hash === source.run!.code.hash &&
    new Set(curveLabels([run, source.run!], ['', ''])).size === 1;
  return (source.isFloor && sources.find(isAlike)) || source;
}

/** The legend: what `--label` says for each curve or each file, or else what the files say, with their names if need be. */
function labelsOf(sources: readonly Source[], given: string[] | undefined): string[] {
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

/** The sizes for the limits: that of `--n` and `--k`, or else those that the files state. */
function sizesOf(sources: readonly Source[], { n, k }: PlotFlags): { sizes: Size[]; warnings: string[] } {
  if ((n === undefined) !== (k === undefined)) throw new InputError('--n and --k go together');
  const other = sources.find(
    ({ channels, modulations }) =>
      channels.some((channel) => !/awgn/.test(channel)) ||
      modulations.some((name) => !/^[bq]psk$/.test(name)),
  );
  if (other) throw new InputError(`the limits are for BPSK over AWGN, which ${other.path} is not`);
  const stated = sources.flatMap(({ sizes }) => sizes);
  if (!n || !k) return { sizes: stated, warnings: [] };
  const isStated = stated.some((size) => size.n === n && size.k === k);
  const warnings = sources
    .filter(({ sizes }) => !isStated && sizes.length > 0)
    .map(
      ({ path, sizes }) =>
        `${path} is of a (${sizes[0].n}, ${sizes[0].k}) code, but the limits are for (${n}, ${k})`,
    );
  return { sizes: [{ n, k, rate: k / n }], warnings };
}

/** The label of the level, if the files name channels that `simulate` has. */
function axisOf(sources: readonly Source[]): string | undefined {
  const named = sources.flatMap((source) => source.channels);
  const channels = Object.keys(CHANNELS).filter((channel) => named.includes(channel));
  const labels = new Set(channels.map((channel) => levelLabel({ channel } as Header['settings'])));
  if (labels.size > 1) throw new InputError(`the channels ${channels.join(' and ')} cannot share an axis`);
  return [...labels][0];
}

async function run(files: string[], flags: PlotFlags): Promise<void> {
  const { out, title, ber } = flags;
  if (!flags.limits && (flags.n ?? flags.k)) throw new InputError('--n and --k give the size for --limits');
  requireOtherFile(out, files);
  const warnings: string[] = [];
  function report(messages: readonly string[]): void {
    warnings.push(...messages);
    for (const message of messages) warn(message);
  }
  const sources = files.map((path) => readSource(path, flags));
  report(sources.flatMap((source) => source.warnings));
  const xLabel = axisOf(sources);

  const labels = labelsOf(sources, flags.label);
  // A floor takes the colour of the counts that it continues, and every other curve has its own.
  const owned = sources.flatMap((source) =>
    source.curves.map((curve) => ({ curve, owner: source.run ? twinOf(source, sources) : curve })),
  );
  const owners = [...new Set(owned.map(({ owner }) => owner))];
  const curves = owned.map(({ curve, owner }, i) => ({
    ...curve,
    label: labels[i],
    series: owners.indexOf(owner),
  }));
  if (curves.every(({ points }) => points.length === 0)) throw new InputError('there is no point to draw');
  const all: Source['curves'] = [...curves];
  if (flags.limits) {
    const chosen = sizesOf(sources, flags);
    const bounds = limitsFor(curves, chosen.sizes, limits, { ber });
    report([...chosen.warnings, ...bounds.warnings]);
    all.push(...bounds.curves);
  }
  await saveFigure(out, errorRateFigure(all, { title, ber, xLabel }));
  printResult(flags, { file: out, curves: all.map(({ label }) => label), warnings }, () => `Wrote ${out}.`);
}

export function define(command: Command): void {
  addFlags(command, { Options: OPTIONS })
    .argument('<files...>', "result files, floor files, CSV tables or AFF3CT's output")
    .action(run);
}
