import { located } from '../../core/error-path';
import { TypeMismatchError } from '../../core/errors';
import type { ResolvedOptions } from '../../core/model/options';
import { hasTag } from '../../core/values';
import type { ByteInput } from '../../core/wire/input';
import { declaredLength, headerSize, invalidHead, type WireType, wireTypeOf } from '../../core/wire/tokens';
import { bytesOf, Inbox } from './inbox';
import { Scanner } from './scanner';
import { Source, type StreamSource } from './source';

/** Bytes to read as a stream: chunks from an iterable, a Node stream or a web stream, or one buffer. */
export type ByteSource = StreamSource<ByteInput> | ByteInput;

const NO_BYTES = /* @__PURE__ */ new Uint8Array(0);

/** @internal */
export function openBytes(source: ByteSource, signal: AbortSignal | undefined): Source<ByteInput> {
  const isOneChunk = ArrayBuffer.isView(source) || hasTag(source, 'ArrayBuffer') || hasTag(source, 'SharedArrayBuffer');
  return new Source((isOneChunk ? [source] : source) as StreamSource<ByteInput>, signal);
}

/** @internal Reads values, headers and bytes from a source. It pulls a chunk only when it cannot go on without. */
export class StreamInput {
  readonly inbox: Inbox;
  readonly scanner: Scanner;
  private chunk: Uint8Array = NO_BYTES;
  private chunkPosition = 0;
  private pulling: Promise<boolean> | undefined;

  constructor(
    readonly source: Source<ByteInput>,
    readonly options: ResolvedOptions,
    name: string,
  ) {
    this.inbox = new Inbox(options.zeroCopy);
    this.scanner = new Scanner(name, options.maxDepth);
  }

  /** Adds to the inbox, and says whether the source had more. Callers that overlap share one pull. */
  pull(): Promise<boolean> {
    return (this.pulling ??= this.addPiece().then(this.endPull));
  }

  /** Like `pull`, where the stream must not end. */
  async pullMore(): Promise<void> {
    if (!(await this.pull())) throw this.scanner.truncated(this.inbox.received);
  }

  /** Starts on the next value, and takes its bytes if all have arrived. If not, `awaitValue` goes on. */
  tryValue(): Uint8Array | undefined {
    this.source.check();
    this.scanner.begin(this.inbox.offset, this.options.maxBytes);
    return this.takeScanned();
  }

  async awaitValue(): Promise<Uint8Array> {
    for (;;) {
      const bytes = this.takeScanned();
      if (bytes) return bytes;
      await this.pullMore();
    }
  }

  /** Passes over values of any size, without keeping them. */
  async skip(count: number): Promise<void> {
    const { inbox, scanner } = this;
    scanner.begin(inbox.offset, Infinity, count);
    for (;;) {
      const isDone = inbox.scanWith(scanner);
      inbox.drop(Math.min(scanner.position - inbox.offset, inbox.length));
      if (isDone) return;
      await this.pullMore();
    }
  }

  /** Waits for the header that lies `ahead` bytes on, and leaves it unread. */
  async peekHeader(ahead = 0): Promise<Header> {
    const { inbox, scanner } = this;
    scanner.begin(inbox.offset, Infinity);
    await this.awaitBytes(ahead + 1);
    const head = inbox.bytes[inbox.start + ahead]!;
    const type = wireTypeOf(head);
    if (!type) throw located(invalidHead(inbox.offset + ahead), scanner.name);
    const size = headerSize(head);
    await this.awaitBytes(ahead + size);
    return { type, size, length: declaredLength(inbox.bytes, inbox.start + ahead) };
  }

  async awaitBytes(length: number): Promise<void> {
    while (this.inbox.length < length) await this.pullMore();
  }

  /** The error for a value that comes next and is not what it should be. */
  mismatch(expected: string, found: string): TypeMismatchError {
    return new TypeMismatchError(expected, found, { path: this.scanner.name, offset: this.scanner.start });
  }

  private takeScanned(): Uint8Array | undefined {
    const { inbox, scanner } = this;
    return inbox.scanWith(scanner) ? inbox.take(scanner.position - inbox.offset) : undefined;
  }

  private readonly endPull = (hadMore: boolean): boolean => {
    this.pulling = undefined;
    return hadMore;
  };

  private async addPiece(): Promise<boolean> {
    this.source.check();
    while (this.chunkPosition >= this.chunk.length) {
      this.chunk = NO_BYTES;
      this.chunkPosition = 0;
      const next = await this.source.next();
      if (next.done) return false;
      this.chunk = bytesOf(next.value, this.scanner.name);
    }
    this.chunkPosition = this.inbox.add(this.chunk, this.chunkPosition);
    return true;
  }
}

/** @internal */
export interface Header {
  readonly type: WireType;
  /** Of the header itself. */
  readonly size: number;
  /** The items, entries or bytes that it declares. */
  readonly length: number;
}
