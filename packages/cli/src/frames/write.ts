/** Rows of numbers, written as they come. A file gets its name only when it is whole. */
import { createWriteStream, renameSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import type { Writable } from 'node:stream';
import { InputError } from '@golomb-codes/core';
import {
  attempt,
  Draft,
  fileError,
  followLinks,
  removeAbandonedDrafts,
  retryWhileBusy,
  writeNpy,
} from '@golomb-codes/core/node/internal';
import { standardOutput } from '../standard-streams.js';

interface Sink {
  append(bytes: Uint8Array): void | Promise<void>;
  /** `head` replaces the first bytes. */
  finish(head?: Uint8Array): Promise<void>;
  /** Removes what is not finished. */
  close(): Promise<void>;
}

function streamSink(name: string, stream: Writable): Sink {
  stream.on('error', () => {});
  return {
    append: (bytes) =>
      new Promise((resolve, reject) =>
        stream.write(bytes, (error) => (error ? reject(fileError('write', name, error)) : resolve())),
      ),
    async finish() {},
    async close() {},
  };
}

function fileSink(path: string, mode?: number): Sink {
  const target = followLinks(path);
  const draft = new Draft(target, mode);
  let size = 0;
  return {
    append(bytes) {
      draft.write(bytes, size);
      size += bytes.length;
    },
    async finish(head) {
      if (head) draft.write(head, 0);
      await draft.finish();
      attempt('write', path, () => retryWhileBusy(() => renameSync(draft.path, target)));
      removeAbandonedDrafts(dirname(target));
    },
    close: () => draft.discard(),
  };
}

function sinkFor(path: string, isNumpy: boolean): Sink {
  if (path === '-') return streamSink('standard output', standardOutput());
  const existing = attempt('write', path, () => statSync(path, { throwIfNoEntry: false }));
  if (!existing || existing.isFile()) return fileSink(path, existing?.mode);
  if (isNumpy || existing.isDirectory())
    throw new InputError(`cannot write ${path}: it is not a regular file`);
  return streamSink(path, createWriteStream(path));
}

/** Nine digits tell any two float32 apart. */
const numberText = (value: number): string =>
  Number.isFinite(value) ? String(Number(value.toPrecision(9))) : `${value < 0 ? '-' : ''}inf`;

export type Row = Uint8Array | Uint16Array | Float32Array;

/** NumPy's names for those three. */
export type RowType = '|u1' | '<u2' | '<f4';

export class RowWriter {
  private readonly sink: Sink;
  private readonly isNumpy: boolean;
  private rows = 0;

  /** The path's ending chooses NumPy's format, commas or spaces. "-" is standard output. */
  constructor(
    private readonly path: string,
    private readonly type: RowType,
    private readonly length: number,
  ) {
    if (/\.(npz|mat|gz|zip|bin|h5|xlsx?|json)$/i.test(path))
      throw new InputError(`${path} would be written as text; let it end in .txt, .csv or .npy`);
    this.isNumpy = /\.npy$/i.test(path);
    this.sink = sinkFor(path, this.isNumpy);
  }

  /** Its length does not depend on the number of rows. */
  private header(): Uint8Array {
    return writeNpy(this.type, [this.rows, this.length], new Uint8Array(0));
  }

  async write(rows: readonly Row[]): Promise<void> {
    if (this.isNumpy && this.rows === 0) await this.sink.append(this.header());
    this.rows += rows.length;
    const separator = /\.csv$/i.test(this.path) ? ',' : ' ';
    const bytesOf = (row: Row): Uint8Array =>
      this.isNumpy
        ? new Uint8Array(row.buffer, row.byteOffset, row.byteLength)
        : Buffer.from(
            `${(row instanceof Float32Array ? Array.from(row, numberText) : row).join(separator)}\n`,
          );
    await this.sink.append(Buffer.concat(rows.map(bytesOf)));
  }

  finish(): Promise<void> {
    return this.sink.finish(this.isNumpy ? this.header() : undefined);
  }

  close(): Promise<void> {
    return this.sink.close();
  }
}
