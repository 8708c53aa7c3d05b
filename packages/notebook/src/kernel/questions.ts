/** The requests that run no code. Their fields are those of "Messaging in Jupyter", version 5.3. */
import { z } from 'zod';
import type { Checker } from './language/checker.js';
import { completenessOf } from './language/syntax.js';
import { ts } from '#typescript';

/** A cell that has run, with the text of its last expression. */
export interface HistoryEntry {
  count: number;
  code: string;
  output: string | null;
}

const KERNEL_INFO = {
  protocol_version: '5.3',
  implementation: 'tslab',
  implementation_version: '1.0.0',
  banner: 'TypeScript',
  language_info: {
    name: 'typescript',
    version: ts.version,
    mimetype: 'text/typescript',
    file_extension: '.ts',
    // JupyterLab reads `mode`, and the classic notebook the other two.
    codemirror_mode: { mode: 'typescript', name: 'javascript', typescript: true },
  },
};

/** History is not stored, so all of it belongs to one session. */
const SESSION = 1;

export const codeSchema = z.object({ code: z.string() });
/** Jupyter counts code points, and JavaScript units of UTF-16. */
const cursorSchema = codeSchema
  .extend({ cursor_pos: z.int().min(0) })
  .transform(({ code, cursor_pos }) => ({ code, position: [...code].slice(0, cursor_pos).join('').length }));
const historySchema = z.object({
  hist_access_type: z.enum(['range', 'tail', 'search']),
  output: z.boolean().default(false),
  session: z.int().nullish(),
  start: z.int().nullish(),
  stop: z.int().nullish(),
  n: z.int().min(0).nullish(),
  pattern: z.string().nullish(),
  unique: z.boolean().nullish(),
});

function historyReply(all: readonly HistoryEntry[], content: object): object {
  const {
    hist_access_type: access,
    output,
    session,
    start,
    stop,
    n,
    pattern,
    unique,
  } = historySchema.parse(content);
  let entries = all;
  if (access === 'range') {
    const isOurs = !session || session === SESSION;
    entries = all.filter(({ count }) => isOurs && count >= (start ?? 0) && count < (stop ?? Infinity));
  } else if (access === 'search') {
    const glob = (pattern ?? '*')
      .replace(/[^\w*?]/g, '\\$&')
      .replaceAll('?', '[^]')
      .replaceAll('*', '[^]*');
    entries = all.filter(({ code }) => new RegExp(`^${glob}$`).test(code));
    if (unique) entries = [...new Map(entries.map((entry) => [entry.code, entry])).values()];
  }
  const last = entries.slice(Math.max(0, entries.length - (n ?? Infinity)));
  return {
    history: last.map((entry) => [SESSION, entry.count, output ? [entry.code, entry.output] : entry.code]),
  };
}

function completeReply(checker: Checker, content: object): object {
  const { code, position } = cursorSchema.parse(content);
  const found = checker.complete(code, position);
  const [start, end] = [found.start, found.end].map((at) => [...code.slice(0, at)].length);
  return {
    matches: found.matches.map(({ text }) => text),
    cursor_start: start,
    cursor_end: end,
    metadata: {
      _jupyter_types_experimental: found.matches.map(({ text, kind }) => ({ text, type: kind, start, end })),
    },
  };
}

function inspectReply(checker: Checker, content: object): object {
  const { code, position } = cursorSchema.parse(content);
  const text = checker.inspect(code, position);
  return { found: text !== undefined, data: text === undefined ? {} : { 'text/plain': text }, metadata: {} };
}

/** The content of the reply, for each type of request. */
export function questionHandlers(
  checker: Checker,
  history: readonly HistoryEntry[],
): Record<string, (content: object) => object> {
  return {
    kernel_info_request: () => KERNEL_INFO,
    is_complete_request: (content) => completenessOf(codeSchema.parse(content).code),
    inspect_request: (content) => inspectReply(checker, content),
    complete_request: (content) => completeReply(checker, content),
    comm_info_request: () => ({ comms: {} }),
    history_request: (content) => historyReply(history, content),
  };
}
