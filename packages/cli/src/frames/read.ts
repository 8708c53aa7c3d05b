/**
 * A user's frames: one in each line of a text, or in each row of NumPy's .npy.
 *
 *     line = [ "[" ] number { separator number } [ "]" ] [ "# " comment ]
 *
 * A separator is a space, a tab, a comma or a semicolon. Bits need none, and a number may be in quotes. Lines without a
 * number are passed over. A comment needs its space, or a spreadsheet's #DIV/0! would drop a frame unseen.
 */
import { InputError } from '@golomb-codes/core';
import { orRefusal, quoted, withContext } from '@golomb-codes/core/internal';
import {
  encodingOf,
  normalised,
  NPY_HEADER_BYTES,
  npyHeader,
  numbersIn,
} from '@golomb-codes/core/node/internal';
import type { Input } from './input.js';

export interface FrameKind {
  unit: 'bits' | 'LLRs';
  length: number;
  /** Ends the sentence that refuses a frame of another length. */
  expected: string;
}

export interface Frame {
  values: number[];
  /** Its place, for messages. */
  where: string;
}

const NUMBER = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i;
const INFINITY = /^[-+]?inf(inity)?$/i;
/** No way to write a number needs more. A longer line is refused before it is held whole. */
const LETTERS = { forEachValue: 64, besides: 4096 };

function numberIn(token: string, index: number): number {
  if (NUMBER.test(token)) return Number(token);
  if (INFINITY.test(token)) return token[0] === '-' ? -Infinity : Infinity;
  throw new InputError(`entry ${index}, ${quoted(token)}, is not a number`);
}

function valuesIn(line: string, { unit }: FrameKind): number[] {
  const bare = line
    .replace(/(^|\s)#(\s.*)?$/s, '')
    .trim()
    .replace(/^\[(.*)\]$/s, '$1')
    .trim();
  if (/^[\s,;]*$/.test(bare)) return [];
  const tokens = bare
    .replace(/[,;]$/, '')
    .split(/\s*[,;]\s*|\s+/)
    .map((token) => token.replace(/^"(.*)"$/, '$1'));
  const arePacked = unit === 'bits' && tokens.every((token) => /^[01]+$/.test(token));
  return arePacked ? Array.from(tokens.join(''), Number) : tokens.map(numberIn);
}

function checked(values: number[], { unit, length, expected }: FrameKind): number[] {
  const stray = values.findIndex((value) =>
    unit === 'bits' ? value !== 0 && value !== 1 : Number.isNaN(value),
  );
  if (stray >= 0)
    throw new InputError(
      `entry ${stray} is ${values[stray]}, and not ${unit === 'bits' ? '0 or 1' : 'a number'}`,
    );
  if (values.length !== length)
    throw new InputError(`the frame has ${values.length} ${unit}, but ${expected}`);
  return values;
}

async function* textFrames(input: Input, kind: FrameKind): AsyncGenerator<Frame[]> {
  const decoder = new TextDecoder(encodingOf(await input.peek(2)));
  const longest = LETTERS.besides + LETTERS.forEachValue * kind.length;
  let number = 0;
  const framesIn = (lines: string[]): Frame[] =>
    lines.flatMap((line) => {
      const where = `${input.name}, line ${++number}`;
      return withContext(where, () => {
        if (line.includes('\0')) throw new InputError("this is neither text nor NumPy's .npy");
        const values = valuesIn(normalised(line), kind);
        return values.length > 0 ? { values: checked(values, kind), where } : [];
      });
    });
  let open = '';
  for await (const chunk of input.rest()) {
    // A carriage return at the end of a chunk may be half of a line end.
    const lines = (open + decoder.decode(chunk, { stream: true })).split(/\r\n|\n|\r(?!$)/);
    open = lines.pop()!;
    yield framesIn(lines);
    if (open.length > longest)
      throw new InputError(
        `${input.name}, line ${number + 1}: it has over ${longest} characters, but ${kind.expected}`,
      );
  }
  yield framesIn([open + decoder.decode()]);
}

async function readHeader(input: Input): Promise<ReturnType<typeof npyHeader>> {
  // The header ends its line. It is taken as soon as it is whole, since a pipe may then wait for an answer.
  let bytes = await input.peek(12);
  for (let had = 0; bytes.indexOf(10, 12) < 0 && bytes.length > had && bytes.length < NPY_HEADER_BYTES;) {
    had = bytes.length;
    bytes = await input.peek(had + 1);
  }
  if (bytes.length < 12) throw new InputError(`${input.name} is cut off in NumPy's header`);
  const header = withContext(input.name, () => npyHeader(bytes));
  input.take(header.end);
  return header;
}

async function* numpyFrames(input: Input, kind: FrameKind): AsyncGenerator<Frame[]> {
  const { shape, byColumns, type, little } = await readHeader(input);
  const refusal = (reason: string): InputError => new InputError(`${input.name}: ${reason}`);
  const [rows, length] = shape.length === 1 ? [1, shape[0]] : shape;
  if (shape.length > 2 || length !== kind.length)
    throw refusal(
      `the array has the shape (${shape.join(', ')}), and each row must be a frame, but ${kind.expected}`,
    );
  if (byColumns && rows > 1 && length > 1)
    throw refusal('the array is stored by columns; save np.ascontiguousarray of it');
  if (orRefusal(() => numbersIn(new Uint8Array(0), type, little)) instanceof InputError)
    throw refusal(`entries of type ${quoted(type)} are not read; save them as float32, float64 or integers`);
  const rowBytes = length * Number(type[1]);
  for (let row = 0; row < rows;) {
    const whole = Math.min(rows - row, Math.floor((await input.peek(rowBytes)).length / rowBytes));
    if (whole === 0) throw refusal(`the file is cut off in row ${row} of ${rows}`);
    yield Array.from({ length: whole }, () => {
      const where = `${input.name}, row ${row++}`;
      const { at } = numbersIn(input.take(rowBytes), type, little);
      return {
        values: withContext(where, () =>
          checked(
            Array.from({ length }, (_, i) => at(i)),
            kind,
          ),
        ),
        where,
      };
    });
  }
  if ((await input.peek(1)).length > 0)
    throw refusal('more follows the array; save each array to a file of its own');
}

const NUMPY_MAGIC = Buffer.from('\x93NUMPY', 'latin1');

/** The frames, in batches of those that have arrived. */
export async function* framesOf(input: Input, kind: FrameKind): AsyncGenerator<Frame[]> {
  const [first] = await input.peek(1);
  const isNumpy = first === NUMPY_MAGIC[0] && NUMPY_MAGIC.equals((await input.peek(6)).subarray(0, 6));
  let count = 0;
  for await (const frames of (isNumpy ? numpyFrames : textFrames)(input, kind)) {
    count += frames.length;
    if (frames.length > 0) yield frames;
  }
  if (count === 0) throw new InputError(`${input.name} holds no frame`);
}
