/** What a cell throws, told in the lines that the reader typed. */
import type { Thrown } from './cells/messages.js';
import { SCOPE, type CompiledCell } from './language/compile.js';

/** A cell that has run. Its label has the number in brackets beside it. */
export interface Cell extends CompiledCell {
  label: string;
  source: string;
}

export interface Place {
  cell: Cell;
  line: number;
}

/** The content of Jupyter's `error` message. Front ends show the traceback, so it holds the message too. */
export interface Failure {
  ename: string;
  evalue: string;
  traceback: string[];
}

export const failure = (ename: string, evalue: string, text = `${ename}: ${evalue}`): Failure => ({
  ename,
  evalue,
  traceback: text.split('\n'),
});

/** The name under which the script with this index appears in a stack trace. */
export const scriptName = (index: number): string => `golomb-cell-${index}`;

const MAX_FRAMES = 8;
const INTERNAL = /node:|https?:|[\\/]tslab[\\/]|[\\/]dist[\\/]kernel[\\/]|<anonymous>|\(index \d+\)/;

const nameOf = ({ cell, line }: Place): string => `${cell.label}, line ${line}`;
const quote = (place: Place): string =>
  `    at ${nameOf(place)}: ${place.cell.source.split(/\r?\n/)[place.line - 1]?.trim().slice(0, 120)}`;

/**
 * The message, and the calls that led to it. Bad input needs only the reader's own line. `running` stands in when the
 * error comes from a worker or a timer, and so has no frame of a cell.
 */
export function explain(
  { name, stack, ...thrown }: Thrown,
  cells: readonly Cell[],
  running?: Place,
): Failure {
  const message = thrown.message.replaceAll(`${SCOPE}.`, '');
  // Firefox and Safari write a frame as NAME@PLACE.
  const lines = stack
    .replace(/^(.*)@(\S+:\d+:\d+)$/gm, (line, caller, place) =>
      /^\s+at /.test(line) ? line : `    at ${caller} (${place})`,
    )
    .split('\n');
  const frames = lines.flatMap((frame): (Place | string)[] => {
    if (!/^\s+at /.test(frame)) return [];
    const [, index, row, column] = /golomb-cell-(\d+):(\d+):(\d+)/.exec(frame)?.map(Number) ?? [];
    const cell = cells[index];
    if (!cell) return INTERNAL.test(frame) ? [] : [frame];
    const line = cell.lineOf(row, column);
    return line === undefined ? [] : [{ cell, line }];
  });
  if (running && !frames.some((frame) => typeof frame === 'object')) frames.push(running);
  const heading = message ? `${name}: ${message}` : name;
  const place = frames.find((frame) => typeof frame !== 'string');
  if (name === 'InputError') return failure(name, message, place ? `${heading} (${nameOf(place)})` : heading);
  const calls = frames.flatMap((frame, i) =>
    typeof frame !== 'string' ? [quote(frame)] : i < MAX_FRAMES ? [frame] : [],
  );
  return failure(name, message, [heading, ...new Set(calls)].join('\n'));
}
