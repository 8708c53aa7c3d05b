/**
 * The kernel's end of the worker that runs the cells. A busy worker hears no message, and without shared memory it has
 * one way left to learn of an interrupt: a URL of ours that it can fetch at once, until we revoke it.
 */
import { STOPPING, type Command, type Event, type Order } from '@golomb-codes/notebook/cells/internal';
import type { CellProcess } from '@golomb-codes/notebook/internal';
import type { MirroredDisk } from './disk.js';
import type { Changes, FromCells, Saved, ToCells } from './messages.js';

/** Code that has not looked at the URL by then never will, and is ended with its worker. */
const LAST_MILLISECONDS = 4000;

interface Listeners {
  onEvent(event: Event): void;
  onExit(how: string): void;
  onSave(file: Saved): void;
}

const newFlag = (): string => URL.createObjectURL(new Blob());

export function startCellWorker(
  disk: MirroredDisk,
  { onEvent, onExit, onSave }: Listeners,
): CellProcess & { update(changes: Changes): void } {
  const worker = new Worker(new URL('./cells.js', import.meta.url), { type: 'module' });
  let flag = newFlag();
  let interrupts = 0;
  let stopped = 0;
  let isAlive = true;
  let commands = Promise.resolve();

  const post = (message: ToCells): void => worker.postMessage(message);
  const order = (given: Order): void => post({ type: 'order', order: given, flag });
  const update = (changes: Changes): void => post({ type: 'changes', folder: disk.folder, changes });

  function end(how: string): void {
    worker.terminate();
    if (isAlive) onExit(how);
    isAlive = false;
  }

  async function stop(): Promise<void> {
    const interrupt = ++interrupts;
    const started = performance.now();
    URL.revokeObjectURL(flag);
    while (isAlive && stopped < interrupt) {
      const waited = performance.now() - started;
      if (waited > LAST_MILLISECONDS) return end('because nothing else would stop this cell');
      order({ type: 'stop', interrupt, giveUp: waited > STOPPING.grace });
      await new Promise((resolve) => setTimeout(resolve, STOPPING.ask));
    }
    flag = newFlag();
  }

  worker.onmessage = ({ data }: MessageEvent<FromCells>) => {
    if (data.type === 'event') onEvent(data.event);
    else if (data.type === 'save') {
      disk.apply([[data.path, { bytes: data.bytes }]]);
      onSave(data);
    } else if (!data.answer.isRunning) stopped = data.answer.interrupt;
  };
  // The worker handles its own errors, so this is one at its start.
  worker.onerror = ({ message }) =>
    end(`at its start, with ${message ?? 'a program that could not be loaded'}`);
  update([...disk.entries]);
  return {
    update,
    send(command: Command) {
      commands = commands.then(() => (command.type === 'interrupt' ? stop() : order(command)));
    },
    close: () => worker.terminate(),
  };
}
