/**
 * A thread beside the cells, which hands them the kernel's commands. It sees an interrupt through: code that lets no
 * event in is broken off by V8's inspector, which leaves the heap, and so the variables, as they are.
 */
import { Session } from 'node:inspector/promises';
import { Socket } from 'node:net';
import { createInterface } from 'node:readline';
import { setTimeout as sleep } from 'node:timers/promises';
import { parentPort } from 'node:worker_threads';
import { STOPPING, type Answer, type Command, type Order } from '../cells/messages.js';
import { COMMAND_PIPE } from './pipes.js';

/** Once the thread has been broken off, whatever holds it next, such as a timer's loop, has only this long. */
const SECOND_SILENCE_MILLISECONDS = 250;

const port = parentPort!;
let interrupts = 0;
const order = (message: Order | { type: 'exit' }): void => port.postMessage(message);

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
    if (performance.now() - heard > (wasBrokenOff ? SECOND_SILENCE_MILLISECONDS : STOPPING.silence)) {
      await breakOff();
      wasBrokenOff = true;
      heard = performance.now();
    }
    order({
      type: 'stop',
      interrupt,
      giveUp: wasBrokenOff || performance.now() - started > STOPPING.grace,
    });
    await sleep(STOPPING.ask);
  }
  port.off('message', listen);
}

for await (const line of createInterface(new Socket({ fd: COMMAND_PIPE, writable: false }))) {
  const command: Command = JSON.parse(line);
  if (command.type === 'interrupt') await stop();
  else order(command);
}

// The kernel is gone. Runs get their time to save, and then this process ends too, whatever it is doing.
await Promise.race([stop(), sleep(2 * STOPPING.grace)]);
order({ type: 'exit' });
await sleep(STOPPING.silence);
process.kill(process.pid, 'SIGKILL');
