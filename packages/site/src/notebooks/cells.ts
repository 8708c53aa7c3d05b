/** The program of the worker that runs the cells. */
import { mountDisk } from '@golomb-codes/core/internal';
import { show } from '@golomb-codes/notebook';
import {
  createRunner,
  endableTimer,
  format,
  interrupt,
  namespaceOf,
  onLoops,
  STOPPING,
  type Event,
} from '@golomb-codes/notebook/cells/internal';
import type { Helpers, Loader } from '@golomb-codes/notebook/internal';
import { MirroredDisk } from './disk.js';
import type { FromCells, ToCells } from './messages.js';
import { needsNode, packageLoader } from './packages.js';

const LOOK_MILLISECONDS = 100;
const NODE_GLOBAL = /\b(process|Buffer|__dirname|__filename|setImmediate|global)\b/;

const post = (message: FromCells): void => postMessage(message);
const disk = new MirroredDisk((path, bytes) => post({ type: 'save', path, bytes }));
const loadPackage = packageLoader(disk);

/** The type check knows Node's globals, so a cell that uses one fails only when it runs. */
function send(event: Event): void {
  const error = event.type === 'end' && event.ending.how === 'failed' ? event.ending.error : undefined;
  const missing =
    error?.name === 'ReferenceError' &&
    /not defined|find variable/.test(error.message) &&
    NODE_GLOBAL.exec(error.message);
  if (missing) Object.assign(error, { name: 'InputError', message: needsNode(missing[0]).message });
  post({ type: 'event', event });
}

/** The code of a direct `eval` sees the function's parameters, and still counts its lines from 1. */
const evaluate: Loader['evaluate'] = (expression, locals, filename) =>
  new Function(...Object.keys(locals), 'return eval(arguments[arguments.length - 1])')(
    ...Object.values(locals),
    `${expression}\n//# sourceURL=${encodeURI(filename)}`,
  );

const timers = {
  setTimeout: endableTimer(
    (...args: Parameters<typeof setTimeout>) => setTimeout(...args),
    clearTimeout,
    false,
  ),
  setInterval: endableTimer(
    (...args: Parameters<typeof setInterval>) => setInterval(...args),
    clearInterval,
    true,
  ),
};

const moduleCells = new Map<string, string>();
let helpers: Helpers | undefined;
const isFile = (specifier: string): boolean => /^(\.\.?\/|\/|file:)/.test(specifier);

async function load(specifier: string): Promise<Record<string, unknown>> {
  if (!isFile(specifier)) return loadPackage(specifier) as Record<string, unknown>;
  const { helpersOn } = await import('./helpers.js');
  helpers ??= helpersOn(disk, { locals: timers, evaluate, loadPackage });
  for (const [name, source] of moduleCells) helpers.addModule(name, source);
  return namespaceOf(helpers.require(specifier));
}

function requireModule(specifier: string): unknown {
  if (isFile(specifier)) throw needsNode('`require` for files, though it has `import`');
  return loadPackage(specifier);
}

const runner = createRunner({
  send,
  evaluate,
  load,
  locals: { ...timers, require: requireModule },
  addModule: (name, source) => moduleCells.set(name, source),
});

let flag = '';
let looked = 0;
/** When this thread first saw that the flag was gone. */
let interrupted: number | undefined;

function isRevoked(url: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open('GET', url, false);
    request.send();
    return false;
  } catch {
    return true;
  }
}

/** Breaks off code that lets no event in, a second after an interrupt. */
function checkpoint(): void {
  const now = performance.now();
  if (interrupted === undefined && now - looked > LOOK_MILLISECONDS) {
    looked = now;
    if (isRevoked(flag)) interrupted = now;
  }
  if (interrupted === undefined || now - interrupted < STOPPING.silence) return;
  interrupt();
  throw new DOMException('The cell was interrupted', 'AbortError');
}

const printer =
  (name: string) =>
  (...values: unknown[]) =>
    send({ type: 'stream', content: { name, text: `${format(...values)}\n` } });

Object.assign(console, {
  ...Object.fromEntries(['log', 'info', 'debug', 'dir'].map((method) => [method, printer('stdout')])),
  ...Object.fromEntries(['warn', 'error'].map((method) => [method, printer('stderr')])),
  table: (rows: unknown) => show(rows),
});
mountDisk(disk);
onLoops(checkpoint);

addEventListener('error', (event) => {
  event.preventDefault();
  runner.reportStray('UncaughtException', event.error);
});
addEventListener('unhandledrejection', (event) => {
  event.preventDefault();
  runner.reportStray('UnhandledPromiseRejection', event.reason);
});
addEventListener('message', ({ data }: MessageEvent<ToCells>) => {
  if (data.type === 'changes') {
    disk.folder = data.folder;
    return disk.apply(data.changes);
  }
  if (data.flag !== flag) interrupted = undefined;
  flag = data.flag;
  const answer = runner.obey(data.order);
  if (answer) post({ type: 'answer', answer });
});
