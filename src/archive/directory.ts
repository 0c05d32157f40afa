// The last frame but one of format 2. It lists the chain of indexes, so that a reader need not follow it.
import { serialize } from '../index';
import { decoding, type Index, readCount, readCounts, required } from './bodies';
import { CODECS } from './codecs';
import { type Frame, HEAD_SIZE } from './frame';

export interface DirectoryEntry {
  /** The number of the first record that the index leads to. */
  readonly firstRecord: number;
  /** From `start` to `end` lie the index and every schema that it names, so one request brings them all. */
  readonly start: number;
  readonly offset: number;
  readonly end: number;
}

/** A writer keeps one to store it, and a scan keeps one to check what was stored. */
export class Directory {
  constructor(
    /** The codecs of all blocks so far, in rising order. */
    public codecs: readonly number[] = [],
    readonly entries: DirectoryEntry[] = [],
    /** The offset of the last index, which has no entry if it lists no block. */
    public lastIndex = 0,
  ) {}

  static decode(frame: Frame): Directory {
    return decoding(frame, (reader) => {
      required(reader.readArrayHeader(), (length) => length === 3);
      const lastIndex = readCount(reader);
      const codecs = required(readCounts(reader), (all) => all.every((codec) => codec < CODECS.length));
      const entries = Array.from({ length: reader.readArrayHeader() }, () => {
        const counts = required(readCounts(reader), ({ length }) => length === 4);
        const [firstRecord, start, offset, end] = counts as [number, number, number, number];
        return required(
          { firstRecord, start, offset, end },
          () => start < offset && offset < end && end <= frame.offset,
        );
      });
      return required(new Directory(codecs, entries, lastIndex), () => reader.remaining === 0);
    });
  }

  encode(): Uint8Array {
    const entries = this.entries.map(({ firstRecord, start, offset, end }) => [firstRecord, start, offset, end]);
    return serialize([this.lastIndex, this.codecs, entries]);
  }

  addCodec(codec: number): void {
    if (!this.codecs.includes(codec)) this.codecs = [...this.codecs, codec].sort((a, b) => a - b);
  }

  /** The index takes the place of those that it leaves out of the chain. */
  addIndex({ previous, schemas, firstRecords: [firstRecord] }: Index, offset: number, bodySize: number): void {
    const { entries } = this;
    this.lastIndex = offset;
    while ((entries.at(-1)?.offset ?? 0) > previous) entries.pop();
    if (firstRecord === undefined) return;
    entries.push({ firstRecord, start: schemas[0]!, offset, end: offset + HEAD_SIZE + bodySize });
  }
}
