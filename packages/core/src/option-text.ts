/** The value of an option from its text, as a command line or a form gives it. */
import { range } from './arithmetic.js';
import { columnsFromText } from './column-list.js';
import { InputError, quoted, withContext } from './errors.js';
import { commandName, flagName, type OptionKind, type OptionTable } from './option.js';

const MAX_POINTS = 1000;

/** Parses a decimal number, such as `2.5` or `1e6`. */
function number(text: string): number {
  const value = /^\s*[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?\s*$/i.test(text) ? Number(text) : NaN;
  if (Number.isFinite(value)) return value;
  throw new InputError(`${quoted(text)} is not a number`);
}

/** Parses values and START:STEP:END ranges, such as `1:0.25:3` or `2,2.5`. PowerShell turns that comma into a space. */
function levels(text: string): number[] {
  const values: number[] = [];
  for (const part of text
    .trim()
    .replace(/\s*:\s*/g, ':')
    .split(/\s*,\s*|\s+/)) {
    const fields = part.split(':').map(number);
    const [start, step, end] = fields;
    const steps = Math.floor((end - start) / step + 1e-9);
    if (fields.length === 1) values.push(start);
    else if (fields.length === 3 && steps >= 0 && steps < MAX_POINTS)
      values.push(...range(0, steps + 1).map((i) => start + i * step));
    else {
      throw new InputError(
        `${quoted(part)} is not a range START:STEP:END of 1 to ${MAX_POINTS} points, such as 1:0.25:3`,
      );
    }
    if (values.length > MAX_POINTS) throw new InputError(`there may be at most ${MAX_POINTS} points`);
  }
  return values;
}

const PARSERS: Partial<Record<OptionKind, (text: string, earlier?: unknown) => unknown>> = {
  integer: number,
  number,
  limit: (text) => (/^(none|inf(inity)?)$/i.test(text) ? 'none' : number(text)),
  levels,
  sizes: (text) => text.split(/\s*,\s*|\s+/).map(number),
  columns: columnsFromText,
  names: (text) => text.trim().split(/[\s,]+/),
  repeated: (text, earlier = []) => [...(earlier as string[]), text],
};

/** Reads and checks the text of an option. A refusal begins with the option's flag. */
export function optionFromText(
  name: string,
  option: OptionTable[string],
  text: string,
  earlier?: unknown,
): unknown {
  return withContext(flagName(commandName(name, option)), () => {
    const parse = PARSERS[option.declared.kind];
    const value = parse ? parse(text, earlier) : text;
    option.check(value);
    return value;
  });
}
