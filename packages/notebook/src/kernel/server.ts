/** Answers Jupyter. Every request gets one reply, between the statuses busy and idle, whatever goes wrong. */
import { z } from 'zod';
import type { Output } from './cells/messages.js';
import { failure, type Failure } from './errors.js';
import type { Execution, Executor } from './executor.js';
import type { Checker } from './language/checker.js';
import { createOutputs } from './outputs.js';
import { codeSchema, questionHandlers, type HistoryEntry } from './questions.js';

/** A message of a front end. */
export interface Request {
  header: { msg_type?: string };
  metadata: { cellId?: unknown };
  content: { code?: unknown };
}

export interface Sockets {
  /** Hands over each message of a front end, with the function that sends its reply. */
  listen(onMessage: (message: Request, reply: (type: string, content: object) => void) => void): void;
  /** Sends an output or a status to all front ends. */
  publish(type: string, content: object, request?: Request): void;
  /** Ends the kernel, once the reply that is due has left. */
  close(): void;
}

/** The reply to a failed cell waits this long for the rest of a "Run All" to arrive, which is then not run. */
const QUEUE_MILLISECONDS = 200;

const cellSchema = codeSchema.extend({
  silent: z.boolean().default(false),
  store_history: z.boolean().default(true),
  stop_on_error: z.boolean().default(true),
  user_expressions: z.record(z.string(), z.string()).nullish(),
});

type Handler = (content: object) => object | Promise<object>;

const failureOf = (error: Error): Failure =>
  failure(error.name, error instanceof z.ZodError ? z.prettifyError(error) : error.message);

/** JupyterLab and VS Code name the cell. For other front ends, its text has to do. */
const idOf = ({ metadata, content }: Request): string => String(metadata.cellId ?? content.code);

export function serve(sockets: Sockets, checker: Checker, executor: Executor): void {
  const history: HistoryEntry[] = [];
  let queue = Promise.resolve();
  let count = 0;
  let failures = 0;
  let isExecuting = false;

  const attempt = (execution: Execution): Promise<Failure | undefined> =>
    executor.execute(execution).catch(failureOf);

  async function evaluate(source: string): Promise<object> {
    let data: object = { 'text/plain': 'undefined' };
    const onOutput = (output: Output): void => {
      if (output.type === 'execute_result') data = output.content.data;
    };
    const failed = await attempt({ id: source, label: 'the expression', source, onOutput });
    return failed ? { status: 'error', ...failed } : { status: 'ok', data, metadata: {} };
  }

  async function execute(request: Request): Promise<object> {
    const { code, silent, store_history, stop_on_error, user_expressions } = cellSchema.parse(
      request.content,
    );
    const isCounted = store_history && !silent;
    const entry: HistoryEntry = { count: isCounted ? ++count : count, code, output: null };
    if (isCounted) history.push(entry);
    const numbered = { execution_count: entry.count };
    const publish = (type: string, content: object): void => {
      if (!silent) sockets.publish(type, content, request);
    };
    const outputs = createOutputs(({ type, content }) => {
      if (type === 'execute_result') entry.output = content.data['text/plain'];
      publish(type, type === 'execute_result' ? { ...content, ...numbered } : content);
    });

    publish('execute_input', { code, ...numbered });
    const label = isCounted ? `cell [${count}]` : 'the cell';
    const failed = await attempt({ id: idOf(request), label, source: code, onOutput: outputs.add });
    outputs.flush();
    if (failed) {
      publish('error', failed);
      if (stop_on_error && !silent) {
        await new Promise((resolve) => setTimeout(resolve, QUEUE_MILLISECONDS));
        failures++;
      }
      return { status: 'error', ...failed, ...numbered };
    }
    const values: Record<string, object> = {};
    for (const [name, source] of Object.entries(user_expressions ?? {}))
      values[name] = await evaluate(source);
    return { ...numbered, payload: [], user_expressions: values };
  }

  function cancel(request: Request): object {
    executor.cancel(idOf(request));
    return { status: 'aborted' };
  }

  const handlers: Record<string, Handler> = {
    ...questionHandlers(checker, history),
    // Windows has no signals, so Jupyter asks by a message there.
    interrupt_request() {
      executor.interrupt();
      return {};
    },
    shutdown_request(content) {
      executor.close();
      sockets.close();
      return { restart: 'restart' in content && content.restart === true };
    },
  };

  sockets.listen((request, reply) => {
    const type = String(request.header.msg_type);

    async function answer(handler: Handler | undefined): Promise<void> {
      sockets.publish('status', { execution_state: 'busy' }, request);
      let content: object;
      try {
        if (!handler) throw new Error(`this kernel does not support ${type}`);
        content = { status: 'ok', ...(await handler(request.content)) };
      } catch (error) {
        content = { status: 'error', ...failureOf(error as Error) };
      }
      // Other messages, such as those of widgets, wait only for the status.
      if (type.endsWith('_request')) reply(type.replace(/request$/, 'reply'), content);
      sockets.publish('status', { execution_state: 'idle' }, request);
    }

    if (type === 'execute_request') {
      const failuresBefore = failures;
      queue = queue.then(async () => {
        isExecuting = true;
        await answer(() => (failures === failuresBefore ? execute(request) : cancel(request)));
        isExecuting = false;
      });
      return;
    }
    // Cells run in turn, and other requests do not wait for them. A front end shows the last status that it has heard.
    void answer(handlers[type]).then(() => {
      if (isExecuting) sockets.publish('status', { execution_state: 'busy' });
    });
  });
}
