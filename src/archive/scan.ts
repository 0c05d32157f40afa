// Reads an archive from front to back, and stops at the first thing that is not as a writer would have left it.
import { ArchiveError } from '../../core/errors';
import type { Schema } from '../schema/schema';
import { decodeEnd, decodeIndex, decodeMetadata, decodeSchema, decoding, rises } from './bodies';
import { Cursor } from './cursor';
import { Directory } from './directory';
import {
  APPENDING,
  BLOCK,
  CONTINUED,
  decodeHead,
  DIRECTORY,
  END,
  FORMAT_VERSION,
  type Frame,
  type FrameHead,
  HEAD_SIZE,
  INDEX,
  isLastState,
  mayBeBlock,
  METADATA,
  SCHEMA,
} from './frame';
import { damaged, peekHead, takeFrame, takePreamble } from './read-frame';
import { type ArchiveSource, randomAccess } from './source';

/** A block that is still packed, with the schema of its records. */
export interface Block {
  readonly frame: Frame;
  readonly schema: Schema;
}

/** The end frame that an archive stops at, and the state byte after it. */
export interface Ending {
  readonly frame: Frame;
  readonly state: number;
}

/** A block to start at, as the index gives it. */
export interface Entry extends Pick<FrameHead, 'id' | 'offset' | 'records' | 'blocks'> {
  readonly format: number;
  readonly schemas: readonly Schema[];
  /** The offset of the end frame. What has been appended since is left out. */
  readonly endsAt: number;
  /** Enough bytes to hold the block. */
  readonly size: number;
  /** No byte from this offset on is needed. */
  readonly limit: number;
}

export class Scan {
  /** Known once the first block has been read. */
  format: number;
  metadata: Record<string, unknown> | undefined;
  readonly schemas: Schema[];
  readonly offsets: number[] = [];
  readonly firstRecords: number[] = [];
  readonly directory = new Directory();
  firstCodec: number | undefined;
  /** Set once all blocks have been read. */
  ending: Ending | undefined;

  private readonly cursor: Cursor;
  private id: bigint | undefined;
  private records: number;
  private blockCount: number;
  /** The latest copy of each schema. */
  private readonly schemaFrames: Pick<Frame, 'offset' | 'body'>[] = [];
  /** By the offset of each index, the number of blocks before it. */
  private readonly indexes = new Map([[0, 0]]);
  private previousEnd = 0;
  private previousFrame: Frame | undefined;

  /** From an `entry` on, indexes and end frames are passed over, since what they list has not been seen. */
  constructor(
    private readonly source: ArchiveSource,
    private readonly maxBytes: number,
    private readonly entry?: Entry,
  ) {
    this.cursor = new Cursor(source, entry?.offset, entry?.limit);
    this.format = entry?.format ?? FORMAT_VERSION;
    this.id = entry?.id;
    this.records = entry?.records ?? 0;
    this.blockCount = entry?.blocks ?? 0;
    this.schemas = [...(entry?.schemas ?? [])];
  }

  /** False if asking for the next block could wait on a stream, which may stall for good. */
  get mayLookAhead(): boolean {
    if (randomAccess(this.source)) return true;
    const { buffered } = this.cursor;
    const head = decodeHead(buffered);
    return head?.kind === BLOCK && HEAD_SIZE + head.bodySize <= buffered.length;
  }

  /** @throws ArchiveError at the first damage. */
  async *blocks(): AsyncGenerator<Block> {
    try {
      await this.begin();
      while (!this.ending) {
        const frame = await this.nextFrame();
        if (frame.kind === BLOCK) {
          yield this.acceptBlock(frame);
          this.cursor.readAhead();
        } else if (!this.entry) {
          this.accept(frame);
        } else if (frame.kind === SCHEMA && frame.schema === this.schemas.length) {
          this.schemas.push(decodeSchema(frame));
        }
        if (frame.kind === END) await this.takeState(frame);
        this.previousFrame = frame;
      }
    } finally {
      await this.cursor.close();
    }
  }

  private async begin(): Promise<void> {
    if (this.entry) return void (await this.cursor.peek(this.entry.size));
    const format = await takePreamble(this.cursor);
    if (format instanceof ArchiveError) throw format;
    this.format = format;
  }

  private async nextFrame(): Promise<Frame> {
    const { cursor } = this;
    const { offset } = cursor;
    const head = await peekHead(cursor);
    if (!head) {
      const block = this.schemas.length > 0 && mayBeBlock(cursor.buffered) ? this.blockCount : undefined;
      const isCut = cursor.buffered.length < HEAD_SIZE;
      const fault = isCut ? 'the archive is cut short: it has no end marker' : 'the head of a frame is damaged';
      throw new ArchiveError(fault, { offset, block });
    }
    const fault = this.misplacement(head, offset);
    if (fault) throw damaged({ ...head, blocks: this.blockCount }, fault, offset);
    const frame = await takeFrame(cursor, head, this.maxBytes);
    if (frame instanceof ArchiveError) throw frame;
    return frame;
  }

