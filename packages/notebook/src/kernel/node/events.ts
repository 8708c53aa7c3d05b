/** What the process that runs the cells sends to the kernel. */
import { writeSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';
import type { Event } from '../cells/messages.js';
import { EVENT_PIPE } from './pipes.js';

/**
 * It waits while the pipe is full, so a loop that prints cannot run ahead of the kernel. The line break before the
 * message sets it apart from one that was broken off.
 */
export function send(event: Event): void {
  const bytes = Buffer.from(`\n${JSON.stringify(event)}\n`);
  try {
    for (let sent = 0; sent < bytes.length;) sent += writeSync(EVENT_PIPE, bytes, sent);
  } catch {
    // The kernel is gone, and the watchdog ends this process.
  }
}

/** Sends all that is printed from now on to the notebook. */
export function captureOutput(): void {
  for (const name of ['stdout', 'stderr'] as const) {
    const decoder = new StringDecoder();
    // What a cell prints must not depend on the terminal from which Jupyter was started.
    Object.assign(process[name], { isTTY: false });
    process[name].write = (chunk: string | Uint8Array, ...rest: unknown[]) => {
      send({ type: 'stream', content: { name, text: decoder.write(chunk) } });
      const onWritten = rest.at(-1);
      if (typeof onWritten === 'function') process.nextTick(onWritten, null);
      return true;
    };
  }
}
