import { Cursor } from './cursor';
import { concurrencyOf, readRange } from './ranges';
import type { RandomAccessSource } from './source';

const MOST_PIECES = 16;

/** A source as it was at one size, which answers from the pieces that it has loaded and asks only for the rest. */
export class RememberingSource implements RandomAccessSource {
  private readonly pieces: { readonly offset: number; readonly bytes: Uint8Array }[] = [];

  constructor(
    private readonly source: RandomAccessSource,
    readonly size: number,
  ) {}

  get concurrency(): number {
    return concurrencyOf(this.source);
  }

  read(offset: number, length: number): Uint8Array | Promise<Uint8Array> {
    const known = this.knownAt(offset);
    if (known) return known.subarray(0, length);
    const later = this.pieces.filter((piece) => piece.offset > offset).map((piece) => piece.offset - offset);
    return readRange(this.source, offset, Math.min(length, ...later));
  }

  /** Gives the bytes from `start` to `end`. If it has to ask for any, it asks for all up to `ahead`, and keeps them. */
  async load(start: number, end: number, ahead = end): Promise<Uint8Array> {
    const known = this.knownAt(start);
    if (known && known.length >= end - start) return known.subarray(0, end - start);
    const bytes = await new Cursor(this, start, ahead).peek(ahead - start);
    this.pieces.unshift({ offset: start, bytes });
    this.pieces.splice(MOST_PIECES);
    return bytes.subarray(0, end - start);
  }

  private knownAt(at: number): Uint8Array | undefined {
    const piece = this.pieces.find(({ offset, bytes }) => offset <= at && at < offset + bytes.length);
    return piece?.bytes.subarray(at - piece.offset);
  }
}
