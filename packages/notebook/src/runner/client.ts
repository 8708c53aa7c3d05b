/** Drives one kernel over the Jupyter protocol, as JupyterLab would, but without Python. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { Dealer, Subscriber } from 'zeromq';
import { kernelCommand } from '../kernel/node/spec.js';
import { addressOf, createWire, LOSSLESS, newConnection, readConnection } from '../kernel/node/wire.js';

export interface Message {
  header: { msg_type?: string };
  content: {
    status?: string;
    execution_state?: string;
    name?: string;
    text?: string;
    data?: Record<string, unknown>;
    metadata?: Record<string, unknown>;
    execution_count?: number;
    traceback?: string[];
  };
}

export interface RequestOptions {
  channel?: 'shell' | 'control';
  /** The request fails if it has not ended by then. */
  seconds?: number;
  /** Hears each message as it comes. */
  onMessage?(message: Message): void;
}

export interface Kernel {
  /** Sends a request, and gives all that the kernel sent for it. */
  request(type: string, content: object, options?: RequestOptions): Promise<Message[]>;
  /** Runs a cell. Its failure does not cancel cells that wait. */
  execute(code: string, seconds?: number): Promise<{ ok: boolean; messages: Message[] }>;
  /** What Shift-Tab shows at a position in the code. */
  inspect(code: string, position: number): Promise<string | undefined>;
  /** Asks for an interrupt by a message, as Jupyter does on Windows. */
  interrupt(): Promise<void>;
  close(): void;
}

/** The time limit for the start, and for a request that runs no cell. */
const ANSWER_SECONDS = 120;
const RETRY_MILLISECONDS = 100;

/** Returns the function that sends requests. They fail when the kernel has `died`. */
function requester(
  wire: ReturnType<typeof createWire>,
  sockets: { shell: Dealer; control: Dealer; iopub: Subscriber },
  died: Promise<never>,
  onError: (error: Error) => void,
): Kernel['request'] {
  const listeners = new Map<string | undefined, (message: Message) => void>();
  for (const socket of Object.values(sockets)) {
    wire.listen(socket, (message) => listeners.get(message.parent_header.msg_id)?.(message), onError);
  }

  // The reply and the outputs come over different sockets, and both must end. Only a request has a reply.
  return async (type, content, options = {}) => {
    const { channel = 'shell', seconds = ANSWER_SECONDS } = options;
    const id = wire.send(sockets[channel], type, content);
    const messages: Message[] = [];
    const answered = new Promise<Message[]>((resolve) => {
      let open = type.endsWith('_request') ? 2 : 1;
      listeners.set(id, (message) => {
        messages.push(message);
        options.onMessage?.(message);
        const isEnd =
          message.header.msg_type?.endsWith('_reply') || message.content.execution_state === 'idle';
        if (isEnd && --open === 0) resolve(messages);
      });
    });
    const late = setTimeout(1000 * seconds, undefined, { ref: false }).then(() => {
      throw new Error(`it did not end within ${seconds} s`);
    });
    return Promise.race([answered, late, died]).finally(() => listeners.delete(id));
  };
}

/** Starts a kernel whose cells run in `folder`. */
export async function startKernel(folder: string): Promise<Kernel> {
  const scratch = mkdtempSync(join(tmpdir(), 'golomb-kernel-'));
  const file = join(scratch, 'connection.json');
  let connection = newConnection();
  writeFileSync(file, JSON.stringify(connection));
  const wire = createWire(connection);

  const [program, ...args] = kernelCommand(file);
  const child = spawn(program, args, { cwd: folder, stdio: ['ignore', 'ignore', 'pipe'] });
  let complaints = '';
  child.stderr.on('data', (text) => (complaints += text));
  const died = once(child, 'close').then(([status, signal]) => {
    throw new Error(`the kernel ended with ${signal ?? `status ${status}`}\n${complaints}`.trim());
  });
  died.catch(() => {});

  const sockets = {
    shell: new Dealer({ ...LOSSLESS, linger: 0 }),
    control: new Dealer({ ...LOSSLESS, linger: 0 }),
    iopub: new Subscriber({ linger: 0 }),
  };
  sockets.iopub.subscribe();
  const request = requester(wire, sockets, died, (error) => (complaints += `${error.message}\n`));

  async function connect(): Promise<void> {
    const deadline = performance.now() + 1000 * ANSWER_SECONDS;
    async function pause(): Promise<void> {
      await Promise.race([setTimeout(RETRY_MILLISECONDS), died]);
      if (performance.now() > deadline) throw new Error(`the kernel does not answer\n${complaints}`.trim());
    }
    while (connection.shell_port === 0) {
      await pause();
      connection = readConnection(file);
    }
    for (const channel of ['shell', 'control', 'iopub'] as const)
      sockets[channel].connect(addressOf(connection, channel));
    // What is published before the subscription arrives is lost, so ask until both sockets answer.
    while (!(await Promise.race([request('kernel_info_request', {}), pause()])));
  }

  function close(): void {
    process.off('exit', close);
    for (const socket of Object.values(sockets)) socket.close();
    child.kill('SIGKILL');
    rmSync(scratch, { recursive: true, force: true });
  }
  process.on('exit', close);

  try {
    await connect();
  } catch (error) {
    close();
    throw error;
  }

  return {
    request,
    async execute(code, seconds = 600) {
      const cell = { code, silent: false, allow_stdin: false, stop_on_error: false };
      const messages = await request('execute_request', cell, { seconds });
      return { ok: messages.some(({ content }) => content.status === 'ok'), messages };
    },
    async inspect(code, position) {
      const messages = await request('inspect_request', { code, cursor_pos: position, detail_level: 0 });
      return messages.find(({ content }) => content.data)?.content.data!['text/plain'] as string | undefined;
    },
    async interrupt() {
      await request('interrupt_request', {}, { channel: 'control' });
    },
    close,
  };
}
