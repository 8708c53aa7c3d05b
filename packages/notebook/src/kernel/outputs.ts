/** Sends one cell's outputs to the front ends, in order, and at a rate that they can take. */
import type { Output } from './cells/messages.js';

/** What is printed within this time goes out as one message. */
const GATHER_MILLISECONDS = 50;
/** A page stalls long before it has shown so many printed characters of one cell. */
const MAX_CHARACTERS = 10_000_000;

export interface Outputs {
  add(output: Output): void;
  /** Sends the text that waits. */
  flush(): void;
}

export function createOutputs(publish: (output: Output) => void): Outputs {
  let waiting: { name: string; text: string } | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;
  let room = MAX_CHARACTERS;

  function flush(): void {
    clearTimeout(timer);
    if (waiting?.text) publish({ type: 'stream', content: waiting });
    waiting = undefined;
  }

  function print(name: string, text: string): void {
    if (waiting?.name !== name) {
      flush();
      timer = setTimeout(flush, GATHER_MILLISECONDS);
    }
    waiting = { name, text: (waiting?.text ?? '') + text };
  }

  function add(output: Output): void {
    if (output.type !== 'stream') {
      flush();
      return publish(output);
    }
    if (room < 0) return;
    const { name, text } = output.content;
    print(name, text.slice(0, room));
    room -= text.length;
    if (room < 0)
      print(
        'stderr',
        `\nThis cell has printed ${MAX_CHARACTERS.toLocaleString('en')} characters. The rest is left out.\n`,
      );
  }

  return { add, flush };
}
