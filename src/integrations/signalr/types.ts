// The types that a hub's declaration gives to its connection.
import type { HubConnection, IStreamResult, IStreamSubscriber } from '@microsoft/signalr';
import type { Accepted, Infer } from '../../../core/model/types';
import type { Hub, Upload } from './hub';

/** The items of an upload: an iterable, an async one, SignalR's `Subject`, or an RxJS observable. */
export type UploadSource<T> =
  | Iterable<T>
  | AsyncIterable<T>
  | { subscribe(subscriber: IStreamSubscriber<T>): { dispose(): void } | { unsubscribe(): void } };

/** A stream from the server. Each `for await` or `subscribe` makes the call, and leaving it cancels the call. */
export interface HubStream<T> extends IStreamResult<T>, AsyncIterable<T> {}

/** A `HubConnection` whose calls have the types of its hub. */
export interface TypedConnection<H extends Hub> extends Omit<
  HubConnection,
  'invoke' | 'send' | 'stream' | 'on' | 'off'
> {
  /** Calls a method and gives its validated result. A bad value, either way, rejects this call alone. */
  invoke<Name extends PlainNames<H['server']>>(
    name: Name,
    ...args: Sent<H['server'][Name]>
  ): Promise<Result<H['server'][Name]>>;
  /** Calls a method, and waits only until the call is sent. */
  send<Name extends PlainNames<H['server']>>(name: Name, ...args: Sent<H['server'][Name]>): Promise<void>;
  /** Calls a method that gives a stream. */
  stream<Name extends StreamNames<H['server']>>(
    name: Name,
    ...args: Sent<H['server'][Name]>
  ): HubStream<Item<H['server'][Name]>>;
  /** Handles the server's calls of a method. The handler gets only valid arguments. */
  on<Name extends keyof H['client'] & string>(name: Name, handler: HandlerOf<H['client'][Name]>): void;
  /** Removes a handler of a method, or all of them. */
  off<Name extends keyof H['client'] & string>(name: Name, handler?: HandlerOf<H['client'][Name]>): void;
}

type StreamNames<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends { stream: unknown } ? Name : never;
}[keyof Methods] &
  string;
type PlainNames<Methods> = Exclude<keyof Methods, StreamNames<Methods>> & string;

type Sent<Method> = Method extends { args: infer Types extends readonly unknown[] }
  ? {
      -readonly [I in keyof Types]: Types[I] extends Upload<infer Type>
        ? UploadSource<Accepted<Infer<Type>>>
        : Accepted<Infer<Types[I]>>;
    }
  : [];
type Received<Method> = Method extends { args: infer Types extends readonly unknown[] }
  ? { -readonly [I in keyof Types]: Infer<Types[I]> }
  : [];

type Result<Method> = Method extends { result: infer Type } ? Infer<Type> : void;
type Item<Method> = Method extends { stream: infer Type } ? Infer<Type> : never;
type HandlerOf<Method> = (
  ...args: Received<Method>
) => Method extends { result: infer Type } ? Accepted<Infer<Type>> | PromiseLike<Accepted<Infer<Type>>> : unknown;
