/** The kernel's end of the process that runs the cells. */
import { spawn } from 'node:child_process';
import { createInterface } from 'node:readline';
import type { Duplex } from 'node:stream';
import { fileURLToPath } from 'node:url';
import type { Event } from '../cells/messages.js';
import type { CellProcess } from '../executor.js';
import { COMMAND_PIPE, EVENT_PIPE } from './pipes.js';

const NODE_FLAGS = [
  // A timer's callback that is broken off never tells Node that it has ended, which Node would take for corruption.
  '--no-force-async-hooks-checks',
  // This lets `import.meta.resolve` start from the notebook's folder.
  '--experimental-import-meta-resolve',
];

function eventOf(line: string): Event | undefined {
  try {
    return line ? JSON.parse(line) : undefined;
  } catch {
    // An interrupt has broken this one off.
    return undefined;
  }
}

export function startCellProcess(
  onEvent: (event: Event) => void,
  onExit: (how: string) => void,
): CellProcess {
  const program = fileURLToPath(new URL('main.js', import.meta.url));
  const child = spawn(process.execPath, [...NODE_FLAGS, program], {
    stdio: ['ignore', 'inherit', 'inherit', 'pipe', 'pipe'],
    env: { ...process.env, FORCE_COLOR: undefined },
    windowsHide: true,
  });
  const commands = child.stdio[COMMAND_PIPE] as Duplex;
  // A process that has ended takes no commands, and `close` reports it.
  commands.on('error', () => {});
  createInterface(child.stdio[EVENT_PIPE] as Duplex).on('line', (line) => {
    const event = eventOf(line);
    if (event) onEvent(event);
  });
  child.on('error', (error) => onExit(`at its start, with ${error.message}`));
  child.on('close', (status, signal) => onExit(`with ${signal ?? `status ${status}`}`));
  return {
    send: (command) => commands.write(`${JSON.stringify(command)}\n`),
    close: () => commands.end(),
  };
}
