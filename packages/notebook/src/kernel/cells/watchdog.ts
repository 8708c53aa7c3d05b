/**
 * A thread beside the cells, which hands them the kernel's commands. It sees an interrupt through: code that lets no
 * event in is broken off by V8's inspector, which leaves the heap, and so the variables, as they are.
 */
import { Session } from 'node:inspector/promises';
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import { COMMAND_PIPE, type Command } from './messages.js';

/** With `giveUp`, the cells' thread ends every `await`, and the next time counts the cell as ended. */
export type Order =
  | Exclude<Command, { type: 'interrupt' }>
  | { type: 'stop'; interrupt: number; giveUp: boolean }
  | { type: 'exit' };

/** Its answer to `stop`. Interrupts are numbered, since an answer may come late. */
export interface Answer {
  interrupt: number;
  isRunning: boolean;
}

/** A thread that has not answered for so long is broken off. A simulation on it has this long to end its batch. */
const SILENCE_MILLISECONDS = 1000;
/** A cell that is waiting has this long to end by itself, and to hand over what it finished. */
const GRACE_MILLISECONDS = 1300;
/** After that the same goes for whatever holds the thread next, such as a timer's loop. */
const SECOND_SILENCE_MILLISECONDS = 250;
const ASK_MILLISECONDS = 25;

const port = parentPort!;
let interrupts = 0;
const order = (message: Order): void => port.postMessage(message);

async function breakOff(): Promise<void> {
  const session = new Session();
  session.connectToMainThread();
  await session.post('Runtime.terminateExecution');
  session.disconnect();
}

/** Returns once no cell runs and the thread answers. The order is repeated, since breaking off may swallow one. */
async function stop(): Promise<void> {
  const interrupt = ++interrupts;
  const started = performance.now();
  let heard = started;
  let isRunning = true;
  let wasBrokenOff = false;
  const listen = (answer: Answer): void => {
    heard = performance.now();
    if (answer.interrupt === interrupt) isRunning = answer.isRunning;
  };
  port.on('message', listen);
  while (isRunning) {
    if (performance.now() - heard > (wasBrokenOff ? SECOND_SILENCE_MILLISECONDS : SILENCE_MILLISECONDS)) {
      await breakOff();
      wasBrokenOff = true;
      heard = performance.now();
    }
    order({
      type: 'stop',
      interrupt,
      giveUp: wasBrokenOff || performance.now() - started > GRACE_MILLISECONDS,
    });
    await sleep(ASK_MILLISECONDS);
  }
  port.off('message', listen);
}

for await (const line of createInterface(new Socket({ fd: COMMAND_PIPE, writable: false }))) {
  const command: Command = JSON.parse(line);
  if (command.type === 'interrupt') await stop();
  else order(command);
}

// The kernel is gone. Runs get their time to save, and then this process ends too, whatever it is doing.
await Promise.race([stop(), sleep(2 * GRACE_MILLISECONDS)]);
order({ type: 'exit' });
await sleep(SILENCE_MILLISECONDS);
process.kill(process.pid, 'SIGKILL');
