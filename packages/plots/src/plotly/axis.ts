/** An axis of plotly.js: where it puts a value, and which part of it shows. */
import { padded } from '../axes.js';
import { fromPlotlyText } from '../typography.js';
import { Unsupported, type Attributes } from './support.js';

export interface TraceAxis {
  label: string;
  log: boolean;
  /** The values at its left and right, or lower and upper, ends. On a reversed axis they fall. */
  domain: [number, number];
  /** Whether the figure asks for these ends. If not, any that enclose the data will do. */
  isFixed: boolean;
  /** The places of ticks that the figure asks for, with their text. Categories stand at 0, 1, 2, … */
  ticks?: [place: number, text: string][];
}

export interface AxisReader {
  /** NaN for a value that has no place, such as null, or 0 on a logarithmic axis. */
  placeOf(value: unknown): number;
  /** The same for a shape or an annotation, where a number counts the categories. */
  placeOfNote(value: unknown): number;
  log: boolean;
  /** The axis that shows these places. */
  around(places: number[]): TraceAxis;
}

export const textOf = (title: unknown): string =>
  fromPlotlyText(String(Object(title).text ?? (typeof title === 'object' ? '' : (title ?? ''))));

const isWord = (value: unknown): boolean => typeof value === 'string' && Number.isNaN(Number(value));

function categoriesOf(name: string, axis: Attributes, values: unknown[]): string[] | undefined {
  const {
    type = '-',
    categoryarray = [],
    categoryorder = categoryarray.length > 0 ? 'array' : 'trace',
  } = axis;
  if (type === '-' && values.some((value) => /^\d{4}-\d\d/.test(String(value))))
    throw new Unsupported(`dates on the ${name} axis`);
  if (type !== 'category' && !(type === '-' && values.some(isWord))) return undefined;
  if (type === '-' && !values.every(isWord))
    throw new Unsupported(`words among numbers on the ${name} axis, without layout.${name}axis.type`);
  const names = [...new Set([...(categoryorder === 'array' ? categoryarray : []), ...values].map(String))];
  if (!categoryorder.startsWith('category')) return names;
  names.sort((a, b) => (isWord(a) || isWord(b) ? Number(a > b) - Number(a < b) : Number(a) - Number(b)));
  return categoryorder.endsWith('descending') ? names.reverse() : names;
}

function enclosing(places: number[], log: boolean): [number, number] {
  if (places.length === 0) return log ? [1, 10] : [0, 1];
  if (!log) return padded(places, 0.04);
  const [least, most] = padded(places.map(Math.log10), 0);
  const top = Math.ceil(most - 1e-9);
  return [10 ** Math.min(Math.floor(least + 1e-9), top - 1), 10 ** top];
}

/** Reads `layout.xaxis` or `layout.yaxis`, given all that the traces put on it. */
export function readAxis(name: 'x' | 'y', given: Attributes | undefined, all: unknown[]): AxisReader {
  const axis = given ?? {};
  const isGap = (value: unknown): boolean => value === null || value === undefined || value === '';
  const categories = categoriesOf(
    name,
    axis,
    all.filter((value) => !isGap(value)),
  );
  const indices = new Map(categories?.map((category, i) => [category, i]));
  const log = axis.type === 'log';

  function placeOf(value: unknown): number {
    if (isGap(value)) return NaN;
    if (categories) return indices.get(String(value)) ?? NaN;
    return log && !(Number(value) > 0) ? NaN : Number(value);
  }

  function ticks(): TraceAxis['ticks'] {
    if (!axis.tickvals || (axis.tickmode ?? 'array') !== 'array')
      return categories?.map((text, i) => [i, textOf(text)]);
    if (categories) throw new Unsupported(`layout.${name}axis.tickvals on an axis of categories`);
    return axis.tickvals.map((value: number, i: number) => [value, textOf(axis.ticktext?.[i] ?? value)]);
  }

  return {
    log,
    placeOf,
    placeOfNote: (value) => (categories && !isGap(value) && !isWord(value) ? Number(value) : placeOf(value)),
    around(places) {
      const shared = { label: textOf(axis.title), log, ticks: ticks() };
      // The ends of a logarithmic axis are given as exponents.
      if (axis.range && !axis.autorange)
        return { ...shared, isFixed: true, domain: axis.range.map((end: number) => (log ? 10 ** end : end)) };
      const toZero = axis.rangemode === 'tozero' && !log;
      const wanted = [...places, ...indices.values(), ...(toZero ? [0] : [])].filter((place) =>
        log ? place > 0 : Number.isFinite(place),
      );
      const [low, high] = enclosing(wanted, log);
      const isReversed = axis.autorange === 'reversed';
      return {
        ...shared,
        isFixed: isReversed || toZero || categories !== undefined,
        domain: isReversed ? [high, low] : [low, high],
      };
    },
  };
}
