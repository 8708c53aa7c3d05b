/** A file or a pipe, from which no more is taken than is needed. */
import { createReadStream } from 'node:fs';
import { addAbortSignal, pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError } from '@golomb-codes/core';
import { isGzip } from '@golomb-codes/core/internal';
import { fileError } from '@golomb-codes/core/node/internal';
import { standardInput } from '../standard-streams.js';

export class Input {
  /** What has arrived, and is not yet taken. */
  private held: Uint8Array = new Uint8Array(0);
  private readonly chunks: AsyncIterator<Uint8Array>;

  constructor(
    /** For messages. */
    readonly name: string,
    private readonly stream: Readable,
    private readonly onClose = (): void => {},
  ) {
    this.chunks = stream[Symbol.asyncIterator]();
  }

  /** Waits for so many bytes, or for the end. It gives all that are there, and leaves them there. */
  async peek(least: number): Promise<Uint8Array> {
    const parts = [this.held];
    for (let length = this.held.length; length < least;) {
      const { done, value } = await this.chunks.next().catch((error: NodeJS.ErrnoException) => {
        if (error.code?.startsWith('Z_'))
          throw new InputError(`${this.name} is damaged or cut off: ${error.message}`);
        throw fileError('read', this.name, error);
      });
      if (done) break;
      parts.push(value);
      length += value.length;
    }
    if (parts.length > 1) this.held = Buffer.concat(parts);
    return this.held;
  }

  /** Takes bytes that `peek` has shown. */
  take(count: number): Uint8Array {
    const taken = this.held.subarray(0, count);
    this.held = this.held.subarray(count);
    return taken;
  }

  /** The rest, as it arrives. */
  async *rest(): AsyncGenerator<Uint8Array> {
    while ((await this.peek(1)).length > 0) yield this.take(this.held.length);
  }

  close(): void {
    this.stream.destroy();
    this.onClose();
  }
}

/** "-" is standard input. What is compressed with gzip is unpacked. */
export async function openInput(path: string, signal: AbortSignal): Promise<Input> {
  const stream = addAbortSignal(signal, path === '-' ? standardInput() : createReadStream(path));
  const input = new Input(path === '-' ? 'standard input' : path, stream);
  if (!isGzip(await input.peek(2))) return input;
  const unpacked = pipeline(Readable.from(input.rest(), { highWaterMark: 1 }), createGunzip(), () => {});
  return new Input(input.name, addAbortSignal(signal, unpacked), () => input.close());
}
