// Reads an archive from front to back, and stops at the first thing that is not as a writer would have left it.
import { ArchiveError } from '../../core/errors';
import type { Schema } from '../schema/schema';
import { decodeEnd, decodeIndex, decodeMetadata, decodeSchema } from './bodies';
import { Cursor } from './cursor';
import {
  APPENDING,
  BLOCK,
  CLOSED,
  CONTINUED,
  END,
  type Frame,
  type FrameHead,
  HEAD_SIZE,
  INDEX,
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
  readonly schemas: readonly Schema[];
  /** The offset of the end frame. What has been appended since may have a schema that is not among `schemas`. */
  readonly endsAt: number;
}

export class Scan {
  metadata: Record<string, unknown> | undefined;
  readonly schemas: Schema[];
  readonly offsets: number[] = [];
  readonly firstRecords: number[] = [];
  /** Set once all blocks have been read. */
  ending: Ending | undefined;

  private readonly cursor: Cursor;
  private id: bigint | undefined;
  private records: number;
  private blockCount: number;
  private readonly schemaOffsets: number[] = [];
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
    this.cursor = new Cursor(source, entry?.offset);
    this.id = entry?.id;
    this.records = entry?.records ?? 0;
    this.blockCount = entry?.blocks ?? 0;
    this.schemas = [...(entry?.schemas ?? [])];
  }

  /** @throws ArchiveError at the first damage. */
  async *blocks(): AsyncGenerator<Block> {
    try {
      const fault = this.entry ? undefined : await takePreamble(this.cursor);
      if (fault) throw fault;
      while (!this.ending) {
        const frame = await this.nextFrame();
        if (frame.kind === BLOCK) yield this.acceptBlock(frame);
        else if (!this.entry) this.accept(frame);
        if (frame.kind === END) await this.takeState(frame);
        this.previousFrame = frame;
      }
    } finally {
      await this.cursor.close();
    }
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
    if (head.count > 0 !== (head.kind === BLOCK)) return `cannot hold ${head.count} records`;
    return undefined;
  }

  private acceptBlock(frame: Frame): Block {
    const schema = this.schemas[frame.schema];
    if (!schema) throw damaged(frame, `follows schema ${frame.schema}, which the archive does not have`);
    this.offsets.push(frame.offset);
    this.firstRecords.push(frame.records);
    this.records += frame.count;
    this.blockCount++;
    return { frame, schema };
  }

  private accept(frame: Frame): void {
    const { kind } = frame;
    if (kind === METADATA && !this.metadata) {
      this.metadata = decodeMetadata(frame);
    } else if (kind === SCHEMA && this.metadata && frame.schema === this.schemas.length) {
      this.schemas.push(decodeSchema(frame));
      this.schemaOffsets.push(frame.offset);
    } else if (kind === INDEX && this.schemas.length > 0) {
      this.checkIndex(frame);
    } else if (kind === END && this.previousFrame?.kind === INDEX) {
      const { index, previous } = decodeEnd(frame);
      if (index !== this.previousFrame.offset || previous !== this.previousEnd) throw damaged(frame, 'points astray');
      this.previousEnd = frame.offset;
    } else {
      throw damaged(frame, 'is not expected here');
    }
  }

  /** A full read vouches for the index, so that a read through the index gives the same records. */
  private checkIndex(frame: Frame): void {
    const { previous, schemas, offsets, firstRecords } = decodeIndex(frame);
    const first = this.indexes.get(previous);
    const isTrue =
      first !== undefined &&
      continuesAs(this.schemaOffsets, 0, schemas) &&
      continuesAs(this.offsets, first, offsets) &&
      continuesAs(this.firstRecords, first, firstRecords);
    if (!isTrue) throw damaged(frame, 'does not match the blocks');
    this.indexes.set(frame.offset, this.blockCount);
  }

  private async takeState(frame: Frame): Promise<void> {
    const { offset } = this.cursor;
    const [state, next] = await this.cursor.peek(2);
    if (state === CONTINUED && frame.offset !== this.entry?.endsAt) return this.cursor.skip(1);
    if (state !== CLOSED && state !== APPENDING && state !== CONTINUED) {
      throw damaged(frame, state === undefined ? 'is cut short' : 'has a damaged state', offset);
    }
    if (state === CLOSED && next !== undefined && !(await this.hasReopened(offset))) {
      throw new ArchiveError('other data follows the end of the archive', { offset: offset + 1 });
    }
    this.ending = { frame, state };
  }

  /** An append may have begun, or been undone, between the reading of a state byte and of what follows it. */
  private async hasReopened(stateAt: number): Promise<boolean> {
    const ranges = randomAccess(this.source);
    return ranges !== undefined && ((await ranges.read(stateAt, 1))[0] !== CLOSED || ranges.size === stateAt + 1);
  }
}

function continuesAs(all: readonly number[], start: number, rest: readonly number[]): boolean {
  return all.length === start + rest.length && rest.every((item, at) => item === all[start + at]);
}
