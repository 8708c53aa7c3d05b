/** A comparison of codes, as a table and as a figure. It is known by its shape, so this package needs no simulator. */
import {
  describe,
  option,
  Option,
  readOptions,
  requireChoice,
  type Given,
} from '@golomb-codes/core/internal';
import { listOf, refuse, type Figure } from './figure.js';
import { MARKER_NAMES } from './markers.js';
import { drawSweep, MAX_REFERENCES, SWEEP, type SweepPoint } from './sweep.js';
import type { TextTable } from './table.js';

/** What is read of a row of `compareCodes`. */
export interface ComparedCode extends Partial<
  Record<
    | 'n'
    | 'k'
    | 'transmitted'
    | 'rate'
    | 'girth'
    | 'cycles'
    | 'lightest'
    | 'limit'
    | 'gapToLimit'
    | 'difference'
    | 'differenceLow'
    | 'differenceHigh',
    number | null
  >
> {
  /** Its name. */
  code: string;
  /** What it is called, if not that. */
  label?: string;
  /** Its threshold in dB, if that is known. */
  ebn0: number | null;
  /** The lower end of the interval. */
  low: number | null;
  /** The upper end. */
  high: number | null;
}

/** What `compareCodes` gives fits. */
export interface ComparisonData {
  /** The frame error rate of the thresholds. */
  fer: number;
  /** One for each code. */
  rows: readonly ComparedCode[];
  /** The place of the baseline among them. */
  baseline?: number;
  /** The decoder and the link, in words. */
  method?: string;
  /** False if the run was interrupted. */
  complete?: boolean;
  /** They stand below the table. */
  warnings?: readonly string[];
}

export const isComparisonData = (value: unknown): value is ComparisonData =>
  typeof Object(value).fer === 'number' && Array.isArray(Object(value).rows);

function requireComparison(caller: string, value: ComparisonData): ComparisonData {
  return isComparisonData(value)
    ? value
    : refuse(`${caller} takes what compareCodes gives, not ${describe(value)}`);
}

const nameOf = ({ code, label }: ComparedCode): string => label ?? code;

const NONE = '–';
type Figures = number | null | undefined;

function fixed(value: Figures, digits: number, plus = ''): string {
  if (typeof value !== 'number') return NONE;
  const text = Math.abs(value).toFixed(digits);
  return Number(text) === 0 ? text : (value < 0 ? '−' : plus) + text;
}

/** The ends are rounded outwards, so that no interval is printed narrower than it is. */
function withInterval(value: Figures, low: Figures, high: Figures, plus = ''): string {
  if (typeof value !== 'number') return NONE;
  const ends = [Math.floor(100 * low! + 1e-9), Math.ceil(100 * high! - 1e-9)].map((end) =>
    fixed(end / 100, 2, plus),
  );
  return `${fixed(value, 2, plus)} (${ends.join(', ')})`;
}

interface Column {
  heading: string;
  cell(row: ComparedCode, isBaseline: boolean): string | number;
  /** The fields of a row that it shows. */
  fields?: (keyof ComparedCode)[];
  /** Whether it says anything about these rows. By default it does if one of them has its field. */
  tells?(rows: readonly ComparedCode[]): boolean;
  note?(baseline: string): string;
}

