/** The program that runs the cells. It is a process of its own, so the kernel answers whatever they do. */
import { Worker } from 'node:worker_threads';
import { createHelpers } from '../cells/helpers.js';
import { namespaceOf } from '../cells/namespace.js';
import { createRunner } from '../cells/runner.js';
import { captureOutput, send } from './events.js';
import { LOADER } from './packages.js';

const helpers = createHelpers(process.cwd(), LOADER);
const runner = createRunner({
  send,
  evaluate: LOADER.evaluate,
  locals: { ...LOADER.locals, require: helpers.require },
  addModule: helpers.addModule,
  load: async (specifier) => namespaceOf(await helpers.load(specifier)),
});

// Jupyter signals the kernel's whole group of processes, and the kernel passes the interrupt on as a command.
process.on('SIGINT', () => {});
process.on('uncaughtException', (error) => runner.reportStray('UncaughtException', error));
process.on('unhandledRejection', (error) => runner.reportStray('UnhandledPromiseRejection', error));
captureOutput();

const watchdog = new Worker(new URL('watchdog.js', import.meta.url));
watchdog.on('message', (order) => {
  if (order.type === 'exit') process.exit();
  const answer = runner.obey(order);
  if (answer) watchdog.postMessage(answer);
});
