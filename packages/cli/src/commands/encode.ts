import type { MatrixFileOptions } from '@golomb-codes/core';
import { columnsToText } from '@golomb-codes/core/internal';
import type { Command } from 'commander';
import { readCode } from '../code-argument.js';
import type { Flags } from '../flags.js';
import { encoderOf, printSummary, transcode, withFrames, type Output } from '../frames/transcode.js';

/** A longer list of columns is left to `--json`. */
const MAX_LISTED = 100;

async function run(
  source: string,
  input: string,
  out: string,
  flags: Flags<MatrixFileOptions>,
): Promise<void> {
  const code = readCode(source, flags);
  const { name, transmitted } = code;
  const { k, encode, informationPositions } = encoderOf(code);
  const outputs: Output[] = [{ path: out, type: '|u1', length: transmitted.length }];
  function send(message: number[]): Uint8Array {
    const word = encode(message);
    return new Uint8Array(transmitted.length).map((_, i) => word[transmitted[i]]);
  }
  const frames = await transcode({
    source,
    input,
    kind: { unit: 'bits', length: k, expected: `a message of ${name} has ${k}` },
    outputs,
    json: flags.json,
    convert: (messages) => messages.map(({ values }) => [send(values)]),
  });
  const listed = columnsToText(informationPositions);
  const place =
    listed.length <= MAX_LISTED ? `the columns ${listed} of H` : 'the columns of H that --json lists';
  printSummary(
    { json: flags.json, outputs },
    { code: name, frames, k, transmitted: transmitted.length, informationPositions },
    `Encoded ${frames} ${frames === 1 ? 'frame' : 'frames'} of ${k} bits to ${transmitted.length}. The message stands in ${place}.`,
  );
}

export function define(command: Command): void {
  withFrames(command, 'the k bits of each message', 'the bits to send').action(run);
}
