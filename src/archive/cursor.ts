import type { Demand } from './ranges';
import { type ArchiveSource, chunksOf } from './source';

/** A position in a source, from which any number of bytes can be seen in one piece. */
export class Cursor {
  private readonly chunks: AsyncGenerator<Uint8Array>;
  private readonly demand: Demand = { missing: 0, readsOn: false };
  private buffer = new Uint8Array(0);
  private start = 0;
  private end = 0;

  constructor(
    source: ArchiveSource,
    public offset = 0,
    limit = Infinity,
  ) {
    this.chunks = chunksOf(source, offset, limit, this.demand);
  }

  /** The bytes ahead that have already arrived. They are never overwritten, so records may be views of them. */
  get buffered(): Uint8Array {
    return this.buffer.subarray(this.start, this.end);
  }

  /** The next `length` bytes, or fewer if the source ends. Memory follows what arrives, not what is asked for. */
  async peek(length: number): Promise<Uint8Array> {
    while (this.end - this.start < length) {
      this.demand.missing = length - (this.end - this.start);
      const next = await this.chunks.next();
      if (next.done) break;
      this.add(next.value);
    }
    return this.buffered.subarray(0, length);
  }

  /** Lets the source be asked for bytes before they are needed. */
  readAhead(): void {
    this.demand.readsOn = true;
  }

  /** Moves past bytes that have been peeked at. */
  skip(length: number): void {
    this.start += length;
    this.offset += length;
  }

  /** All bytes from here on. The cursor is of no more use. */
  async *rest(): AsyncGenerator<Uint8Array> {
    this.demand.missing = 0;
    yield this.buffered;
    yield* this.chunks;
  }

  /** Lets go of the source. */
  async close(): Promise<void> {
    await this.chunks.return(undefined);
  }

  private add(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.buffer.length) {
      const unread = this.buffered;
      this.buffer = new Uint8Array(unread.length * 2 + chunk.length);
      this.buffer.set(unread);
      this.start = 0;
      this.end = unread.length;
    }
    this.buffer.set(chunk, this.end);
    this.end += chunk.length;
  }
}
