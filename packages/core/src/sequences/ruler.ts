import { requireList, requireText } from '../arguments.js';
import { InputError, quoted, requireInteger } from '../errors.js';

export const MAX_MARKS = 1000;

const DASH = /\s*[-–−]\s*/;

/** Dashes also stand in a range, and between the gaps of a ruler. Only what can be neither is taken as marks. */
function dashedMarks(text: string, terms: number[]): number[] {
  if (terms.length === 2)
    throw new InputError(`${quoted(text)} could be a range; write ${terms} for two marks, or list them all`);
  if (terms.every((term, i) => i === 0 || term > terms[i - 1])) return terms;
  const marks = terms.reduce((sums, gap) => [...sums, sums[sums.length - 1] + gap], [0]);
  const advice = terms.includes(0) ? '' : `; if they are a ruler's gaps, its marks are ${marks}`;
  throw new InputError(`the marks in ${quoted(text)} do not ascend, as they must between dashes${advice}`);
}

/**
 * Reads non-negative integers separated by commas or spaces, with or without brackets, in the order typed. Three or more
 * that ascend may have dashes between them, as in `0-1-4-9-11`.
 */
export function parseSequence(text: string): number[] {
  requireText('a ruler to parse', text);
  const bare = text.trim().replace(/^(?:\{(.*)\}|\[(.*)\]|\((.*)\))$/s, '$1$2$3');
  const dashed = bare.trim().split(DASH, MAX_MARKS + 1);
  if (dashed.length > 1 && dashed.length <= MAX_MARKS && dashed.every((term) => /^\d{1,15}$/.test(term)))
    return dashedMarks(text, dashed.map(Number));
  return bare
    .trim()
    .split(/\s*[,;]\s*|\s+/)
    .map((term) => {
      if (/^\d{1,15}$/.test(term)) return Number(term);
      throw new InputError(`${quoted(term)} in ${quoted(text)} is not a non-negative whole number`);
    });
}

/** Reads a ruler such as `0,1,4,6`, `{0, 1, 4, 6}` or `6 4 1 0`, and returns its marks in ascending order. */
export function parseRuler(text: string): number[] {
  return sortedMarks(parseSequence(text));
}

/** The marks in ascending order. They must be distinct non-negative integers. */
export function sortedMarks(marks: readonly number[]): number[] {
  requireList('a ruler', marks);
  requireInteger('the number of marks', marks.length, 1, MAX_MARKS);
  const sorted = Array.from(marks, (mark) => requireInteger('a mark', mark, 0)).sort((a, b) => a - b);
  const repeated = sorted.find((mark, i) => mark === sorted[i + 1]);
  if (repeated !== undefined) throw new InputError(`the mark ${repeated} occurs twice`);
  return sorted;
}

/** All s(s − 1)/2 differences gⱼ − gᵢ with gᵢ < gⱼ, in ascending order and with their repeats. */
export function differences(ruler: readonly number[]): number[] {
  const marks = sortedMarks(ruler);
  return marks.flatMap((high, j) => marks.slice(0, j).map((low) => high - low)).sort((a, b) => a - b);
}

/** Why some marks are no Golomb ruler. */
export interface GolombCollision {
  /** The distance that repeats. */
  difference: number;
  /** Two pairs of marks at that distance. */
  pairs: [[number, number], [number, number]];
}

/** Two pairs of marks at the same distance, or null for a Golomb ruler. */
export function golombCollision(ruler: readonly number[]): GolombCollision | null {
  const marks = sortedMarks(ruler);
  const seen = new Map<number, [number, number]>();
  for (const [j, high] of marks.entries()) {
    for (const low of marks.slice(0, j)) {
      const earlier = seen.get(high - low);
      if (earlier) return { difference: high - low, pairs: [earlier, [low, high]] };
      seen.set(high - low, [low, high]);
    }
  }
  return null;
}

/** Whether all differences between marks are distinct. */
export function isGolombRuler(ruler: readonly number[]): boolean {
  return golombCollision(ruler) === null;
}

/** The sorted marks of a Golomb ruler with at least two marks. Anything else is refused with its witness. */
export function requireGolombRuler(ruler: readonly number[]): number[] {
  requireList('a ruler', ruler);
  requireInteger('the number of marks', ruler.length, 2, MAX_MARKS);
  const collision = golombCollision(ruler);
  if (!collision) return sortedMarks(ruler);
  const [[a, b], [c, d]] = collision.pairs;
  throw new InputError(
    `{${ruler.join(', ')}} is not a Golomb ruler: ${b} − ${a} = ${d} − ${c} = ${collision.difference}`,
  );
}

/** The ruler read from its other end, starting at 0. */
export function mirrorImage(ruler: readonly number[]): number[] {
  const marks = sortedMarks(ruler).reverse();
  return marks.map((mark) => marks[0] - mark);
}

/** Orders rulers with the same number of marks: the shorter first, and then lexicographically. */
export function compareRulers(a: readonly number[], b: readonly number[]): number {
  const i = a.findIndex((mark, j) => mark !== b[j]);
  return i < 0 ? 0 : a[a.length - 1] - b[b.length - 1] || a[i] - b[i];
}

/** The rulers in order, each once. */
export function distinctRulers(rulers: readonly number[][]): number[][] {
  return [...new Map(rulers.map((ruler) => [ruler.join(), ruler])).values()].sort(compareRulers);
}

/** Of a ruler and its mirror image, both starting at 0, the lexicographically smaller. */
export function canonicalRuler(ruler: readonly number[]): number[] {
  const mirrored = mirrorImage(ruler);
  return [mirrored, mirrorImage(mirrored)].sort(compareRulers)[0];
}

/** Three marks a < b < c with a + c = 2b, or null for a 3-free set. */
export function threeTermProgression(set: readonly number[]): [number, number, number] | null {
  const marks = sortedMarks(set);
  const present = new Set(marks);
  for (const [j, b] of marks.entries()) {
    for (const a of marks.slice(0, j)) if (present.has(b + (b - a))) return [a, b, b + (b - a)];
  }
  return null;
}

/** Whether no mark is the mean of two others. */
export function isThreeFree(set: readonly number[]): boolean {
  return threeTermProgression(set) === null;
}
