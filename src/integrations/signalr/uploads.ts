// A parameter that is streamed to the server. The client's own uploads are not used: they overlook a stream that
// follows another, never wait, and leave a rejection unhandled if the connection closes.
import { located } from '../../../core/error-path';
import { isObject, wrongValue } from '../../../core/values';
import { StreamId, UploadPart } from './protocol';
import type { UploadSource } from './types';

/** After so much, an iterable waits until that is sent, and lets the server's answers be read. */
const BATCH_ITEMS = 256;
const BATCH_BYTES = 64 * 1024;

export interface UploadSettings {
  readonly id: string;
  readonly place: string;
  encode(item: unknown, index: number): Uint8Array;
  send(part: UploadPart): Promise<void>;
  /** Gets a bad item's error, the source's own, or the connection's. */
  onError(error: unknown): void;
  onEnd(): void;
}

export class UploadStream extends StreamId {
  private isOver = false;
  private unsubscribe: (() => void) | undefined;
  private count = 0;
  private batchBytes = 0;

  constructor(
    private readonly source: UploadSource<unknown>,
    private readonly settings: UploadSettings,
  ) {
    super(settings.id);
    const isSource =
      isObject(source) && ['subscribe', Symbol.asyncIterator, Symbol.iterator].some((key) => key in source);
    if (!isSource) throw located(wrongValue('an iterable, an async iterable or a Subject', source), settings.place);
  }

  /** Call it once the call itself is on its way. */
  start(): void {
    const { source, settings } = this;
    if (this.isOver) return this.release();
    const feeding = 'subscribe' in source ? this.follow(source) : this.pull(source);
    feeding
      .then(() => (this.isOver ? undefined : settings.send(new UploadPart(this.id))))
      .then(
        () => this.release(),
        (error: unknown) => this.fail(error),
      );
  }

  fail(error: unknown): void {
    if (this.isOver) return;
    this.abandon(`The client's stream failed: ${String(error)}`);
    this.settings.onError(error);
  }

  /** Ends with an error, since a stream that ended normally would look whole to the server. */
  abandon(reason: string): void {
    if (this.isOver) return;
    this.release();
    // If this cannot be sent, the connection is gone, and the server has ended the stream itself.
    this.settings.send(new UploadPart(this.id, undefined, reason)).catch(() => {});
  }

  private release(): void {
    const { unsubscribe } = this;
    this.isOver = true;
    this.unsubscribe = undefined;
    this.settings.onEnd();
    unsubscribe?.();
  }

  private follow(source: Extract<UploadSource<unknown>, { subscribe: unknown }>): Promise<void> {
    return new Promise((complete, error) => {
      const subscription = source.subscribe({
        next: (item) => void this.push(item),
        complete: () => complete(),
        error,
      });
      this.unsubscribe = () => ('dispose' in subscription ? subscription.dispose() : subscription.unsubscribe());
      // A source may give a bad item before `subscribe` returns.
      if (this.isOver) this.release();
    });
  }

  private async pull(source: Iterable<unknown> | AsyncIterable<unknown>): Promise<void> {
    for await (const item of source) {
      const sending = this.push(item);
      if (this.count % BATCH_ITEMS === 0 || this.batchBytes >= BATCH_BYTES) {
        this.batchBytes = 0;
        await sending;
        await new Promise((resume) => setTimeout(resume));
      }
      if (this.isOver) return;
    }
  }

  private async push(item: unknown): Promise<void> {
    if (this.isOver) return;
    try {
      const bytes = this.settings.encode(item, this.count++);
      this.batchBytes += bytes.length;
      await this.settings.send(new UploadPart(this.id, bytes));
    } catch (error) {
      this.fail(error);
    }
  }
}
