/** What `encode` and `decode` share: frames come in, and rows go out. */
import { resolve } from 'node:path';
import { InputError, systematicEncoder, type Code, type Encoder } from '@golomb-codes/core';
import type { Command } from 'commander';
import { withCode } from '../code-argument.js';
import { interruptSignal } from '../interrupt.js';
import { printResult, requireOtherFile, warn } from '../output.js';
import { openInput } from './input.js';
import { framesOf, type Frame, type FrameKind } from './read.js';
import { RowWriter, type Row, type RowType } from './write.js';

export function withFrames(command: Command, input: string, output: string): Command {
  return withCode(command)
    .argument(
      '<in>',
      `${input}: one frame in each line of a text, or in each row of a .npy file; - is standard input`,
    )
    .argument('<out>', `${output}: a .npy file, or else text; - is standard output`);
}

export function encoderOf(code: Code): Encoder {
  const encoder = systematicEncoder(code);
  if (encoder.k === 0) throw new InputError(`${code.name} has dimension 0, so it carries no information`);
  return encoder;
}

export interface Output {
  path: string;
  type: RowType;
  length: number;
}

interface Job {
  source: string;
  input: string;
  kind: FrameKind;
  outputs: Output[];
  json?: boolean;
  /** For each frame, a row for each output. */
  convert(frames: Frame[]): Row[][] | Promise<Row[][]>;
}

/** A batch has at most about this many values, however short its lines are beside the rows that they give. */
const BATCH_VALUES = 2 ** 18;

function requireApart({ source, input, outputs, json }: Job): void {
  const paths = outputs.map(({ path }) => (path === '-' ? path : resolve(path)));
  if (json && paths.includes('-'))
    throw new InputError('--json and the frames cannot both go to standard output');
  if (new Set(paths).size < paths.length)
    throw new InputError(`two outputs cannot both go to ${outputs[0].path}`);
  for (const { path } of outputs) requireOtherFile(path, [source, input]);
}

/** Returns the number of frames. */
export async function transcode(job: Job): Promise<number> {
  requireApart(job);
  const signal = interruptSignal();
  const input = await openInput(job.input, signal);
  const writers: RowWriter[] = [];
  const batch = Math.ceil(BATCH_VALUES / Math.max(job.kind.length, job.outputs[0].length));
  let count = 0;
  try {
    for (const { path, type, length } of job.outputs) writers.push(new RowWriter(path, type, length));
    for await (const frames of framesOf(input, job.kind)) {
      for (let first = 0; first < frames.length; first += batch) {
        const rows = await job.convert(frames.slice(first, first + batch));
        for (const [i, writer] of writers.entries()) await writer.write(rows.map((ofFrame) => ofFrame[i]));
        signal.throwIfAborted();
      }
      count += frames.length;
    }
    for (const writer of writers) await writer.finish();
    return count;
  } finally {
    input.close();
    for (const writer of writers) await writer.close();
  }
}

/** With frames on standard output, the summary goes to standard error. */
export function printSummary(
  { json, outputs }: Pick<Job, 'json' | 'outputs'>,
  value: object,
  text: string,
): void {
  if (outputs.some(({ path }) => path === '-')) warn(text);
  else printResult({ json }, value, () => text);
}
