/** Runs compiled cells in one scope, and ends them on an interrupt. Its thread does nothing else. */
import { format, inspect } from '#platform';
import { display, WRITER, type Write } from '../../display.js';
import { ownViews } from '../../show.js';
import type { CellRuntime } from '../language/compile.js';
import type { Helpers, Loader } from './helpers.js';
import {
  currentSignal,
  interrupt,
  publishCheckpoints,
  publishSignal,
  renewSignal,
  stopWaiting,
} from './interrupts.js';
import {
  KEPT,
  OUTDATED,
  type Answer,
  type CellFacts,
  type Command,
  type Ending,
  type Event,
  type Order,
  type Thrown,
} from './messages.js';
import { createVariables } from './variables.js';

export interface Host
  extends Pick<Loader, 'evaluate' | 'locals'>, Pick<Helpers, 'addModule'>, Pick<CellRuntime, 'load'> {
  send(event: Event): void;
}

export interface Runner {
  /** Only an order to stop is answered. */
  obey(order: Order): Answer | undefined;
  /** Reports an error that no cell has caught. */
  reportStray(kind: string, error: unknown): void;
}

type Script = (scope: object, runtime: CellRuntime) => Promise<[unknown] | undefined>;

interface Running extends CellRuntime {
  cell: CellFacts;
  /** Whether it has had its last chance to end by itself. */
  wasWoken?: boolean;
}

function thrownOf(value: unknown): Thrown {
  try {
    if (!(value instanceof Error)) return { name: 'Thrown', message: inspect(value), stack: '' };
    return { name: String(value.name), message: String(value.message), stack: String(value.stack) };
  } catch {
    return { name: 'Thrown', message: 'a value that cannot be printed', stack: '' };
  }
}

/** Gives the thread the globals through which `show`, the toolkit's runs and compiled code find the kernel. */
function publish(send: Host['send'], outdated: object): void {
  const write: Write = (content, update) =>
    send({ type: update ? 'update_display_data' : 'display_data', content });
  Reflect.set(globalThis, WRITER, write);
  Object.defineProperty(globalThis, OUTDATED, { value: outdated, writable: true, configurable: true });
  publishSignal();
  publishCheckpoints();
  // The cell's own frame comes after those of the toolkit.
  Error.stackTraceLimit = 50;
}

export function createRunner(host: Host): Runner {
  const { send, load } = host;
  const variables = createVariables();
  const { scope } = variables;
  let running: Running | undefined;
  publish(send, variables.outdated);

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
      const start = host.evaluate(script, host.locals, scriptName) as Script;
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

  function obey(order: Order): Answer | undefined {
    if (order.type === 'stop') return stop(order);
    if (order.type === 'run') void run(order);
    else if (order.type === 'refuse') variables.end(order.cell, 0, 'failed');
    else if (order.type === 'cancel') variables.cancel(order.id);
    else host.addModule(order.name, order.source);
    return undefined;
  }

  return { obey, reportStray };
}
