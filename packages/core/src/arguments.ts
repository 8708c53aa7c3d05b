/** Checks of the arguments that are neither a matrix nor options. Each refusal says what was expected. */
import { describe, InputError } from './errors.js';

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && 'length' in value);
}

/** Refuses anything but an array or a typed array. */
export function requireList(what: string, value: unknown, of = 'numbers'): void {
  if (isList(value)) return;
  const field = ['marks', 'rulers', 'exponents', 'bits'].find((key) => isList(Object(value)[key]));
  const advice = field ? `; its field "${field}" is an array` : '';
  throw new InputError(`${what} must be an array of ${of}, not ${describe(value)}${advice}`);
}

/** Refuses anything but an array of rows, each of which is an array. */
export function requireTable(what: string, table: readonly unknown[]): void {
  requireList(what, table, 'rows');
  const bad = table.findIndex((row) => !isList(row));
  if (bad >= 0) requireList(`row ${bad} of ${what}`, table[bad]);
}

export function requireText(what: string, value: unknown): void {
  if (typeof value !== 'string') throw new InputError(`${what} must be a string, not ${describe(value)}`);
}

/** In `items.map(f)`, f gets an index in the place of its options. */
export function unlessIndex<T>(options: T | undefined): T | undefined {
  return typeof options === 'number' || options === null ? undefined : options;
}

/** The keys of options into which a result was spread, as its field `mark` shows. They deserve no warning. */
export function spreadKeys(options: unknown, mark: string, keys: readonly string[]): readonly string[] {
  return mark in Object(options) ? [...keys, 'warnings'] : [];
}
