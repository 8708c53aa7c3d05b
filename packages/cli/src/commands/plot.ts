import { limits } from '@golomb-codes/analysis';
import { InputError, range } from '@golomb-codes/core';
import { option, type Given } from '@golomb-codes/core/internal';
import {
  comparisonFigure,
  errorRateFigure,
  type ComparisonData,
  type CurveStyle,
  type Figure,
} from '@golomb-codes/plots';
import { DASH_NAMES, ERROR_RATES, limitsFor, MARKER_NAMES, type Size } from '@golomb-codes/plots/internal';
import { saveFigure } from '@golomb-codes/plots/node';
import { levelLabel } from '@golomb-codes/simulation';
import { CHANNELS } from '@golomb-codes/simulation/internal';
import type { Command } from 'commander';
import { addFlags, optionsIn, type Flags } from '../flags.js';
import { printResult, requireOtherFile, warn } from '../output.js';
import {
  comparisonIn,
  labelsOf,
  sourcesIn,
  storedWarnings,
  twinOf,
  type Header,
  type Source,
} from '../plot-sources.js';

const { ber, fer: _, axis, ...PAGE } = ERROR_RATES;

const CONTENT = {
  out: option
    .of<string>('path')
    .required()
    .about('the figure: .pdf, .tex (pgfplots), .csv, .svg, .png or .html'),
  ber,
  axis,
  curves: option.switch().about('draws the points that a comparison has simulated, and not its thresholds'),
  limits: option.switch().about('adds the limits for codes of this size, and uncoded BPSK'),
  uncoded: option.switch().default(true).about('whether to draw uncoded BPSK with the limits'),
  n: option
    .integer('the length n', 1)
    .otherwise("each code's own")
    .about('the transmitted bits for `limits`'),
  k: option.integer('the dimension k', 1).about('the information bits for `limits`'),
};

const eachCurve = option.of<string[]>('repeated');

const CURVES = {
  label: eachCurve.about('the legend entry of each file or curve, in order'),
  color: eachCurve.about('names or codes of CSS, such as black,#d55e00'),
  marker: eachCurve.about(`${MARKER_NAMES.join(', ')}, each also with -open, or none`),
  dash: eachCurve.about(DASH_NAMES.join(', ')),
};

type PlotFlags = Flags<Given<typeof CONTENT & typeof CURVES & typeof PAGE>>;
type Report = (messages: readonly string[]) => void;

/** Each of the three flags gives one value for all curves, or one for each. `auto` leaves a curve as it would be. */
function stylesOf(flags: PlotFlags, count: number): CurveStyle[] {
  const styles = range(0, count).map((): CurveStyle => ({}));
  for (const key of ['color', 'marker', 'dash'] as const) {
    const values = flags[key]?.flatMap((list) => list.split(/,(?![^(]*\))/).map((value) => value.trim())) ?? [
      'auto',
    ];
    if (values.length !== 1 && values.length !== count)
      throw new InputError(
        `--${key} has ${values.length} values for ${count} curves; give one for all, or one for each`,
      );
    for (const [i, style] of styles.entries())
      if ((values[i] ?? values[0]) !== 'auto') style[key] = values[i] ?? values[0];
  }
  return styles;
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
  return {
    sizes: [{ n, k, rate: k / n, modulation: sources.flatMap(({ modulations }) => modulations)[0] }],
    warnings,
  };
}

/** The label of the level, if the files name channels that `simulate` has. */
function axisOf(sources: readonly Source[]): string | undefined {
  const named = sources.flatMap((source) => source.channels);
  const channels = Object.keys(CHANNELS).filter((channel) => named.includes(channel));
  const labels = new Set(channels.map((channel) => levelLabel({ channel } as Header['settings'])));
  if (labels.size > 1) throw new InputError(`the channels ${channels.join(' and ')} cannot share an axis`);
  return [...labels][0];
}