const COLUMNS = {
  code: { heading: 'Code', cell: nameOf, fields: ['code', 'label'] },
  n: { heading: 'n', cell: ({ n }) => n ?? NONE },
  transmitted: {
    heading: 'Sent',
    cell: ({ transmitted }) => transmitted ?? NONE,
    tells: (rows) => rows.some(({ n, transmitted }) => n !== transmitted),
    note: () => 'n counts the columns of H, punctured ones too, and the rate is k over the bits sent.',
  },
  k: { heading: 'k', cell: ({ k }) => k ?? NONE },
  rate: { heading: 'Rate', cell: ({ rate }) => fixed(rate, 3) },
  girth: { heading: 'Girth', cell: ({ girth }) => girth ?? NONE },
  cycles: {
    heading: 'Cycles',
    cell: ({ cycles }) => cycles ?? NONE,
    note: () => 'The cycles counted are the shortest.',
  },
  lightest: {
    heading: 'Weight',
    cell: ({ lightest }) => (typeof lightest === 'number' ? `≤ ${lightest}` : NONE),
    note: () =>
      'The weight is that of the lightest codeword found, which the minimum distance cannot exceed.',
  },
  ebn0: {
    heading: 'Eb/N0',
    cell: ({ ebn0, low, high }) => withInterval(ebn0, low, high),
    fields: ['ebn0', 'low', 'high'],
    tells: () => true,
  },
  gapToLimit: {
    heading: 'Gap',
    cell: ({ gapToLimit }) => fixed(gapToLimit, 2),
    fields: ['limit', 'gapToLimit'],
    note: () => "The gap is to the meta-converse for the code's size.",
  },
  difference: {
    heading: 'Difference',
    cell: (row, isBaseline) =>
      isBaseline ? '0' : withInterval(row.difference, row.differenceLow, row.differenceHigh, '+'),
    fields: ['difference', 'differenceLow', 'differenceHigh'],
    tells: (rows) => rows.length > 1,
    note: (baseline) => `The difference is from ${baseline}, and is negative for a better code.`,
  },
} satisfies Record<string, Column>;

type ColumnName = keyof typeof COLUMNS;
const NAMES = Object.keys(COLUMNS) as ColumnName[];

function columnNames(names: readonly string[]): ColumnName[] {
  if (listOf(names, 'the columns are a list of names').length === 0) refuse('a table needs a column');
  return names.map((name) => requireChoice('a column', name as ColumnName, NAMES));
}

export const COMPARISON_TABLE = {
  columns: new Option({ kind: 'names' }, columnNames)
    .otherwise('all that say anything')
    .about(`the columns of the table, among ${NAMES.join(', ')}`),
  math: option.switch().about('takes what stands between dollar signs in the labels as LaTeX mathematics'),
};

/** The options of `comparisonTable`. */
export interface ComparisonTableOptions extends Given<typeof COMPARISON_TABLE> {}

/** 0.001 as 10⁻³. */
function rateText(rate: number): string {
  const [mantissa, exponent] = rate.toExponential().split('e');
  const raised = [...exponent].map((digit) => '⁰¹²³⁴⁵⁶⁷⁸⁹'[Number(digit)] ?? '⁻').join('');
  return `${mantissa === '1' ? '' : `${mantissa}·`}10${raised}`;
}

/** The table of a comparison for people, to 0.01 dB, with notes on its columns, its method and its warnings. */
export function comparisonTable(comparison: ComparisonData, options?: ComparisonTableOptions): TextTable {
  const {
    fer,
    rows,
    baseline = 0,
    method,
    complete,
    warnings = [],
  } = requireComparison('comparisonTable', comparison);
  const { columns: chosen, math } = readOptions('comparisonTable', options, COMPARISON_TABLE).options;
  const tells = (name: ColumnName): boolean =>
    (COLUMNS[name] as Column).tells?.(rows) ?? rows.some((row) => (row[name] ?? null) !== null);
  const columns = (chosen ?? NAMES.filter(tells)).map((name): Column => COLUMNS[name]);
  return {
    caption: `Eb/N0 in dB at a frame error rate of ${rateText(fer)}, with 95% intervals`,
    columns: columns.map(({ heading }) => heading),
    rows: rows.map((row, i) => columns.map(({ cell }) => cell(row, i === baseline))),
    notes: [
      ...(complete === false ? ['The run was interrupted, so the table is not complete.'] : []),
      ...columns.flatMap(({ note }) => note?.(nameOf(rows[baseline])) ?? []),
      ...(method ? [`Simulated with ${method}.`] : []),
      ...warnings.map((warning) => warning.replace(/(?<!\.)$/, '.')),
    ],
    ...(math && { math }),
  };
}

