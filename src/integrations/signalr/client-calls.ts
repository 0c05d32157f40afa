// Calls from the hub to the client.
import type { HubConnection } from '@microsoft/signalr';
import { entryOf } from '../../../core/values';
import { type ClientMethod, type Hub, methodFinder } from './hub';
import { type Incoming, Outgoing } from './protocol';
import { type HubValues, InOrder, type Outcome, type Reading } from './values';

export type Handler = (...args: unknown[]) => unknown;
type Receiver = (incoming: Incoming) => Promise<Outgoing | undefined>;

export class ClientCalls {
  private readonly find: (name: string) => [name: string, method: ClientMethod];
  private readonly receivers = new Map<string, WeakMap<Handler, Receiver>>();
  /** The handlers of one call share its values, so that hooks and rules run once. */
  private readonly readings = new WeakMap<Incoming, Reading>();
  private readonly order = new InOrder();
  /** The connection's own methods, which are about to be replaced. */
  private readonly untyped: Pick<HubConnection, 'on' | 'off'>;

  constructor(
    hub: Hub,
    connection: HubConnection,
    private readonly values: HubValues,
    private readonly onError: (error: unknown) => void,
  ) {
    this.find = methodFinder(hub.client, 'client');
    this.untyped = { on: connection.on.bind(connection), off: connection.off.bind(connection) };
  }

  on(asked: string, handler: Handler): void {
    const [name, method] = this.find(asked);
    const receivers = entryOf(this.receivers, name, () => new WeakMap());
    this.untyped.on(
      name,
      entryOf(receivers, handler, () => this.receiverFor(name, method, handler)),
    );
  }

  off(asked: string, handler: Handler | undefined): void {
    const [name] = this.find(asked);
    if (!handler) return this.untyped.off(name);
    const receiver = this.receivers.get(name)?.get(handler);
    if (receiver) this.untyped.off(name, receiver as (incoming: Incoming) => void);
  }

  /** What a receiver throws, the client sends to a server that waits for a result. */
  private receiverFor(name: string, { args = [], result }: ClientMethod, handler: Handler): Receiver {
    const roots = args.map((type, index) => this.values.incoming(type, `${name}.args[${index}]`));
    return async (incoming) => {
      const isFirst = !this.readings.has(incoming);
      const reading = entryOf(this.readings, incoming, () => this.values.read(incoming, roots, name));
      const handle = async (outcome: Outcome): Promise<Outgoing | undefined> => {
        try {
          if ('error' in outcome) throw outcome.error;
          const answer = await handler(...outcome.values);
          return result && new Outgoing(this.values.write(answer, result, `${name}.result`));
        } catch (error) {
          if (isFirst || !('error' in outcome)) this.onError(error);
          throw error;
        }
      };
      return this.order.deliver(reading, handle);
    };
  }
}
