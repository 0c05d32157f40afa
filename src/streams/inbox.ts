import { located } from '../../core/error-path';
import { type ByteInput, copyBytes, toBytes } from '../../core/wire/input';
import type { Scanner } from './scanner';

/** A larger chunk is taken in piece by piece, so that a value in it can be refused before it is copied. */
const PIECE_BYTES = 256 * 1024;
/** A larger buffer is dropped once it is mostly empty, so that one large value leaves nothing behind. */
const RETAINED_BYTES = 4 * PIECE_BYTES;
const LEAST_BYTES = 256;

/** The bytes that have arrived and are not yet read. They are copies, since a source may reuse its chunks. */
export class Inbox {
  bytes = new Uint8Array(0);
  start = 0;
  end = 0;
  /** Where `start` lies in the stream. */
  offset = 0;

  /** With `zeroCopy`, what is read keeps views of its bytes, so those must never be overwritten. */
  constructor(private readonly zeroCopy: boolean) {}

  get length(): number {
    return this.end - this.start;
  }

  /** How many bytes have arrived in all. */
  get received(): number {
    return this.offset + this.length;
  }

  /** Adds the piece of a chunk that starts at `from`, and returns where it ends. */
  add(chunk: Uint8Array, from: number): number {
    const size = Math.min(chunk.length - from, PIECE_BYTES);
    if (this.end + size > this.bytes.length) this.makeRoom(this.length + size);
    this.bytes.set(size === chunk.length ? chunk : chunk.subarray(from, from + size), this.end);
    this.end += size;
    return from + size;
  }

  /** Says whether the scanner's value has arrived whole. */
  scanWith(scanner: Scanner): boolean {
    return scanner.scan(this.bytes, this.offset - this.start, this.end);
  }

  /** Takes out bytes to decode. They hold until the next `add`. */
  take(size: number): Uint8Array {
    if (this.zeroCopy) return this.takeCopy(size);
    const taken = this.bytes.subarray(this.start, this.start + size);
    this.drop(size);
    return taken;
  }

  takeCopy(size: number): Uint8Array<ArrayBuffer> {
    const taken = copyBytes(this.bytes, this.start, this.start + size);
    this.drop(size);
    return taken;
  }

  drop(size: number): void {
    this.start += size;
    this.offset += size;
    if (this.bytes.length > RETAINED_BYTES && this.length * 8 < this.bytes.length) {
      this.moveTo(new Uint8Array(this.length * 2));
    }
  }

  /** Leaves the buffer half empty at least, which keeps the cost of all moves linear. */
  private makeRoom(needed: number): void {
    const capacity = Math.max(needed * 2, LEAST_BYTES);
    this.moveTo(capacity > this.bytes.length ? new Uint8Array(capacity) : this.bytes);
  }

  private moveTo(bytes: Uint8Array<ArrayBuffer>): void {
    bytes.set(this.bytes.subarray(this.start, this.end));
    this.bytes = bytes;
    this.end = this.length;
    this.start = 0;
  }
}

/** Views a chunk as bytes. `name` is the path in the error if it is something else. */
export function bytesOf(chunk: ByteInput, name: string): Uint8Array {
  try {
    return toBytes(chunk);
  } catch (error) {
    throw located(error, name);
  }
}
