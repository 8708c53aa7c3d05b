/** Other people's curves, from the tables that they publish. */
import { InputError } from '@golomb-codes/core';
import { describe, option, readOptions, type Given } from '@golomb-codes/core/internal';
import type { Curve, CurveInput } from '../curves.js';
import { refuse } from '../figure.js';
import { cellsOf } from './cells.js';
import { groupsOf } from './groups.js';
import type { Rate } from './headings.js';
import { linesOf, refuseAt, type Line } from './lines.js';
import { pointsOf } from './points.js';
import type { Table, Warn } from './rows.js';
import { seriesOf } from './series.js';
import { tablesOf } from './tables.js';

export const CURVE_FILE = {
  ber: option.switch().about('reads bit error rates in place of frame error rates'),
  esn0: option.switch().about('takes the levels from a column of Es/N0, where there is one'),
  label: option
    .of<string>('text')
    .otherwise('"Curve", or the name of the file')
    .about('the label of a curve that the text does not name'),
};

/** How a table of error rates is read. */
export interface CurveFileOptions extends Given<typeof CURVE_FILE> {}

/** What a table of error rates holds. */
export interface CurveFile {
  /** As `errorRateFigure` takes them. */
  curves: (CurveInput & { label: string })[];
  /** What was assumed or left out, each with its line. */
  warnings: string[];
  /** The channels that the text names, in lower case, such as "awgn" or "bec". */
  channels: string[];
  /** The modulations that it names, such as "bpsk". */
  modulations: string[];
  /** The codes' sizes that it states: n bits sent for k information bits. */
  sizes: { n: number; k: number }[];
}

/** Thrown where the table lacks the kind of rate that was asked for. */
class OtherRate extends InputError {}

function curvesOf(table: Table, rate: Rate, title: string, warn: Warn, esn0: boolean): CurveFile['curves'] {
  const all = seriesOf(table, rate, warn, esn0);
  if (all.length === 0)
    throw new OtherRate(
      `line ${table.line.number}: the table has no ${rate === 'fer' ? 'frame' : 'bit'} error rates`,
    );
  const cells = cellsOf(table);
  const parts = all.flatMap((series) => {
    const rows = table.rows.filter((row) => series.block.some((i) => row.cells[i] !== ''));
    return groupsOf(table, series.block, series.level, rows, warn).map((group) => ({ series, group }));
  });
  // Tables side by side may each have a column of names, which then says it all.
  const areNamed = new Set(parts.map(({ group }) => group.name).filter(Boolean)).size === parts.length;
  return parts.flatMap(({ series, group }) => {
    // Curves that share a column of levels need not all have a point at each.
    const sharesLevel = all.some((other) => other !== series && other.level === series.level);
    const points = pointsOf(group.rows, { table, series, cells, rate, warn }, sharesLevel);
    const label = [group.name, !areNamed && series.name].filter(Boolean).join(', ') || title;
    const style = /^(solid|dashed|markers|estimate|bound)$/.exec(
      group.rows[0].cells[series.own('style')] ?? '',
    );
    return points.length === 0 ? [] : { label, points, ...(style && { style: style[0] as Curve['style'] }) };
  });
}

/** A simulator's title, or the line above each of several tables if those differ, or else the label. */
function titlesOf(tables: readonly Table[], label: string): string[] {
  const captions = tables.map(({ caption }) => caption?.text);
  const areTitles = tables.length > 1 && new Set(captions.filter(Boolean)).size === tables.length;
  return tables.map(
    ({ parameters }, i) =>
      parameters.title ?? (areTitles ? captions[i]! : tables.length > 1 ? `${label} (${i + 1})` : label),
  );
}

function cellsUnder({ columns, rows }: Table, heading: string): string[] {
  const index = columns.findIndex((column) => column.heading.toLowerCase() === heading);
  return index < 0 ? [] : rows.map(({ cells }) => cells[index].toLowerCase());
}

function sizesOf(table: Table): CurveFile['sizes'] {
  const dimensions = cellsUnder(table, 'k');
  const listed = cellsUnder(table, 'n').map((n, i) => ({ n: Number(n), k: Number(dimensions[i]) }));
  const sizes = table.parameters.size ? [table.parameters.size] : listed;
  return sizes.filter(({ n, k }) => Number.isInteger(n) && Number.isInteger(k) && k > 0 && k <= n);
}

function read(lines: readonly Line[], rate: Rate, label: string, esn0: boolean): CurveFile {
  const warnings = new Set<string>();
  const warn: Warn = (message) => warnings.add(message);
  const tables = tablesOf(lines, rate, warn);
  const titles = titlesOf(tables, label);
  const byTable = tables.map((table, i) => curvesOf(table, rate, titles[i], warn, esn0));
  // Tables that give their curves the same names are told apart by their titles.
  const labels = byTable.flat().map((curve) => curve.label);
  const areApart = new Set(labels).size === labels.length;
  const curves = byTable.flatMap((own, i) =>
    own.map((curve) =>
      areApart || curve.label === titles[i] ? curve : { ...curve, label: `${titles[i]}, ${curve.label}` },
    ),
  );
  if (curves.length === 0) refuseAt(tables[0].line, 'none of the rows below it has a rate');
  const named = (key: 'channel' | 'modulation'): string[] =>
    [...new Set(tables.flatMap((table) => table.parameters[key] ?? cellsUnder(table, key)))].filter(Boolean);
  const sizes = new Map(tables.flatMap(sizesOf).map((size) => [`${size.n} ${size.k}`, size]));
  return {
    curves,
    warnings: [...warnings],
    channels: named('channel'),
    modulations: named('modulation'),
    sizes: [...sizes.values()],
  };
}

function isReadable(lines: readonly Line[], rate: Rate, esn0: boolean): boolean {
  try {
    read(lines, rate, '', esn0);
    return true;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/**
 * The error-rate curves in a CSV table, in columns set apart by spaces or bars, or in the output of AFF3CT, Sionna or
 * ldpc-toolbox. A point without errors comes as a rate of 0 with its upper bound. A text with a token that could
 * change a number, and that no grammar accounts for, is refused with an `InputError` that names the line and the token.
 */
export function parseCurves(text: string, options?: CurveFileOptions): CurveFile {
  if (typeof text !== 'string') refuse(`parseCurves takes the text of a table, not ${describe(text)}`);
  const { options: named, warnings } = readOptions('parseCurves', options, CURVE_FILE);
  const { ber, esn0 = false, label = 'Curve' } = named;
  const lines = linesOf(text);
  try {
    return warnings.on(read(lines, ber ? 'ber' : 'fer', label, esn0));
  } catch (error) {
    if (!(error instanceof OtherRate)) throw error;
    if (!isReadable(lines, ber ? 'fer' : 'ber', esn0)) refuse(error.message);
    refuse(
      `${error.message}. ${ber ? 'Its frame error rates are read without' : 'Its bit error rates are read with'} --ber, or { ber: true }`,
    );
  }
}
