// Calls from the client to the hub.
import type { HubConnection, IStreamSubscriber, ISubscription } from '@microsoft/signalr';
import { ContractError, TypeMismatchError } from '../../../core/errors';
import { NIL } from '../../../core/wire/tokens';
import { hubStream } from './downloads';
import { isUpload, methodFinder, type Hub, type ServerMethod } from './hub';
import { type Incoming, Outgoing } from './protocol';
import type { HubStream, UploadSource } from './types';
import { UploadStream } from './uploads';
import { type HubValues, InOrder, type Outcome, type Reading } from './values';

const NO_RESULT: Incoming = { bytes: Uint8Array.of(NIL), count: 1, trailing: 0 };

type Argument = Outgoing | UploadStream;

export class ServerCalls {
  private readonly find: (name: string) => [name: string, method: ServerMethod];
  private readonly uploads = new Set<UploadStream>();
  private uploadCount = 0;
  /** The connection's own methods, which are about to be replaced. */
  private readonly untyped: Pick<HubConnection, 'invoke' | 'send' | 'stream'>;

  constructor(
    hub: Hub,
    connection: HubConnection,
    private readonly values: HubValues,
    private readonly onError: (error: unknown) => void,
  ) {
    this.find = methodFinder(hub.server, 'server');
    this.untyped = {
      invoke: connection.invoke.bind(connection),
      send: connection.send.bind(connection),
      stream: connection.stream.bind(connection),
    };
    const failUploads = (error = new Error('The connection closed during an upload.')): void =>
      this.uploads.forEach((stream) => stream.fail(error));
    connection.onclose(failUploads);
    connection.onreconnecting(failUploads);
  }

  async invoke(asked: string, given: unknown[]): Promise<unknown> {
    const [name, method] = this.findOfKind(asked, false);
    const root = method.result && this.values.incoming(method.result, `${name}.result`);
    let args: Argument[] = [];
    const result = await new Promise<Incoming | undefined>((resolve, reject) => {
      args = this.prepare(name, method, given, reject);
      this.untyped.invoke<Incoming | undefined>(name, ...args).then(resolve, reject);
      this.startUploads(args);
    }).finally(() => abandonUploads(args));
    if (!root) return undefined;
    const outcome = await this.values.read(result ?? NO_RESULT, [root], name);
    if ('error' in outcome) throw outcome.error;
    return outcome.values[0];
  }

  async send(asked: string, given: unknown[]): Promise<void> {
    const [name, method] = this.findOfKind(asked, false);
    const args = this.prepare(name, method, given, this.onError);
    const sending = this.untyped.send(name, ...args);
    this.startUploads(args);
    try {
      await sending;
    } catch (error) {
      abandonUploads(args);
      throw error;
    }
  }

  stream(asked: string, given: unknown[]): HubStream<unknown> {
    return hubStream((subscriber) => this.subscribe(asked, given, subscriber));
  }

  private subscribe(asked: string, given: unknown[], subscriber: IStreamSubscriber<unknown>): ISubscription<unknown> {
    const order = new InOrder();
    let args: Argument[] = [];
    /** Unset once the server has ended the stream, since to dispose of it sends a message. */
    let running: ISubscription<Incoming> | undefined;
    let isOver = false;

    const dispose = (): void => {
      isOver = true;
      abandonUploads(args);
      running?.dispose();
      running = undefined;
    };
    const fail = (error: unknown): void => {
      if (isOver) return;
      dispose();
      // Plain JavaScript may leave the method out.
      if (subscriber.error) subscriber.error(error);
      else this.onError(error);
    };
    const deliver = (reading: Reading, receive: (values: unknown[]) => void): void =>
      void order.deliver(reading, (outcome: Outcome) => {
        try {
          if ('error' in outcome) fail(outcome.error);
          else if (!isOver) receive(outcome.values);
        } catch (error) {
          this.onError(error);
        }
      });
    const end = (outcome: Outcome): void => {
      running = undefined;
      deliver(outcome, () => (dispose(), subscriber.complete?.()));
    };

    try {
      const [name, method] = this.findOfKind(asked, true);
      const root = this.values.incoming(method.stream!, name);
      let index = 0;
      args = this.prepare(name, method, given, fail);
      running = this.untyped.stream<Incoming>(name, ...args).subscribe({
        next: (item) => {
          const reading = this.values.read(item, [{ ...root, name: `${name}.stream[${index++}]` }], name);
          deliver(reading, ([value]) => subscriber.next(value));
        },
        error: (error: unknown) => end({ error }),
        complete: () => end({ values: [] }),
      });
      this.startUploads(args);
    } catch (error) {
      fail(error);
    }
    return { dispose };
  }

  private findOfKind(asked: string, asStream: boolean): [name: string, method: ServerMethod] {
    const [name, method] = this.find(asked);
    if (asStream === (method.stream !== undefined)) return [name, method];
    throw new ContractError(
      `${name} is ${asStream ? 'no stream. Call it with invoke' : 'a stream. Call it with stream'}`,
    );
  }

  /** Encodes the arguments before the client sees them, where a throw would leave the call waiting for good. */
  private prepare(
    name: string,
    { args = [] }: ServerMethod,
    given: unknown[],
    onError: (error: unknown) => void,
  ): Argument[] {
    if (given.length !== args.length) {
      throw new TypeMismatchError(`${args.length} arguments`, `${given.length}`, { path: name });
    }
    return args.map((parameter, index) => {
      const place = `${name}.args[${index}]`;
      if (!isUpload(parameter)) return new Outgoing(this.values.write(given[index], parameter, place));
      const stream: UploadStream = new UploadStream(given[index] as UploadSource<unknown>, {
        // The client numbers its calls, and the server keeps streams and calls under the same ids.
        id: `u${this.uploadCount++}`,
        place,
        encode: (item, at) => this.values.write(item, parameter.upload, `${place}[${at}]`),
        send: (part) => this.untyped.send(name, part),
        onError,
        onEnd: () => this.uploads.delete(stream),
      });
      return stream;
    });
  }

  private startUploads(args: readonly Argument[]): void {
    for (const stream of args.filter(isStream)) {
      this.uploads.add(stream);
      stream.start();
    }
  }
}

function isStream(argument: Argument): argument is UploadStream {
  return argument instanceof UploadStream;
}

function abandonUploads(args: readonly Argument[]): void {
  for (const stream of args.filter(isStream)) stream.abandon('The call has ended.');
}
