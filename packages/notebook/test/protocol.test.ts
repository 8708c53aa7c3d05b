// Every request gets one reply, of its own type.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from 'vitest';
import { Dealer, Request } from 'zeromq';
import { kernelCommand } from '../src/kernel/node/spec.js';
import { addressOf, createWire, newConnection, readConnection } from '../src/kernel/node/wire.js';
import { startKernel } from '../src/runner/client.js';
import { textOf } from './workbench.js';

const folder = mkdtempSync(join(tmpdir(), 'golomb protocol '));
const PATIENCE = { timeout: 120_000 };

let kernel;
beforeAll(async () => void (kernel = await startKernel(folder)));
afterAll(() => {
  kernel?.close();
  rmSync(folder, { recursive: true, maxRetries: 10 });
});

const run = async (cell) => textOf(await kernel.execute(cell));

/** The content of the reply, once it is checked that there is one, and that the kernel went busy and then idle. */
async function ask(type, content = {}) {
  const messages = await kernel.request(`${type}_request`, content);
  expect(messages.flatMap(({ content }) => content.execution_state ?? [])).toEqual(['busy', 'idle']);
  const replies = messages.filter(({ header }) => header.msg_type.endsWith('_reply'));
  expect(replies.map(({ header }) => header.msg_type)).toEqual([`${type}_reply`]);
  return replies[0].content;
}

/** The start of a cell that goes on once the file exists. */
const waitFor = (name) => `
  while (!require('node:fs').existsSync('${name}')) await new Promise((resolve) => setTimeout(resolve, 20));`;

const error = (text) => ({ status: 'error', evalue: expect.stringContaining(text) });
const TOO_DEEP = '['.repeat(50_000);

test.each([
  ['kernel_info', 'as it is', {}, { status: 'ok', implementation: 'tslab' }],
  ['comm_info', 'as it is', {}, { status: 'ok', comms: {} }],
  ['history', 'as it is', { hist_access_type: 'tail', n: 1 }, { status: 'ok', history: [[1, 2, '1 + 1']] }],
  ['is_complete', 'on an open block', { code: 'if (1) {' }, { status: 'incomplete', indent: '  ' }],
  ['complete', 'on a name', { code: 'Math.hyp', cursor_pos: 8 }, { status: 'ok', matches: ['hypot'] }],
  ['inspect', 'on nothing', { code: '', cursor_pos: 0 }, { status: 'ok', found: false }],
  ['debug', 'which is not supported', {}, error('does not support debug_request')],
  ['execute', 'without code', {}, error('code')],
  ['inspect', 'without a cursor', { code: 'Math' }, error('cursor_pos')],
  ['inspect', 'that the compiler throws at', { code: TOO_DEEP, cursor_pos: 1 }, error('could not read')],
  ['complete', 'that the compiler throws at', { code: TOO_DEEP, cursor_pos: 1 }, error('could not read')],
  ['is_complete', 'that the compiler throws at', { code: TOO_DEEP }, error('call stack')],
])('%s, %s, is answered, and the kernel goes on', async (type, _, content, reply) => {
  expect(await ask(type, content)).toMatchObject(reply);
  expect(await run('1 + 1')).toBe('2\n');
});

test("a widget's message gets the two statuses, and prints nothing", async () => {
  const messages = await kernel.request('comm_open', {
    comm_id: '1',
    target_name: 'jupyter.widget',
    data: {},
  });
  expect(messages.map(({ content }) => content)).toEqual([
    { execution_state: 'busy' },
    { execution_state: 'idle' },
  ]);
});

test('a failure cancels all the cells that wait, and not the one that is sent after its reply', async () => {
  await run('let ran = 0;');
  const failing = ask('execute', { code: `${waitFor('fail')} throw new Error('no');` });
  const waiting = Array.from({ length: 1500 }, () => ask('execute', { code: 'ran++' }));
  // This is answered while the cell runs, and after the kernel has received all that came before.
  await ask('kernel_info');
  writeFileSync(join(folder, 'fail'), '');
  const failed = await failing;
  const next = await ask('execute', { code: 'ran += 0.5' });
  expect([failed.status, next.status]).toEqual(['error', 'ok']);
  expect(next.execution_count).toBe(failed.execution_count + 1);
  expect(await Promise.all(waiting)).toEqual(Array(1500).fill({ status: 'aborted' }));
  expect(await run('ran')).toBe('0.5\n');
});

test('without stop_on_error, the cells that wait run in turn', async () => {
  const cells = ['const order = [1];', 'await null; order.push(2); throw 0;', 'order.push(3); order'];
  const results = await Promise.all(cells.map((cell) => kernel.execute(cell)));
  expect(results.map(({ ok }) => ok)).toEqual([true, false, true]);
  expect(textOf(results[2])).toBe('[ 1, 2, 3 ]\n');
});

