/** Jupyter's connection file and signed messages, for both ends. See "Messaging in Jupyter" in jupyter_client's manual. */
import { randomUUID } from 'node:crypto';
import { parseJsonFile } from '@golomb-codes/core/internal';
import { readTextFile } from '@golomb-codes/core/node/internal';
import { Message } from 'enchannel-zmq-backend/lib/jmp.js';
import type { Readable, Socket, Writable } from 'zeromq';
import { z } from 'zod';

export type { Message };

export const CHANNELS = ['shell', 'control', 'iopub', 'stdin', 'hb'] as const;
export type Channel = (typeof CHANNELS)[number];

/** The port 0 leaves the choice to the kernel, which writes it into the file. */
const port = z.int().min(0).max(65535);
const connectionSchema = z.looseObject({
  transport: z.enum(['tcp', 'ipc']),
  ip: z.string(),
  signature_scheme: z.string().startsWith('hmac-').default('hmac-sha256'),
  key: z.string(),
  shell_port: port,
  control_port: port,
  iopub_port: port,
  stdin_port: port,
  hb_port: port,
});
export type Connection = z.infer<typeof connectionSchema>;

/**
 * A connection on loopback whose ports the kernel chooses. One that is free now could be another kernel's before this
 * one has started.
 */
export function newConnection(): Connection {
  const ports = Object.fromEntries(CHANNELS.map((channel) => [`${channel}_port`, 0]));
  return connectionSchema.parse({ transport: 'tcp', ip: '127.0.0.1', key: randomUUID(), ...ports });
}

export const readConnection = (path: string): Connection =>
  parseJsonFile(path, readTextFile(path), { what: 'a connection file of Jupyter', schema: connectionSchema })
    .data;

export function addressOf(connection: Connection, channel: Channel): string {
  const { transport, ip } = connection;
  return `${transport}://${ip}${transport === 'tcp' ? ':' : '-'}${connection[`${channel}_port`] || '*'}`;
}

/**
 * With these options a socket takes every message at once. By default it refuses one while another is under way, and
 * drops those beyond the thousandth that wait, so a burst would lose outputs and replies. A closed socket goes on
 * sending for a second.
 */
export const LOSSLESS = { sendTimeout: 0, sendHighWaterMark: 0, linger: 1000 };

export interface Wire {
  /** Sends a message, in answer to `parent` if that is given, and returns its id. */
  send(socket: Socket & Writable, type: string, content: object, parent?: Message): string;
  /** Hands over each message until the socket closes. One that is malformed or wrongly signed goes to `onRefused`. */
  listen(socket: Readable, onMessage: (message: Message) => void, onRefused: (error: Error) => void): void;
}

export function createWire({ signature_scheme, key }: Connection): Wire {
  const hash = signature_scheme.slice('hmac-'.length);
  const session = randomUUID();
  return {
    send(socket, type, content, parent) {
      const header = {
        msg_id: randomUUID(),
        msg_type: type,
        session,
        username: '',
        date: new Date().toISOString(),
        version: '5.3',
      };
      const message = new Message({
        idents: parent?.idents,
        header,
        parent_header: { ...parent?.header },
        content: { ...content },
      });
      if (!socket.closed) void socket.send(message.encode(hash, key));
      return header.msg_id;
    },
    async listen(socket, onMessage, onRefused) {
      for await (const frames of socket) {
        try {
          onMessage(Message.decode(frames, hash, key));
        } catch (error) {
          onRefused(error as Error);
        }
      }
    },
  };
}
