/** The program of the kernel's worker. It checks and compiles cells, and answers Jupyter, with the code that does so in Node. */
import {
  createChecker,
  createExecutor,
  failure,
  serve,
  type Executor,
  type Sockets,
} from '@golomb-codes/notebook/internal';
import { startCellWorker } from './cell-worker.js';
import { giveCompilerFiles } from './compiler-files.js';
import { MirroredDisk } from './disk.js';
import type { FromKernel, ToKernel } from './messages.js';

/** The build of the site writes it beside this program. */
const TYPES = 'types.json';

const post = (message: FromKernel): void => postMessage(message);
const disk = new MirroredDisk();
let cells: ReturnType<typeof startCellWorker> | undefined;
let onChanges: (answer: ToKernel & { type: 'changes' }) => void;
let onRequest: Parameters<Sockets['listen']>[0];
let started: Promise<Executor>;

/** Brings the copies of the files up to date, and gives what has gone wrong with any. */
async function refresh(): Promise<string[]> {
  post({ type: 'refresh' });
  const { changes, problems } = await new Promise<Parameters<typeof onChanges>[0]>(
    (resolve) => (onChanges = resolve),
  );
  disk.apply(changes);
  cells?.update(changes);
  return problems;
}

/** A cell sees the files as they are when it begins, and has not succeeded until those that it wrote are stored. */
function withFiles(executor: Executor): Executor {
  let interrupts = 0;
  return {
    ...executor,
    async execute(execution) {
      const before = interrupts;
      const problems = await refresh();
      const ending = executor.execute(execution);
      if (interrupts > before) executor.interrupt();
      const failed = await ending;
      problems.push(...(await refresh()));
      return failed ?? (problems.length > 0 ? failure('Error', problems.join('\n')) : undefined);
    },
    interrupt() {
      interrupts++;
      executor.interrupt();
    },
  };
}

async function start(folder: string): Promise<Executor> {
  disk.folder = folder;
  const response = await fetch(new URL(/* @vite-ignore */ TYPES, import.meta.url));
  giveCompilerFiles(disk, await response.json());
  const checker = createChecker(folder);
  const startCells: Parameters<typeof createExecutor>[1] = (onEvent, onExit) => {
    cells = startCellWorker(disk, { onEvent, onExit, onSave: post });
    return cells;
  };
  const executor = withFiles(createExecutor(checker, startCells, true));
  const sockets: Sockets = {
    listen(listener) {
      onRequest = listener;
    },
    publish: (kind, content, request) => post({ type: 'message', isReply: false, kind, content, request }),
    // The page ends this worker.
    close() {},
  };
  serve(sockets, checker, executor);
  // The compiler's first answer takes a second or two, and JupyterLab waits only one for Tab.
  setTimeout(() => checker.complete('x', 1), 100);
  return executor;
}

addEventListener('message', async ({ data }: MessageEvent<ToKernel>) => {
  if (data.type === 'start') started = start(data.folder);
  else if (data.type === 'changes') onChanges(data);
  else if (data.type === 'interrupt') (await started).interrupt();
  else {
    await started;
    const { request } = data;
    onRequest(request, (kind, content) => post({ type: 'message', isReply: true, kind, content, request }));
  }
});
