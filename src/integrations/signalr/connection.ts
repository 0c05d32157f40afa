import type { HubConnectionBuilder } from '@microsoft/signalr';
import { ContractError } from '../../../core/errors';
import { once } from '../../../core/values';
import { MessagePackSerializer } from '../../serializer/serializer';
import { ClientCalls, type Handler } from './client-calls';
import { defineHub, type Hub } from './hub';
import { hubProtocol } from './protocol';
import { SignalRResolver } from './resolver';
import { ServerCalls } from './server-calls';
import type { TypedConnection } from './types';
import { HubValues } from './values';

/** The options of {@link buildConnection}. */
export interface ConnectionOptions {
  /** Must match the server's options. The default has {@link SignalRResolver}, as a server does that sets none. */
  readonly serializer?: MessagePackSerializer | undefined;
  /** Says that the server has a resolver which gives a union its tag at the top of a value too. Default false. */
  readonly unionTags?: boolean | undefined;
  /** Gets the errors that no caller waits for, such as a bad argument from the server. Default `console.error`. */
  readonly onError?: ((error: unknown) => void) | undefined;
}

const defaultSerializer = /* @__PURE__ */ once(() => new MessagePackSerializer({ resolver: SignalRResolver }));

/**
 * Builds the builder's connection so that it speaks MessagePack in the hub's types. Start it as usual.
 * @throws ContractError for a wrong declaration or option, or a client older than version 8.
 */
export function buildConnection<H extends Hub>(
  hub: H,
  builder: HubConnectionBuilder,
  options: ConnectionOptions = {},
): TypedConnection<H> {
  const { serializer = defaultSerializer(), unionTags = false, onError = logError, ...rest } = options;
  const [unknown] = Object.keys(rest);
  if (unknown) throw new ContractError(`buildConnection has no option ${unknown}`);
  // An older client would ask every server for version 2 of the protocol.
  if (!('withStatefulReconnect' in Object(builder))) {
    throw new ContractError(
      'buildConnection takes a HubConnectionBuilder of @microsoft/signalr 8 or later, before its build()',
    );
  }
  defineHub(hub);
  const connection = builder.withHubProtocol(hubProtocol).build();
  const values = new HubValues(serializer.engine, unionTags);
  const server = new ServerCalls(hub, connection, values, onError);
  const client = new ClientCalls(hub, connection, values, onError);
  return Object.assign(connection, {
    invoke: (name: string, ...args: unknown[]) => server.invoke(name, args),
    send: (name: string, ...args: unknown[]) => server.send(name, args),
    stream: (name: string, ...args: unknown[]) => server.stream(name, args),
    on: (name: string, handler: Handler) => client.on(name, handler),
    off: (name: string, handler?: Handler) => client.off(name, handler),
  }) as unknown as TypedConnection<H>;
}

/** The client's own log is off unless it is configured. */
function logError(error: unknown): void {
  console.error(error);
}
