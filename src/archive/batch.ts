import { endOfValue } from '../../core/wire/tokens';
import type { Schema } from '../schema/schema';
import type { Frame } from './frame';
import { damaged } from './read-frame';

/** Cuts an unpacked block into its records, and holds it to its count. */
export class Batch {
  /** The number of the record that comes next. */
  record: number;
  private end: number;
  /** Where that record starts. */
  position = 0;
  /** Gives the schemas of the whole archive, which tell what later appends accepted. A stream cannot look ahead. */
  lookAhead: (() => Promise<readonly Schema[]>) | undefined;

  constructor(
    readonly frame: Frame,
    readonly schema: Schema,
    readonly bytes: Uint8Array,
  ) {
    this.record = frame.records;
    this.end = frame.records + frame.count;
  }

  get hasMore(): boolean {
    return this.record < this.end;
  }

  /** Leaves only the records from `start` up to `end`. */
  narrow(start: number, end: number): this {
    this.end = Math.min(this.end, end);
    while (this.hasMore && this.record < start) this.skip();
    return this;
  }

  /** @throws ArchiveError if the block does not hold what it says. */
  take(): Uint8Array {
    const { bytes, position } = this;
    this.skip();
    return bytes.subarray(position, this.position);
  }

  /** Passes over all that is left, to throw if `take` would. */
  check(): void {
    while (this.hasMore) this.skip();
  }

  /** Like `take`, for a caller that needs no view of the record. */
  skip(): void {
    const { bytes, frame } = this;
    let end: number;
    try {
      end = endOfValue(bytes, this.position, bytes.length);
    } catch (cause) {
      throw damaged(frame, 'is not well-formed MessagePack', frame.offset, cause);
    }
    this.passTo(end);
  }

  /** Like `skip`, for a caller that has found where the record ends. */
  passTo(end: number): void {
    const { bytes, frame } = this;
    this.position = end;
    const isLast = ++this.record === frame.records + frame.count;
    if (isLast ? end !== bytes.length : end < 0) {
      throw damaged(frame, `does not hold the ${frame.count} records that it declares`);
    }
  }
}
