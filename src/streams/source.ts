import { located } from '../../core/error-path';
import { isObject, wrongValue } from '../../core/values';

/** Anything that gives values in turn: an iterable, an async iterable such as a Node stream, or a web stream. */
export type StreamSource<T> = Iterable<T> | AsyncIterable<T> | ReadableStream<T>;

/** @internal Why a source is closed when its reader has merely had enough. */
export const STOPPED = /* @__PURE__ */ new Error('the stream was closed');

interface Tap<T> {
  next(): IteratorResult<T, unknown> | Promise<IteratorResult<T, unknown>>;
  /** `isParked` says that the source has given all it was asked for, and waits to be asked again. */
  cancel(reason: unknown, isParked: boolean): unknown;
  release?(): void;
}

/** @internal One way to pull from every kind of source, and to let go of it even while it keeps us waiting. */
export class Source<T> {
  private readonly tap: Tap<T>;
  private state: 'new' | 'waiting' | 'parked' | 'ended' = 'new';
  private interrupt: ((reason: unknown) => void) | undefined;
  private closed: { readonly reason: unknown; readonly done: Promise<void> } | undefined;
  private readonly abort = (): void => void this.close(this.signal!.reason);

  constructor(
    source: StreamSource<T>,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.tap = tapInto(source);
    if (signal?.aborted) this.abort();
    else signal?.addEventListener('abort', this.abort);
  }

  /** @throws the reason, if the source is closed. */
  check(): void {
    if (this.closed) throw this.closed.reason;
  }

  next(): Promise<IteratorResult<T, unknown>> {
    // A race with one long-lived promise would hold on to every result.
    return new Promise((resolve, reject) => {
      this.check();
      if (this.state === 'ended') return resolve({ done: true, value: undefined });
      this.state = 'waiting';
      this.interrupt = reject;
      Promise.resolve(this.tap.next()).then((result) => {
        this.state = result.done ? 'ended' : 'parked';
        resolve(result);
      }, reject);
    });
  }

  /** Cancels the source unless it has ended. Only the first reason counts. */
  close(reason: unknown): Promise<void> {
    return (this.closed ??= { reason, done: this.letGo(reason) }).done;
  }

  private async letGo(reason: unknown): Promise<void> {
    this.signal?.removeEventListener('abort', this.abort);
    this.interrupt?.(reason);
    const isParked = this.state === 'parked';
    const cancel = async (): Promise<unknown> =>
      await this.tap.cancel(reason === STOPPED ? undefined : reason, isParked);
    // A failure to clean up would only hide the reason for it.
    const cancelled = this.state === 'ended' ? undefined : cancel().catch(ignore);
    this.tap.release?.();
    // A source that is stuck answers a request to end only after the request that it is stuck on.
    if (isParked) await cancelled;
  }
}

function tapInto<T>(source: StreamSource<T>): Tap<T> {
  if (isObject(source)) {
    // Not every browser can iterate a web stream.
    if ('getReader' in source) return webTap(source.getReader());
    if (Symbol.asyncIterator in source) return iteratorTap(source[Symbol.asyncIterator](), source);
    if (Symbol.iterator in source) return iteratorTap(source[Symbol.iterator](), source);
  }
  throw located(wrongValue('an iterable, an async iterable or a stream', source), '$');
}

function webTap<T>(reader: ReadableStreamDefaultReader<T>): Tap<T> {
  return {
    next: () => reader.read(),
    // Not awaited: one branch of a tee would wait for the other.
    cancel: (reason) => void reader.cancel(reason).catch(ignore),
    release: () => reader.releaseLock(),
  };
}

function iteratorTap<T>(iterator: Iterator<T, unknown> | AsyncIterator<T, unknown>, source: object): Tap<T> {
  return {
    next: () => iterator.next(),
    cancel(_, isParked) {
      // A Node stream's iterator cleans up only from where it is parked.
      if (!isParked && 'pipe' in source) (source as { destroy?(): void }).destroy?.();
      return iterator.return?.();
    },
  };
}

function ignore(): void {}