test('a cell that throws what cannot be printed, or waits for its own output, ends', async () => {
  const unprintable = await kernel.execute(
    'throw Object.assign(new Error(), { toString() { throw null; } })',
  );
  expect(unprintable.ok).toBe(false);
  expect(await run("await new Promise((resolve) => process.stdout.write('written', resolve))")).toBe(
    'written',
  );
});

// Windows has no signals.
test.skipIf(process.platform === 'win32')('an interrupt during the type check is not lost', async () => {
  const pid = Number(await run('process.ppid'));
  // The kernel repeats the input just before it checks it, which takes a while for so many lines.
  const onMessage = ({ header }) => header.msg_type === 'execute_input' && process.kill(pid, 'SIGINT');
  const code = `${'void [1, 2].map((x) => x);\n'.repeat(1500)}console.log('ran');`;
  expect(textOf({ messages: await kernel.request('execute_request', { code }, { onMessage }) })).toBe(
    'Interrupted\n',
  );
});

test('a failed cell sends one error, which its reply repeats', async () => {
  const { messages } = await kernel.execute("console.log('before');\nthrow new RangeError('no ruler');");
  const [input, stream, error] = messages.filter(({ header }) => !/status|reply/.test(header.msg_type));
  expect([input, stream, error].map(({ header }) => header.msg_type)).toEqual([
    'execute_input',
    'stream',
    'error',
  ]);
  expect(error.content).toEqual({
    ename: 'RangeError',
    evalue: 'no ruler',
    traceback: ['RangeError: no ruler', expect.stringContaining('line 2')],
  });
  expect(messages.find(({ content }) => content.status).content).toMatchObject(error.content);
});

test('a silent cell shows nothing and takes no number, and expressions are answered', async () => {
  const { execution_count } = await ask('execute', { code: '1' });
  const content = {
    code: 'const quiet = 6; console.log(quiet);',
    silent: true,
    user_expressions: { a: '7 * quiet', b: 'no' },
  };
  const messages = await kernel.request('execute_request', content);
  expect(messages.map(({ header }) => header.msg_type).sort()).toEqual(['execute_reply', 'status', 'status']);
  expect(messages.find(({ content }) => content.status).content).toMatchObject({
    execution_count,
    user_expressions: { a: { status: 'ok', data: { 'text/plain': '42' } }, b: { status: 'error' } },
  });
});

test('the client gives up on a request that does not end', async () => {
  await expect(kernel.execute(waitFor('release'), 0.5)).rejects.toThrow('it did not end within 0.5 s');
  writeFileSync(join(folder, 'release'), '');
  expect(await run('1 + 1')).toBe('2\n');
});

/** Starts a kernel as Jupyter does, with no client. */
function spawnKernel(name, ports = {}) {
  const file = join(folder, name);
  writeFileSync(file, JSON.stringify({ ...newConnection(), ...ports }));
  const [program, ...args] = kernelCommand(file);
  const child = spawn(program, args, { cwd: folder });
  onTestFinished(() => void child.kill('SIGKILL'));
  return { file, ended: Promise.all([once(child, 'exit').then(([status]) => status), text(child.stderr)]) };
}

test('a kernel has a heartbeat, ignores a wrong key, and shuts down although a timer runs', async () => {
  const { file, ended } = spawnKernel('bare.json');
  await vi.waitUntil(() => readConnection(file).shell_port > 0, PATIENCE);
  const connection = readConnection(file);
  const wire = createWire(connection);
  const shell = new Dealer({ linger: 0, receiveTimeout: PATIENCE.timeout });
  const heartbeat = new Request({ linger: 0, receiveTimeout: PATIENCE.timeout });
  onTestFinished(() => [shell, heartbeat].forEach((socket) => socket.close()));
  shell.connect(addressOf(connection, 'shell'));
  heartbeat.connect(addressOf(connection, 'hb'));

  await heartbeat.send('ping');
  expect(String(await heartbeat.receive())).toBe('ping');

  const code = "require('node:fs').writeFileSync('unsigned', '')";
  createWire({ ...connection, key: 'another' }).send(shell, 'execute_request', { code });
  wire.send(shell, 'execute_request', { code: 'setInterval(() => {}, 1000)' });
  const nextReply = async () => JSON.parse(String((await shell.receive()).at(-1)));
  expect(await nextReply()).toMatchObject({ status: 'ok', execution_count: 1 });
  expect(existsSync(join(folder, 'unsigned'))).toBe(false);

  wire.send(shell, 'shutdown_request', { restart: true });
  expect(await nextReply()).toEqual({ status: 'ok', restart: true });
  expect(await ended).toEqual([0, 'The kernel ignores a message: Invalid message signature\n']);
});

test('a kernel whose port is taken says so and ends', async () => {
  const server = createServer().listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  const { port } = server.address();
  const { ended } = spawnKernel('taken.json', { iopub_port: port });
  expect(await ended).toEqual([1, expect.stringMatching(`^cannot listen on tcp://127.0.0.1:${port}: .*\n$`)]);
});
