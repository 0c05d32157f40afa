// Stands where the network would be, under the real client. Messages are made and read by @msgpack/msgpack.
import { HttpClient, HttpResponse, HubConnectionBuilder, LogLevel } from '@microsoft/signalr';
import { decode, encode } from '@msgpack/msgpack';
import { buildConnection, type ConnectionOptions, type Hub } from 'classpack/signalr';

const END_OF_HANDSHAKE = '\x1e';

export function frame(message: unknown[] | Uint8Array) {
  const body = Array.isArray(message) ? encode(message, { useBigInt64: true }) : message;
  const { length } = body;
  const prefix = length < 0x80 ? [length] : [(length & 0x7f) | 0x80, length >> 7];
  return Buffer.concat([Buffer.from(prefix), body]);
}

export class FakeServer {
  handshake: unknown;
  /** From the client, without its pings. */
  readonly inbox: any[][] = [];
  private socket: any;
  private wake = () => {};

  constructor(private readonly isStateful: boolean) {}

  builder() {
    const { isStateful } = this;
    const [accept, receive] = [
      (socket: unknown) => (this.socket = socket),
      (data: ArrayBuffer | string) => this.receive(data),
    ];
    class Socket {
      static OPEN = 1;
      readyState = 1;
      onopen!: () => void;
      send = receive;
      constructor() {
        accept(this);
        setTimeout(() => this.onopen());
      }
      close() {}
    }
    class Negotiator extends HttpClient {
      async send() {
        const availableTransports = [{ transport: 'WebSockets', transferFormats: ['Binary'] }];
        const terms = { connectionId: 'id', availableTransports, useStatefulReconnect: isStateful };
        return new HttpResponse(200, 'OK', JSON.stringify(terms));
      }
    }
    const builder = new HubConnectionBuilder()
      .withUrl('http://127.0.0.1/hub', { httpClient: new Negotiator(), WebSocket: Socket } as never)
      .configureLogging(LogLevel.None);
    return isStateful ? builder.withStatefulReconnect() : builder;
  }

  /** The client's next message. */
  async next() {
    while (this.inbox.length === 0) await new Promise<void>((wake) => (this.wake = wake));
    return this.inbox.shift()!;
  }

  send(...messages: (unknown[] | Uint8Array)[]) {
    this.sendBytes(Buffer.concat(messages.map(frame)));
  }

  sendBytes(bytes: Uint8Array) {
    this.socket.onmessage({ data: Uint8Array.from(bytes).buffer });
  }

  drop() {
    this.socket.onclose({ wasClean: false, code: 1006 });
  }

  private receive(data: ArrayBuffer | string) {
    if (typeof data === 'string') {
      this.handshake = JSON.parse(data.replace(END_OF_HANDSHAKE, ''));
      return void setTimeout(() => this.sendBytes(Buffer.from(`{}${END_OF_HANDSHAKE}`)));
    }
    for (let rest = new Uint8Array(data); rest.length > 0;) {
      const [start, length] = rest[0]! < 0x80 ? [1, rest[0]!] : [2, (rest[0]! & 0x7f) | (rest[1]! << 7)];
      const message = decode(rest.subarray(start, start + length), { useBigInt64: true }) as unknown[];
      if (message[0] !== 6) this.inbox.push(message);
      rest = rest.subarray(start + length);
    }
    this.wake();
  }
}

const open: { stop(): Promise<void> }[] = [];
afterEach(() => Promise.all(open.splice(0).map((connection) => connection.stop())));

/** `errors` has what `onError` got. */
export async function connect<H extends Hub>(
  hub: H,
  { isStateful = false, ...options }: ConnectionOptions & { isStateful?: boolean } = {},
) {
  const server = new FakeServer(isStateful);
  const errors: any[] = [];
  const connection = buildConnection(hub, server.builder(), { onError: (error) => errors.push(error), ...options });
  open.push(connection);
  await connection.start();
  return { server, connection, errors };
}

/** Lets all that is ready run. */
export const settled = () => new Promise((resolve) => setTimeout(resolve));
