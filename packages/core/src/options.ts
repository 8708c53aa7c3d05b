/** Options objects of public functions. A misspelt key must not pass unnoticed, nor stop a program that ran before. */
import leven from 'leven';
import { isList } from './arguments.js';
import { describe, InputError } from './errors.js';
import { settle, type Given, type OptionTable, type Settled } from './option.js';
import { Warnings } from './warnings.js';

/** The name that a key was most likely meant to be. One that holds the other, such as maxIterations, is nearest. */
function nearest(key: string, table: OptionTable): string {
  const aliases = Object.values(table).flatMap(({ declared }) => declared.aliases ?? []);
  const names = [...Object.keys(table), ...aliases];
  const bare = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');
  const distance = (name: string): number => {
    const a = bare(key);
    const b = bare(name);
    const nested = Math.min(a.length, b.length) > 3 && (a.includes(b) || b.includes(a));
    return leven(a, b) / Math.max(a.length, b.length) / (nested ? 3 : 1);
  };
  return names.reduce((best, name) => (distance(name) < distance(best) ? name : best));
}

/** The option that a key stands for, if it is an alias or is spelt as a flag: `max-frames`, or `no-verify` for false. */
function meaningOf(key: string, value: unknown, table: OptionTable): [string, unknown] | undefined {
  const camel = key.replace(/^--/, '').replace(/-(\w)/g, (_, letter: string) => letter.toUpperCase());
  for (const [name, { declared }] of Object.entries(table)) {
    if (camel === name || declared.aliases?.includes(camel)) return [name, value];
    const negated = `no${name[0].toUpperCase()}${name.slice(1)}`;
    if (declared.kind === 'switch' && camel === negated) return [name, value ? false : undefined];
  }
  return undefined;
}

/**
 * The options of a table under their own names, and not yet checked. Any other key gets a warning that names the
 * nearest one, unless it is `quiet`, as the fields are of a result that was spread into the options.
 */
export function namedOptions<Options extends object>(
  caller: string,
  given: Options | undefined,
  table: OptionTable,
  warnings: Warnings,
  quiet: readonly string[] = [],
): Options {
  if (given === undefined) return {} as Options;
  if (typeof given !== 'object' || given === null || isList(given)) {
    const expected = `${caller} takes its options as an object, such as { ${Object.keys(table)[0]}: … }`;
    // `list.map(f)` passes an index here, so a number is no reason to stop.
    if (typeof given !== 'number') throw new InputError(`${expected}, not ${describe(given)}`);
    warnings.add(`${expected}, and ignores a number.`);
    return {} as Options;
  }
  const named: Record<string, unknown> = {};
  for (const name in table) {
    const value = Reflect.get(given, name);
    if (value !== undefined) named[name] = value;
  }
  for (const [key, value] of Object.entries(given)) {
    if (value === undefined || Object.hasOwn(table, key) || quiet.includes(key)) continue;
    const [name, meant] = meaningOf(key, value, table) ?? [];
    if (name === undefined) {
      warnings.add(
        `${caller} has no option "${key}", and ignores it. The nearest is "${nearest(key, table)}".`,
      );
    } else if (meant !== undefined) {
      named[name] ??= meant;
      if (named[name] !== meant)
        warnings.add(
          `${caller} got both "${name}" and "${key}", which are one option, and ignores "${key}".`,
        );
    }
  }
  return named as Options;
}

/** The options of a call, checked and with their defaults, and the warnings that belong in its result. */
export function readOptions<Table extends OptionTable>(
  caller: string,
  given: Given<Table> | undefined,
  table: Table,
  quiet?: readonly string[],
): { options: Settled<Table>; warnings: Warnings } {
  const warnings = new Warnings();
  return { options: settle(table, namedOptions(caller, given, table, warnings, quiet)), warnings };
}
