import { dirname } from 'node:path';
import { writeFileAtomic } from '@golomb-codes/core/node/internal';
import { startKernel, type Message } from './client.js';
import { comparable, jupyterJson, readNotebook, sourceOf, storedOutputs } from './document.js';

/** The tag of a cell that shows the reader's own devices or timings. It is run, but its outputs are not stored. */
const MACHINE_DEPENDENT = 'machine-dependent';

const errorText = (messages: Message[]): string =>
  messages
    .map(({ header, content }) => {
      if (header.msg_type === 'error') return content.traceback!.join('\n');
      return content.name === 'stderr' ? content.text : '';
    })
    .join('');

/** The first line in which two texts differ, cut to the place where they do. */
function firstDifference(stored: string, computed: string): string {
  let at = 0;
  while (stored[at] === computed[at]) at++;
  const start = Math.max(stored.lastIndexOf('\n', at - 1) + 1, at - 50);
  const excerpt = (text: string): string =>
    text
      .slice(start, start + 100)
      .split('\n')[0]
      .trim();
  return `stored:   ${excerpt(stored)}\ncomputed: ${excerpt(computed)}`;
}

/**
 * Runs every cell on a new kernel, and throws an error that names the notebook and the cell if one fails. With
 * `write` the outputs are stored. Without it, stored outputs that differ from the new ones are an error too.
 * So is a cell that takes more than `timeout` seconds.
 */
export async function runNotebook(path: string, { write = false, timeout = 600 } = {}): Promise<void> {
  const notebook = readNotebook(path);
  const before = jupyterJson(notebook);
  const kernel = await startKernel(dirname(path));
  let stale: string | undefined;
  try {
    const cells = notebook.cells.filter((cell) => cell.cell_type === 'code' && sourceOf(cell).trim());
    for (const [index, cell] of cells.entries()) {
      const place = `${path}, cell [${index + 1}] (${sourceOf(cell).trim().split('\n')[0].slice(0, 60)})`;
      const { ok, messages } = await kernel.execute(sourceOf(cell), timeout).catch((error: Error) => {
        throw new Error(`${place}: ${error.message}`);
      });
      // An uncaught error in a callback is only printed.
      if (!ok || /^(UncaughtException|UnhandledPromiseRejection):/m.test(errorText(messages))) {
        throw new Error(`${place} failed:\n${errorText(messages).trimEnd()}`);
      }
      const outputs = cell.metadata.tags?.includes(MACHINE_DEPENDENT) ? [] : storedOutputs(messages);
      const stored = jupyterJson(comparable(cell.outputs ?? []));
      const computed = jupyterJson(comparable(outputs));
      if (stored !== computed) stale ??= `${place} has stale outputs:\n${firstDifference(stored, computed)}`;
      Object.assign(cell, { outputs, execution_count: index + 1 });
    }
  } finally {
    kernel.close();
  }
  if (write) {
    if (jupyterJson(readNotebook(path)) !== before)
      throw new Error(`${path} was edited while it ran, and is left alone`);
    writeFileAtomic(path, jupyterJson(notebook));
  } else if (stale) throw new Error(`${stale}\nIf the change is meant, store the new outputs with --write.`);
}
