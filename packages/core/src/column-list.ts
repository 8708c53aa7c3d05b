/** Lists of columns as people write them: `0-87,100`. */
import { range } from './arithmetic.js';
import { InputError, quoted, requireInteger } from './errors.js';
import { MAX_SIDE } from './matrix/sparse.js';

/** Both ends of a range belong to it. */
export function columnsFromText(text: string): number[] {
  const columns = new Set<number>();
  for (const part of text.trim().split(/\s*,\s*|\s+/)) {
    const [, first, last = first] = /^(\d+)(?:[-–](\d+))?$/.exec(part) ?? [];
    if (!(Number(first) <= Number(last)))
      throw new InputError(`${quoted(part)} is not a column, or a range of them such as 0-87`);
    requireInteger('a column', Number(last), 0, MAX_SIDE - 1);
    for (const column of range(Number(first), Number(last) + 1)) {
      if (columns.has(column)) throw new InputError(`column ${column} is listed twice`);
      columns.add(column);
    }
  }
  return [...columns];
}

export function columnsToText(columns: readonly number[]): string {
  const runs: [number, number][] = [];
  for (const column of [...columns].sort((a, b) => a - b)) {
    const last = runs.at(-1);
    if (last?.[1] === column - 1) last[1] = column;
    else runs.push([column, column]);
  }
  return runs.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join();
}
