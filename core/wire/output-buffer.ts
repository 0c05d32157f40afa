import { LimitError } from '../errors';
import { copyBytes, viewOf } from './input';

const FIRST_BYTES = 2048;
const SLAB_BYTES = 64 * 1024;
/** A larger message is copied out. That wastes no slab, and the next one is written to memory that is in the cache. */
const LARGEST_POOLED = 16 * 1024;
/** A larger buffer is dropped after its message, so that one large message leaves nothing behind. */
const RETAINED_BYTES = 4 * 1024 * 1024;
const LARGEST_MESSAGE = 2 ** 31 - 1;

/** The growing memory under a writer. */
export abstract class OutputBuffer {
  /** @internal */
  bytes: Uint8Array<ArrayBuffer> = new Uint8Array(FIRST_BYTES);
  /** @internal The same memory. Kept here since reading `bytes.buffer` is a call into the engine. */
  buffer: ArrayBuffer = this.bytes.buffer;
  /** @internal */
  view: DataView = viewOf(this.bytes);
  /** @internal Where the current message begins. Earlier bytes belong to pooled messages. */
  start = 0;
  /** @internal */
  position = 0;
  private lastLargeSize = 0;

  /** The number of bytes written. */
  get length(): number {
    return this.position - this.start;
  }

  /** A copy of the bytes written. */
  toBytes(): Uint8Array<ArrayBuffer> {
    return copyBytes(this.bytes, this.start, this.position);
  }

  /** @internal Makes room for `size` more bytes, and returns the position, which that may move. */
  reserve(size: number): number {
    if (this.position + size > this.bytes.length) this.grow(size);
    return this.position;
  }

  /** @internal Hands out the message as a view. Later messages go behind it. */
  takeView(): Uint8Array<ArrayBuffer> {
    if (this.position - this.start > LARGEST_POOLED) return this.toBytes();
    const message = new Uint8Array(this.buffer, this.start, this.position - this.start);
    this.start = this.position;
    return message;
  }

  /** @internal Forgets the current message. */
  clear(): void {
    if (this.bytes.length > RETAINED_BYTES) this.letGo();
    this.position = this.start;
  }

  private letGo(): void {
    this.lastLargeSize = this.length;
    this.position = this.start;
    this.moveTo(new Uint8Array(FIRST_BYTES));
  }

  private grow(size: number): void {
    const needed = this.length + size;
    if (needed > LARGEST_MESSAGE) throw new LimitError('a message cannot pass 2 GiB. Write it as several values');
    // After a large message, one that outgrows a slab is likely as large, and is spared growing step by step.
    const least = needed > SLAB_BYTES ? Math.ceil(this.lastLargeSize * 1.125) : this.start > 0 ? SLAB_BYTES : 0;
    this.moveTo(new Uint8Array(Math.min(Math.max(needed * 2, least), LARGEST_MESSAGE)));
  }

  private moveTo(bytes: Uint8Array<ArrayBuffer>): void {
    const { length } = this;
    // An empty message is not copied, so a slab that the caller transferred away does no harm.
    if (length > 0) bytes.set(this.bytes.subarray(this.start, this.position));
    this.bytes = bytes;
    this.buffer = bytes.buffer;
    this.view = new DataView(this.buffer);
    this.start = 0;
    this.position = length;
  }
}