/** The same for programs: a column for each field, unrounded. */
export function comparisonFields({ fer, rows }: ComparisonData, options?: ComparisonTableOptions): TextTable {
  const { columns = NAMES } = readOptions('saveTable', options, COMPARISON_TABLE).options;
  const fields = columns
    .flatMap((name) => (COLUMNS[name] as Column).fields ?? [name])
    .filter((field) => field !== 'label' || rows.some(({ label }) => label !== undefined));
  return {
    caption: '',
    columns: [...fields, 'atFer'],
    rows: rows.map((row) => [...fields.map((field) => row[field] ?? ''), fer]),
  };
}

type Located = ComparedCode & Omit<SweepPoint, 'x'>;

/** The most codes whose names differ in one number alone, with that number. */
function familyIn(rows: readonly Located[]): { pattern: string; members: Map<Located, number> } | undefined {
  const families = new Map<string, Map<Located, number>>();
  for (const row of rows.filter(({ label }) => label === undefined)) {
    for (const { 0: digits, index } of row.code.matchAll(/\d+/g)) {
      const pattern = `${row.code.slice(0, index)}x${row.code.slice(index + digits.length)}`;
      if (!families.has(pattern)) families.set(pattern, new Map());
      families.get(pattern)!.set(row, Number(digits));
    }
  }
  const [[pattern, members] = []] = [...families].sort(([, a], [, b]) => b.size - a.size);
  return pattern && members && members.size >= 3 ? { pattern, members } : undefined;
}

const { fer: _, ...FIGURE } = SWEEP;

export const COMPARISON_FIGURE = {
  ...FIGURE,
  xLabel: SWEEP.xLabel.otherwise('what the names differ in, or the row of the table'),
  limits: option.switch().about('draws the meta-converse of each code too'),
};

/** The options of `comparisonFigure`. */
export interface ComparisonFigureOptions extends Given<typeof COMPARISON_FIGURE> {}

/**
 * The thresholds of a comparison, with their intervals. Codes whose names differ in one number are drawn against it, and up
 * to four others as level lines. Otherwise the codes stand in the order of the table.
 */
export function comparisonFigure(comparison: ComparisonData, options?: ComparisonFigureOptions): Figure {
  const { fer, rows: all } = requireComparison('comparisonFigure', comparison);
  const { options: read, warnings } = readOptions('comparisonFigure', options, COMPARISON_FIGURE);
  const rows = all.filter((row): row is Located => [row.ebn0, row.low, row.high].every(Number.isFinite));
  if (rows.length === 0) refuse('no code of the comparison has a threshold');
  if (rows.length < all.length)
    warnings.add(
      `${all.length - rows.length} of the ${all.length} codes have no threshold, and are not drawn`,
    );

  const found = familyIn(rows);
  const family = found && rows.length - found.members.size <= MAX_REFERENCES ? found : undefined;
  const places = family?.members ?? new Map(rows.map((row) => [row, all.indexOf(row) + 1]));
  const areNamed = !family && all.length <= MARKER_NAMES.length;
  const points: SweepPoint[] = [...places].map(([row, x]) => {
    const { ebn0, low, high } = row;
    return { x, ebn0, low, high, group: areNamed ? nameOf(row) : (family?.pattern ?? 'Threshold') };
  });
  const bounds = [...places].flatMap(([{ limit }, x]) =>
    read.limits && typeof limit === 'number'
      ? { x, ebn0: limit, low: limit, high: limit, group: 'Meta-converse' }
      : [],
  );
  if (read.limits && bounds.length === 0)
    refuse('the comparison has no limits; they are for BPSK and QPSK over AWGN');
  return drawSweep(
    [...points, ...bounds],
    { ...read, fer, xLabel: read.xLabel ?? (family ? 'x' : 'Row of the table') },
    warnings,
    {
      references: rows
        .filter((row) => !places.has(row))
        .map((row) => ({ label: nameOf(row), ebn0: row.ebn0 })),
      ticks: areNamed ? all.map((_, i) => i + 1) : undefined,
    },
  );
}
