/** Notebook files (nbformat 4), and the form in which outputs are stored. */
import { parseJsonFile } from '@golomb-codes/core/internal';
import { readTextFile } from '@golomb-codes/core/node/internal';
import { z } from 'zod';
import { PASSING } from '../display.js';
import type { Message } from './client.js';

const cellSchema = z.looseObject({
  cell_type: z.string(),
  source: z.union([z.string(), z.array(z.string())]),
  metadata: z.looseObject({ tags: z.array(z.string()).optional() }),
  outputs: z.array(z.unknown()).optional(),
});
const notebookSchema = z.looseObject({ nbformat: z.literal(4), cells: z.array(cellSchema) });

export type Cell = z.infer<typeof cellSchema>;
export type Notebook = z.infer<typeof notebookSchema>;

export const readNotebook = (path: string): Notebook =>
  parseJsonFile(path, readTextFile(path), { what: 'a Jupyter notebook', schema: notebookSchema }).data;

export const sourceOf = (cell: Cell): string => [cell.source].flat().join('');

/** Jupyter stores text line by line. */
const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];

interface Output {
  output_type: string;
  name?: string;
  text?: string | string[];
  data?: Record<string, unknown>;
  metadata?: object;
  execution_count?: number;
}

/** Neighbouring text of one stream becomes one output. */
function joined(outputs: readonly Output[]): Output[] {
  const all: Output[] = [];
  for (const output of outputs) {
    const last = all.at(-1);
    if (last?.text && output.text && last.name === output.name) last.text = [last.text, output.text].flat();
    else all.push({ ...output });
  }
  return all.map((output) =>
    output.text ? { ...output, text: linesOf([output.text].flat().join('')) } : output,
  );
}

/** The outputs to store for a cell: no progress bars, no display ids, and neighbouring text joined. */
export function storedOutputs(messages: readonly Message[]): Output[] {
  const outputs = messages.flatMap(({ header: { msg_type: type }, content }): Output[] => {
    if (type === 'stream') return [{ output_type: type, name: content.name, text: content.text }];
    if ((type !== 'display_data' && type !== 'execute_result') || content.metadata?.[PASSING]) return [];
    const forms = Object.entries(content.data!).map(([mime, form]) => [
      mime,
      typeof form === 'string' && /^text\/|svg/.test(mime) ? linesOf(form) : form,
    ]);
    const { execution_count } = content;
    return [{ output_type: type, data: Object.fromEntries(forms), metadata: {}, execution_count }];
  });
  return joined(outputs);
}

/** What the outputs show. Stored notebooks have a cell's last value as a result, as a display, or as printed text. */
export function comparable(outputs: readonly unknown[]): Output[] {
  const shown = outputs.map((given): Output => {
    const output: Output = Object(given);
    const { data } = output;
    if (!data) return output;
    if (Object.keys(data).join() !== 'text/plain') return { output_type: 'display_data', data };
    return { output_type: 'stream', name: 'stdout', text: `${[data['text/plain']].flat().join('')}\n` };
  });
  return joined(shown);
}

/** JSON as Jupyter writes it, with sorted keys, so that saving from JupyterLab changes as little as can be. */
export function jupyterJson(value: unknown): string {
  const sorted = (_: string, item: unknown): unknown =>
    item && typeof item === 'object' && !Array.isArray(item)
      ? Object.fromEntries(Object.entries(item).sort(([a], [b]) => (a < b ? -1 : 1)))
      : item;
  return `${JSON.stringify(value, sorted, 1)}\n`;
}
