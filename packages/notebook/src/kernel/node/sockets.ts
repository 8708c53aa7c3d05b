/** The kernel's five sockets. */
import { writeFileAtomic } from '@golomb-codes/core/node/internal';
import { Publisher, Reply, Router } from 'zeromq';
import type { Sockets } from '../server.js';
import { addressOf, CHANNELS, createWire, LOSSLESS, readConnection, type Message } from './wire.js';

/** After a shutdown, the last messages and the cells' process have this long to leave. */
const EXIT_MILLISECONDS = 2000;

async function echo(heartbeat: Reply): Promise<void> {
  for await (const frames of heartbeat) await heartbeat.send(frames);
}

/** Listens on the ports that the connection file names. */
export async function openSockets(connectionFile: string): Promise<Sockets> {
  const connection = readConnection(connectionFile);
  const wire = createWire(connection);
  const sockets = {
    shell: new Router(LOSSLESS),
    control: new Router(LOSSLESS),
    iopub: new Publisher(LOSSLESS),
    stdin: new Router(LOSSLESS),
    hb: new Reply(LOSSLESS),
  };

  const unchosen = CHANNELS.filter((channel) => connection[`${channel}_port`] === 0);
  for (const channel of CHANNELS) {
    const address = addressOf(connection, channel);
    await sockets[channel].bind(address).catch((error: Error) => {
      throw new Error(`cannot listen on ${address}: ${error.message}`);
    });
  }
  for (const channel of unchosen)
    connection[`${channel}_port`] = Number(sockets[channel].lastEndpoint!.split(':').at(-1));
  if (unchosen.length > 0) writeFileAtomic(connectionFile, JSON.stringify(connection));
  void echo(sockets.hb);

  return {
    listen(onMessage) {
      for (const socket of [sockets.shell, sockets.control]) {
        wire.listen(
          socket,
          (message) => onMessage(message, (type, content) => wire.send(socket, type, content, message)),
          (error) => console.error(`The kernel ignores a message: ${error.message}`),
        );
      }
    },
    publish: (type, content, request) =>
      wire.send(sockets.iopub, type, content, request as Message | undefined),
    close() {
      setImmediate(() => Object.values(sockets).forEach((socket) => socket.close()));
      setTimeout(() => process.exit(), EXIT_MILLISECONDS).unref();
    },
  };
}
