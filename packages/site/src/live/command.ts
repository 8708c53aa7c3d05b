/** The command that gives the counts of an entrant, and that continues its result file. */
import { commandName, flagName, type OptionTable } from '@golomb-codes/core/internal';
import { fieldsIn, TABLES, type Fields } from './experiment.js';

/** One word for a POSIX shell. */
const quoted = (word: string): string =>
  /^[\w.,:/=+-]+$/.test(word) ? word : `'${word.replaceAll("'", String.raw`'\''`)}'`;

function flagsOf(fields: Fields, table: OptionTable): string[] {
  return Object.entries(fieldsIn(fields, table)).flatMap(([name, text]) => {
    const flag = flagName(commandName(name, table[name]));
    if (table[name].declared.kind !== 'switch')
      return text.startsWith('-') ? [`${flag}=${text}`] : [flag, text];
    if (text === 'true') return [flag];
    return name === 'transpose' ? ['--no-transpose'] : [];
  });
}

/** `race` has only the levels that the channel takes. */
export function commandFor({ code, ...entrant }: Fields, { device, ...race }: Fields, out: string): string {
  const words = [
    ...['golomb', 'simulate', code.startsWith('-') ? `./${code}` : code],
    ...flagsOf(entrant, TABLES.entrant),
    ...flagsOf(race, TABLES.race),
    ...(device && device !== 'cpu' ? ['--backend', 'gpu'] : []),
    ...['--out', out],
  ];
  return words.map(quoted).join(' ');
}
