/**
 * An option, declared once in a table of options. From the declaration follow its type (`Given` and `Settled`), its
 * check and its default (`settle`), its text (option-text.ts), its flag and its help (cli/src/flags.ts), its doc comment
 * (scripts/option-types.js), and its field in a result file (simulation/src/results/schema.ts). The tables do not use zod,
 * which would add 8 MB to an install of `core` or `decoder`.
 */
import { describe, InputError, requireChoice, requireInteger, requireNumber } from './errors.js';

/** How a command line writes the value. A `value`, such as a function, has no flag. */
export type OptionKind =
  | 'integer'
  | 'number'
  | 'limit'
  | 'levels'
  | 'sizes'
  | 'columns'
  | 'choice'
  | 'names'
  | 'text'
  | 'repeated'
  | 'path'
  | 'switch'
  | 'value';

interface Declaration {
  kind: OptionKind;
  choices?: readonly string[];
  /** What the option does, as a phrase. A name in backticks is another option. */
  about?: string;
  /** Other names for it. The command line uses the first. */
  aliases?: readonly string[];
  isRequired?: boolean;
  default?: unknown;
  /** The default, in the words of the help. */
  defaultText?: string;
  /** A value that is left out of the settings. */
  omitted?: unknown;
  /** Whether null is as good as no value. */
  takesNull?: boolean;
}

type Presence = 'optional' | 'default' | 'required';
type Read<Out, Is extends Presence> = Is extends 'optional' ? Out | undefined : Out;

/** It takes an `In`, and gives an `Out`. */
export class Option<In, Out = In, Is extends Presence = 'optional'> {
  declare readonly presence: Is;

  constructor(
    readonly declared: Declaration,
    /** Returns the value as it is used, or throws an `InputError`. */
    readonly check: (value: In) => Out,
  ) {}

  private with<Next extends Presence = Is>(more: Partial<Declaration>): Option<In, Out, Next> {
    return new Option({ ...this.declared, ...more }, this.check);
  }

  about(about: string): Option<In, Out, Is> {
    return this.with({ about });
  }

  alias(...aliases: string[]): Option<In, Out, Is> {
    return this.with({ aliases });
  }

  orNull(): Option<In, Out, Is> {
    return this.with({ takesNull: true });
  }

  /** Also takes a number as text, which released programs may pass on from their own command line. */
  orText(): Option<In, Out, Is> {
    return new Option(this.declared, (value) => {
      const isNumeral = typeof value === 'string' && value.trim() !== '' && !Number.isNaN(Number(value));
      return this.check(isNumeral ? (Number(value) as In) : value);
    });
  }

  /** Also takes Infinity, for no limit. */
  orInfinity(): Option<In, Out, Is> {
    return new Option(this.declared, (value) => (value === Infinity ? (Infinity as Out) : this.check(value)));
  }

  required(): Option<In, Out, 'required'> {
    return this.with({ isRequired: true });
  }

  optional(): Option<In, Out> {
    return this.with({ isRequired: false });
  }

  /** The value that the settings get if none is given. */
  default(value: Out, defaultText = String(value)): Option<In, Out, 'default'> {
    return this.with({ default: value, defaultText });
  }

  /** A default that the settings leave out. A new setting needs this, so that earlier result files still match. */
  omit(value: Out, defaultText = String(value)): Option<In, Out, Is> {
    return this.with({ omitted: value, defaultText });
  }

  /** Says what happens without the option, where no one value does that. */
  otherwise(defaultText: string): Option<In, Out, Is> {
    return this.with({ defaultText });
  }

  /** The checked value, or the default. */
  read(value: In | undefined): Read<Out, Is> {
    const { isRequired, takesNull, omitted, default: fallback } = this.declared;
    const isAbsent = value === undefined || (value === null && takesNull);
    const read = isAbsent && !isRequired ? fallback : this.check(value as In);
    return (read === omitted ? undefined : read) as Read<Out, Is>;
  }
}

/** The kinds of options. `what` names the value in a refusal. */
export const option = {
  integer: (what: string, min: number, max?: number): Option<number> =>
    new Option({ kind: 'integer' }, (value) => requireInteger(what, value, min, max)),

  number: (what: string, range: string, holds: (x: number) => boolean): Option<number> =>
    new Option({ kind: 'number' }, (value) => requireNumber(what, value, range, holds)),

  /** One of a list, or of a table's keys. Its type also takes any string, such as one from an object built earlier. */
  choice<Name extends string, In = Name | (string & {})>(
    what: string,
    names: readonly Name[] | Record<Name, unknown>,
  ): Option<In, Name> {
    const choices = (Array.isArray(names) ? names : Object.keys(names)) as Name[];
    return new Option({ kind: 'choice', choices, takesNull: true }, (value) =>
      requireChoice(what, value as unknown as Name, choices),
    );
  },

  /** The same, with a type that takes only the names. */
  oneOf: <Name extends string>(what: string, names: readonly Name[]): Option<Name> =>
    option.choice(what, names),

  /** A value that is checked where it is used. */
  of: <T>(kind: OptionKind): Option<T> => new Option({ kind }, (value) => value),

  switch: (): Option<boolean> => option.of('switch'),

  /** A function or an object of this kind. False is none, as in `onProgress: verbose && log`. */
  hook: <T>(what: string, kind: string, holds: (value: T) => boolean): Option<T> =>
    new Option({ kind: 'value' }, (value) => {
      if (value && !holds(value)) throw new InputError(`${what} must be ${kind}, not ${describe(value)}`);
      return (value || undefined) as T;
    }),
};

/** The rate of a code, for those who give one in place of the code's own. */
export const RATE = option.number('the rate', 'above 0 and at most 1', (x) => x > 0 && x <= 1);

// An option's check takes its own type only, so no narrower type covers them all.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type OptionTable = Record<string, Option<any, unknown, Presence>>;

/** Options whose types depend on the call, and so stand in its interface. They are checked where they are used. */
export const typedElsewhere = (...names: string[]): OptionTable =>
  Object.fromEntries(names.map((name) => [name, option.of('value')]));

type InOf<O> = O extends { check(value: infer In): unknown } ? In : never;
type OutOf<O> = O extends { check(value: never): infer Out } ? Out : never;
type KeysThatAre<Table extends OptionTable, Is> = {
  [Key in keyof Table]: Table[Key]['presence'] extends Is ? Key : never;
}[keyof Table];

/** The options of a table as a caller gives them. */
export type Given<Table extends OptionTable> = { [Key in keyof Table]?: InOf<Table[Key]> } & {
  [Key in KeysThatAre<Table, 'required'>]: InOf<Table[Key]>;
};

/** The same, checked and with their defaults. */
export type Settled<Table extends OptionTable> = { [Key in keyof Table]?: OutOf<Table[Key]> } & {
  [Key in KeysThatAre<Table, 'default' | 'required'>]: OutOf<Table[Key]>;
};

/** Checks the options of a table, and fills in their defaults. An option that is not in use is absent. */
export function settle<Table extends OptionTable>(table: Table, given: Given<Table>): Settled<Table> {
  const settled: Record<string, unknown> = {};
  for (const name in table) {
    const value = table[name].read(given[name]);
    if (value !== undefined) settled[name] = value;
  }
  return settled as Settled<Table>;
}

/** `maxFrames` is `--max-frames`. */
export const flagName = (name: string): string =>
  `--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;

/** The name by which the command line knows an option. */
export const commandName = (name: string, { declared }: OptionTable[string]): string =>
  declared.aliases?.[0] ?? name;
