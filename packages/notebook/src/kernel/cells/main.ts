/** The program that runs the cells. It is a process of its own, so the kernel answers whatever they do. */
import { format, types } from 'node:util';
import { compileFunction } from 'node:vm';
import { Worker } from 'node:worker_threads';
import { display } from '../../display.js';
import { ownViews } from '../../show.js';
import type { CellRuntime } from '../language/compile.js';
import { captureOutput, send, thrownOf } from './events.js';
import { createHelpers } from './helpers.js';
import { currentSignal, interrupt, publishSignal, renewSignal, stopWaiting, TIMERS } from './interrupts.js';
import { KEPT, OUTDATED, type CellFacts, type Command, type Ending } from './messages.js';
import { createVariables } from './variables.js';
import type { Answer, Order } from './watchdog.js';

interface Running extends CellRuntime {
  cell: CellFacts;
  /** Whether it has had its last chance to end by itself. */
  wasWoken?: boolean;
}

const helpers = createHelpers(process.cwd());
const variables = createVariables();
const { scope } = variables;
let running: Running | undefined;

async function load(specifier: string): Promise<Record<string, unknown>> {
  const module = Object(await helpers.load(specifier));
  return types.isModuleNamespaceObject(module) || module.__esModule ? module : { ...module, default: module };
}

const bind: CellRuntime['bind'] = async (specifier, names) => {
  const module = await load(specifier);
  for (const [exported, local] of names) {
    if (exported === '*') scope[local] = module;
    else if (exported in module) scope[local] = module[exported];
  }
};

/** A cell's last expression. The toolkit's objects have views of their own, and plain data is printed. */
function showValue(value: unknown): void {
  if (value === undefined || value === null) return;
  const views = ownViews(value) ?? [{ 'text/plain': format(value) }];
  views.slice(0, -1).forEach(display);
  send({ type: 'execute_result', content: { data: views.at(-1)!, metadata: {} } });
}

/** Takes over what an interrupted simulation, estimate or search had by then. */
function keepResult(signal: AbortSignal): 'counts' | 'other' | undefined {
  const { result } = signal.reason;
  if (!result) return undefined;
  scope[KEPT] = result;
  if (result.format !== 'golomb-codes/result') return 'other';
  ownViews(result)?.forEach(display);
  return 'counts';
}

function end(ending: Ending): void {
  const { cell } = running!;
  running = undefined;
  if (ending.how === 'ok') variables.end(cell, Infinity, '');
  else variables.end(cell, ending.step, ending.how === 'failed' ? 'failed' : 'was interrupted');
  send({ type: 'end', ending });
}

async function run({ cell, script, scriptName }: Command & { type: 'run' }): Promise<void> {
  renewSignal();
  const signal = currentSignal();
  const own: Running = { cell, step: 0, load, bind };
  running = own;
  variables.begin(cell);
  try {
    const locals = { ...TIMERS, require: helpers.require };
    const options = { filename: scriptName, columnOffset: -'return '.length };
    const start = compileFunction(`return ${script}`, Object.keys(locals), options)(...Object.values(locals));
    const result = await start(scope, own);
    if (running !== own) return;
    // A cell may have ended before the interrupt took effect.
    if (signal.aborted) own.step = Infinity;
    signal.throwIfAborted();
    showValue(result?.[0]);
    end({ how: 'ok', step: own.step });
  } catch (error) {
    if (running !== own) return;
    const { step } = own;
    end(
      signal.aborted
        ? { how: 'interrupted', step, kept: keepResult(signal) }
        : { how: 'failed', step, error: thrownOf(error) },
    );
  }
}

function stop(order: Order & { type: 'stop' }): Answer {
  interrupt();
  if (order.giveUp && running?.wasWoken)
    end({ how: 'interrupted', step: running.step, kept: keepResult(currentSignal()) });
  else if (order.giveUp && running) {
    running.wasWoken = true;
    stopWaiting();
  }
  return { interrupt: order.interrupt, isRunning: running !== undefined };
}

function reportStray(kind: string, error: unknown): void {
  if (Object(error).name !== 'AbortError') send({ type: 'stray', kind, error: thrownOf(error) });
}

// Jupyter signals the kernel's whole group of processes, and the kernel passes the interrupt on as a command.
process.on('SIGINT', () => {});
process.on('uncaughtException', (error) => reportStray('UncaughtException', error));
process.on('unhandledRejection', (error) => reportStray('UnhandledPromiseRejection', error));
// The cell's own frame comes after those of the toolkit.
Error.stackTraceLimit = 50;
Object.defineProperty(globalThis, OUTDATED, {
  value: variables.outdated,
  writable: true,
  configurable: true,
});
captureOutput();
publishSignal();

const watchdog = new Worker(new URL('watchdog.js', import.meta.url));
watchdog.on('message', (order: Order) => {
  if (order.type === 'run') void run(order);
  else if (order.type === 'stop') watchdog.postMessage(stop(order));
  else if (order.type === 'refuse') variables.end(order.cell, 0, 'failed');
  else if (order.type === 'cancel') variables.cancel(order.id);
  else if (order.type === 'module') helpers.addModule(order.name, order.source);
  else process.exit();
});
