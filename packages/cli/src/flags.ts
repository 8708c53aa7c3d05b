/** The flags of a command, and their help, from tables of options. */
import {
  commandName,
  flagName,
  optionFromText,
  type OptionKind,
  type OptionTable,
} from '@golomb-codes/core/internal';
import { Option, type Command } from 'commander';

type Declared = OptionTable[string]['declared'];

/** The flags that commander has read, with `--json`, which every command has. */
export type Flags<Options = object> = Options & { json?: boolean };

/** How each kind of value is shown in the help. */
const PLACEHOLDERS: Partial<Record<OptionKind, string>> = {
  integer: 'N',
  number: 'X',
  limit: 'X|none',
  levels: 'A,B|A:STEP:B',
  sizes: 'A,B',
  columns: 'A-B,C',
  choice: 'name',
  names: 'names',
  text: 'text',
  repeated: 'text',
  path: 'path',
};

function helpOf({ kind, about, choices, defaultText }: Declared): string {
  const notes = [
    choices?.join(', '),
    kind === 'repeated' && 'may be repeated',
    defaultText && `default: ${defaultText}`,
  ];
  const note = notes.filter(Boolean).join('; ');
  return `${about}${note && ` (${note})`}`.replace(/`(\w+)`/g, (_, name: string) => flagName(name));
}

/** A flag has no default of its own: one that is not given is left to the option's. */
function flagOf(name: string, option: OptionTable[string]): Option {
  const { declared } = option;
  const { kind, isRequired = false } = declared;
  const long = flagName(commandName(name, option));
  if (kind === 'switch' && declared.default === true)
    return new Option(long.replace('--', '--no-'), declared.about!.replace('whether to', 'do not'));
  if (kind === 'switch') return new Option(long, helpOf(declared));

  return new Option(`${long} <${PLACEHOLDERS[kind]}>`, helpOf(declared))
    .makeOptionMandatory(isRequired)
    .argParser((text, earlier) => optionFromText(name, option, text, earlier));
}

/** Adds a flag for each option that a text can give. The keys of `groups` are the headings of the help. */
export function addFlags(command: Command, groups: Record<string, OptionTable>): Command {
  for (const [heading, table] of Object.entries(groups)) {
    for (const [name, option] of Object.entries(table)) {
      if (option.declared.kind !== 'value') command.addOption(flagOf(name, option).helpGroup(`${heading}:`));
    }
  }
  return command;
}

/** Those of the flags that these tables declare, as options for the library. */
export function optionsIn<Options extends object>(flags: Options, ...tables: OptionTable[]): Options {
  const entries = tables
    .flatMap((table) => Object.entries(table))
    .map(([name, option]) => [name, Reflect.get(flags, commandName(name, option))]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}
