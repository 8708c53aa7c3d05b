/** The kernel's program: tslab, with a few repairs. Its argument is Jupyter's connection file. */
import { createRequire } from 'node:module';
import { supportShorthand } from './shorthand.js';

const fromTslab = createRequire(createRequire(import.meta.url).resolve('tslab'));

interface Publisher {
  sendHighWaterMark: number;
  bind(address: string): Promise<void>;
  send(frames: unknown): Promise<void>;
}

/** tslab does not wait for its sends, so a burst of output would be lost, and with it the end of the cell. */
function keepEveryMessage(publisher: Publisher): void {
  const { bind, send } = publisher;
  const waiting: unknown[] = [];
  let lastSend = Promise.resolve();

  function drain(socket: Publisher): void {
    try {
      for (; waiting.length > 0; waiting.shift()) lastSend = send.call(socket, waiting[0]);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === 'EBUSY') void lastSend.then(() => drain(socket));
    }
  }

  Object.defineProperty(publisher, 'bind', {
    value(this: Publisher, address: string) {
      this.sendHighWaterMark = 0;
      return bind.call(this, address);
    },
  });
  Object.defineProperty(publisher, 'send', {
    value(this: Publisher, frames: unknown) {
      if (waiting.push(frames) === 1) drain(this);
    },
  });
}

/** On an interrupt tslab only stops waiting for the cell. Simulations follow this signal, so they really stop. */
function publishInterrupts(): void {
  let controller = new AbortController();
  Object.defineProperty(globalThis, Symbol.for('golomb-codes.interrupt'), { get: () => controller.signal });
  process.on('SIGINT', () => {
    const interrupted = controller;
    controller = new AbortController();
    interrupted.abort();
  });
}

/** tslab prints what a cell throws with all of its own frames. Bad input needs none, and a bug only the others. */
function shortenErrors(): void {
  const print = console.error;
  const isInternal = (line: string): boolean => /^\s+at .*(evalmachine|node:|[\\/]tslab[\\/])/.test(line);
  const shorten = (value: unknown): unknown => {
    if (!(value instanceof Error)) return value;
    if (value.message === 'Interrupted asynchronously') return 'Interrupted';
    const frames = (value.stack ?? '')
      .split('\n')
      .filter((line) => /^\s+at /.test(line) && !isInternal(line));
    return [String(value), ...(value.name === 'InputError' ? [] : frames)].join('\n');
  };
  console.error = (...values: unknown[]) => print(...values.map(shorten));
}

// What a cell prints must not depend on the terminal from which Jupyter was started.
delete process.env.FORCE_COLOR;
for (const stream of [process.stdout, process.stderr]) Object.assign(stream, { isTTY: false });

keepEveryMessage(fromTslab('zeromq').Publisher.prototype);
publishInterrupts();
shortenErrors();
supportShorthand(fromTslab('@tslab/typescript-for-tslab'), fromTslab('./converter.js'));
fromTslab('./main.js').startKernel({ configPath: process.argv[2], enableFindLocal: false });
