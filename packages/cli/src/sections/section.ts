import { InputError } from '@golomb-codes/core';
import { orRefusal } from '@golomb-codes/core/internal';

/** A part of what `golomb analyze` prints, as JSON fields and as lines for people. */
export interface Section {
  fields: object;
  lines: (string | number)[][];
  /** What a limit on time or size left undone, by the JSON field that it concerns. */
  unfinished?: Record<string, string>;
}

/** Work that nobody asked for must not fail the rest. Gives its value, or the reason why there is none. */
export function optional<T>(
  work: () => T,
): { value: T; reason?: undefined } | { value?: undefined; reason: string } {
  const value = orRefusal(work);
  if (!(value instanceof InputError)) return { value };
  return { reason: / [\d.e+-]+ s$/.test(value.message) ? 'time ran out' : value.message };
}
