/** What the page, the kernel's worker and the cells' worker tell each other. */
import type { Answer, Event, Order } from '@golomb-codes/notebook/cells/internal';
import type { Request } from '@golomb-codes/notebook/internal';

/** What a path of the file browser is. A cell cannot use a file that has a reason in the place of its bytes. */
export type Entry = 'folder' | { bytes: Uint8Array } | { reason: string };

/** Entries by their absolute paths. Null is one that is gone. */
export type Changes = [path: string, entry: Entry | null][];

export interface Saved {
  type: 'save';
  path: string;
  bytes: Uint8Array;
}

export type ToKernel =
  | { type: 'start'; folder: string }
  | { type: 'request'; request: Request }
  | { type: 'interrupt' }
  | { type: 'changes'; changes: Changes; problems: string[] };

export type FromKernel =
  | { type: 'message'; isReply: boolean; kind: string; content: object; request?: Request }
  /** Asks for the changes since the last time, once all files are saved. */
  | { type: 'refresh' }
  | Saved;

export type ToCells =
  /** `flag` is a URL that can be fetched until an interrupt. */
  { type: 'order'; order: Order; flag: string } | { type: 'changes'; folder: string; changes: Changes };

export type FromCells = { type: 'event'; event: Event } | { type: 'answer'; answer: Answer } | Saved;