  private misplacement(head: FrameHead, offset: number): string | undefined {
    if (head.id !== (this.id ??= head.id)) return 'belongs to another archive';
    if (head.offset !== offset) return `was written at byte ${head.offset}: something was moved, repeated or dropped`;
    if (head.records !== this.records || head.blocks !== this.blockCount) return 'miscounts what comes before it';
    if (head.kind < METADATA || head.kind > (this.format === 1 ? END : DIRECTORY)) return 'is of an unknown kind';
    if (head.count > 0 !== (head.kind === BLOCK)) return `cannot hold ${head.count} records`;
    return undefined;
  }

  private acceptBlock(frame: Frame): Block {
    const schema = this.schemas[frame.schema];
    if (!schema) throw damaged(frame, `follows schema ${frame.schema}, which the archive does not have`);
    this.firstCodec ??= frame.codec;
    this.directory.addCodec(frame.codec);
    this.offsets.push(frame.offset);
    this.firstRecords.push(frame.records);
    this.records += frame.count;
    this.blockCount++;
    return { frame, schema };
  }

  private accept(frame: Frame): void {
    const { kind } = frame;
    const before = this.previousFrame;
    const isFormat1 = this.format === 1;
    if (kind === METADATA && !this.metadata) {
      this.metadata = decodeMetadata(frame);
    } else if (kind === SCHEMA && this.metadata && frame.schema === this.schemas.length) {
      this.schemas.push(decodeSchema(frame));
      // The body is copied, or it would keep the cursor's whole buffer alive.
      this.schemaFrames.push({ offset: frame.offset, body: frame.body.slice() });
    } else if (kind === SCHEMA && !isFormat1 && frame.schema < this.schemas.length) {
      const { body } = this.schemaFrames[frame.schema]!;
      if (!decoding(frame, () => continuesAs(body, 0, frame.body))) throw damaged(frame, 'differs from its first copy');
      this.schemaFrames[frame.schema] = { offset: frame.offset, body };
    } else if (kind === INDEX && this.schemas.length > 0) {
      this.checkIndex(frame);
    } else if (kind === DIRECTORY && !isFormat1 && before?.kind === INDEX) {
      const isTrue = JSON.stringify(Directory.decode(frame)) === JSON.stringify(this.directory);
      if (!isTrue) throw damaged(frame, 'does not match the indexes');
    } else if (kind === END && before?.kind === (isFormat1 ? INDEX : DIRECTORY)) {
      const end = decodeEnd(frame);
      if (end.before !== before.offset || end.previous !== this.previousEnd) throw damaged(frame, 'points astray');
      this.previousEnd = frame.offset;
    } else {
      throw damaged(frame, 'is not expected here');
    }
  }

  /** A full read vouches for the index, so that a read through the index gives the same records. */
  private checkIndex(frame: Frame): void {
    const index = decodeIndex(frame);
    const { previous, schemas, offsets, firstRecords } = index;
    const schemaOffsets = this.schemaFrames.map(({ offset }) => offset);
    const first = this.indexes.get(previous);
    const isTrue =
      first !== undefined &&
      continuesAs(schemaOffsets, 0, schemas) &&
      rises(schemas) &&
      continuesAs(this.offsets, first, offsets) &&
      continuesAs(this.firstRecords, first, firstRecords);
    if (!isTrue) throw damaged(frame, 'does not match the blocks');
    this.indexes.set(frame.offset, this.blockCount);
    this.directory.addIndex(index, frame.offset, frame.bodySize);
  }

  private async takeState(frame: Frame): Promise<void> {
    const { offset } = this.cursor;
    const [state, next] = await this.cursor.peek(2);
    if (state === CONTINUED && frame.offset !== this.entry?.endsAt) return this.cursor.skip(1);
    if (state === undefined || (state !== CONTINUED && !isLastState(state, this.format))) {
      throw damaged(frame, state === undefined ? 'is cut short' : 'has a damaged state', offset);
    }
    const isClosed = state !== APPENDING && state !== CONTINUED;
    if (isClosed && next !== undefined && !(await this.hasReopened(offset, state))) {
      throw new ArchiveError('other data follows the end of the archive', { offset: offset + 1 });
    }
    this.ending = { frame, state };
  }

  /** An append may have begun, or been undone, between the reading of a state byte and of what follows it. */
  private async hasReopened(stateAt: number, state: number): Promise<boolean> {
    const ranges = randomAccess(this.source);
    return ranges !== undefined && ((await ranges.read(stateAt, 1))[0] !== state || ranges.size === stateAt + 1);
  }
}

function continuesAs(all: ArrayLike<number>, start: number, rest: readonly number[] | Uint8Array): boolean {
  return all.length === start + rest.length && rest.every((item, at) => item === all[start + at]);
}