function curvesFigure(
  files: string[],
  flags: PlotFlags,
  report: Report,
): { figure: Figure; labels: string[] } {
  const sources = files.flatMap((path) => sourcesIn(path, flags));
  report(sources.flatMap((source) => source.warnings));
  const xLabel = axisOf(sources);

  const labels = labelsOf(sources, flags.label);
  const styles = stylesOf(flags, labels.length);
  // A floor takes the colour of the counts that it continues, and every other curve has its own.
  const owned = sources.flatMap((source) =>
    source.curves.map((curve) => ({ curve, owner: source.run ? twinOf(source, sources) : curve })),
  );
  const owners = [...new Set(owned.map(({ owner }) => owner))];
  const curves = owned.map(({ curve, owner }, i) => ({
    ...curve,
    ...styles[i],
    label: labels[i],
    series: owners.indexOf(owner),
  }));
  if (curves.every(({ points }) => points.length === 0)) throw new InputError('there is no point to draw');
  const all: Source['curves'] = [...curves];
  if (flags.limits) {
    const chosen = sizesOf(sources, flags);
    const bounds = limitsFor(curves, chosen.sizes, limits, {
      ber: flags.ber,
      axis: flags.axis,
      uncoded: flags.uncoded,
    });
    report([...chosen.warnings, ...bounds.warnings]);
    all.push(...bounds.curves);
  }
  const figure = errorRateFigure(all, { xLabel, ...optionsIn(flags, PAGE, { ber, axis }) } as Given<
    typeof ERROR_RATES
  >);
  return { figure, labels: all.map(({ label }) => label) };
}

function thresholdsFigure(
  comparison: ComparisonData,
  flags: PlotFlags,
): { figure: Figure; labels: string[] } {
  const misplaced = [flags.ber && '--ber', flags.axis === 'esn0' && '--axis esn0', flags.n && '--n'].find(
    Boolean,
  );
  if (misplaced)
    throw new InputError(`${misplaced} is for curves, which --curves draws in place of the thresholds`);
  const { label } = flags;
  if (label && label.length !== comparison.rows.length)
    throw new InputError(`there are ${label.length} labels for ${comparison.rows.length} codes`);
  const labelled = {
    ...comparison,
    rows: comparison.rows.map((row, i) => ({ ...row, label: label?.[i] ?? row.label })),
  };
  const options = optionsIn(flags, PAGE, { limits: CONTENT.limits }) as Given<typeof PAGE>;
  const groupsOf = ({ records }: Figure): string[] => [
    ...new Set(records!.map(({ group }) => String(group))),
  ];
  const labels = groupsOf(comparisonFigure(labelled, options));
  return {
    figure: comparisonFigure(labelled, { ...options, styles: stylesOf(flags, labels.length) }),
    labels,
  };
}

async function run(files: string[], flags: PlotFlags): Promise<void> {
  const { out } = flags;
  if (!flags.limits && (flags.n ?? flags.k)) throw new InputError('--n and --k give the size for --limits');
  requireOtherFile(out, files);
  const warnings: string[] = [];
  function report(messages: readonly string[]): void {
    warnings.push(...messages);
    for (const message of messages) warn(message);
  }
  // One threshold is no figure, but its points are.
  const comparison = files.length === 1 && !flags.curves ? comparisonIn(files[0]) : undefined;
  const areThresholds = comparison && (comparison.rows.length > 1 || !('searches' in comparison));
  if (areThresholds) report(storedWarnings(files[0], comparison));
  const { figure, labels } = areThresholds
    ? thresholdsFigure(comparison, flags)
    : curvesFigure(files, flags, report);
  warnings.push(...(figure.warnings ?? []));
  await saveFigure(out, figure);
  printResult(flags, { file: out, curves: labels, warnings }, () => `Wrote ${out}.`);
}

export function define(command: Command): void {
  addFlags(command, {
    Options: CONTENT,
    'The page': PAGE,
    'The curves, with one value for all, or one for each, or auto': CURVES,
  })
    .argument('<files...>', "result, floor or comparison files, CSV tables or AFF3CT's output")
    .action(run);
}
