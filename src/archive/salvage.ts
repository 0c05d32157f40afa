// Reads whatever is intact in an archive, by looking for frames wherever they are.
import { ArchiveError } from '../../core/errors';
import { LOST_SCHEMA, type Schema } from '../schema/schema';
import { Batch } from './batch';
import { decodeMetadata, decodeSchema, END_SIZE, unpackBlock } from './bodies';
import { Cursor } from './cursor';
import {
  APPENDING,
  BLOCK,
  CONTINUED,
  END,
  FORMAT_VERSION,
  type Frame,
  FRAME_START,
  type FrameHead,
  HEAD_SIZE,
  isLastState,
  METADATA,
  SCHEMA,
} from './frame';
import { damaged, MAX_BLOCK_SIZE, peekHead, takeFrame, takePreamble } from './read-frame';
import { type ArchiveSource, randomAccess } from './source';

/** What salvaging an archive found. Nothing is damaged if both lists are empty. */
export interface SalvageReport {
  /** The number of records in intact blocks. */
  readonly records: number;
  /** The records that are gone, from `start` up to but not including `end`. If the end marker is too, `end` is undefined. */
  readonly lost: readonly { readonly start: number; readonly end: number | undefined }[];
  /** Where each stretch of damage begins. */
  readonly damage: readonly { readonly offset: number; readonly reason: string }[];
}

/** Damaged bodies are searched for frames, and so read again, until that has cost this many times the input. */
const REREAD_RATIO = 4;

const MOST_HELD = 4096;

/** @internal */
export class Salvage {
  /** The newest format can hold the frames of any, so it stands in for one that was lost with the preamble. */
  format = FORMAT_VERSION;
  metadata: Record<string, unknown> | undefined;
  /** By number. Neither this nor `found` is a Map, in which forged numbers could all collide. */
  readonly schemas: Record<number, Schema> = {};

  private readonly cursor: Cursor;
  private id: bigint | undefined;
  private idAtEnd: bigint | undefined;
  /** By block number, the records that have been given out. */
  private readonly found: Record<number, { start: number; end: number }> = {};
  private readonly damage: { offset: number; reason: string }[] = [];
  private isInDamage = false;
  /** How far frames lie from where they were written. */
  private shift = 0;
  private rereadBytes = 0;
  private leastRecords = 0;
  private hasEnd = false;
  private hasSearchedAhead = false;

  constructor(
    private readonly source: ArchiveSource,
    private readonly maxBytes: number,
  ) {
    this.cursor = new Cursor(source);
  }

  /** Every intact block, once. A block whose schema is damaged is held back until a copy of that turns up. */
  async *batches(): AsyncGenerator<Batch> {
    const held: Frame[] = [];
    let heldBytes = 0;
    for await (const frame of this.frames()) {
      if (frame.kind === BLOCK) {
        held.push(frame);
        heldBytes += HEAD_SIZE + frame.bodySize;
      }
      for (let first = held[0]; first; first = held[0]) {
        if (this.format > 1 && !(first.schema in this.schemas)) {
          if (held.length === 1 || (heldBytes < MAX_BLOCK_SIZE && held.length < MOST_HELD)) break;
          await this.searchAhead();
        }
        heldBytes -= HEAD_SIZE + first.bodySize;
        yield* this.open(held.shift()!);
      }
    }
    for (const frame of held) yield* this.open(frame);
  }

  report(): SalvageReport {
    const lost: { start: number; end: number | undefined }[] = [];
    let records = 0;
    let next = 0;
    for (const { start, end } of Object.values(this.found).sort((a, b) => a.start - b.start)) {
      if (start > next) lost.push({ start: next, end: start });
      records += end - start;
      next = end;
    }
    if (!this.hasEnd || next < this.leastRecords) {
      lost.push({ start: next, end: this.hasEnd ? this.leastRecords : undefined });
    }
    return { records, lost, damage: this.damage };
  }

  /** Every intact frame. The metadata and the schemas are kept as they pass. */
  private async *frames(): AsyncGenerator<Frame> {
    const { cursor } = this;
    try {
      const format = await takePreamble(cursor);
      if (format instanceof ArchiveError) this.note(format);
      else this.format = format;
      this.idAtEnd = await idAtEnd(this.source);
      cursor.readAhead();
      for (let frame = await this.nextFrame(); frame; frame = await this.nextFrame()) {
        this.keep(frame);
        yield frame;
        if (frame.kind === END && (await this.takeState(frame)) === APPENDING) break;
      }
      if (format instanceof ArchiveError && this.id === undefined) throw format;
      if (!this.hasEnd) this.note(new ArchiveError('the archive is cut short', { offset: cursor.offset }));
    } finally {
      await cursor.close();
    }
  }

  /** Takes the schemas from all the rest of the archive, unless it can be read only once. */
  async searchAhead(): Promise<void> {
    if (this.hasSearchedAhead || !randomAccess(this.source)) return;
    this.hasSearchedAhead = true;
    for await (const frame of new Salvage(this.source, this.maxBytes).frames()) {
      if (frame.kind === SCHEMA) this.keep(frame);
    }
  }

  private async nextFrame(): Promise<Frame | undefined> {
    const { cursor } = this;
    for (let head = await peekHead(cursor); cursor.buffered.length > 0; head = await peekHead(cursor)) {
      const { offset } = cursor;
      if (!head || !this.isOurs(head)) {
        if (!this.isInDamage) this.note(new ArchiveError('no frame of this archive starts here', { offset }));
        cursor.skip(nextCandidate(cursor.buffered));
        continue;
      }
      this.leastRecords = Math.max(this.leastRecords, head.records + head.count);
      if (offset - head.offset !== this.shift) this.note(damaged(head, 'is out of place', offset));
      this.shift = offset - head.offset;
      this.isInDamage = false;
      const frame = await takeFrame(cursor, head, this.maxBytes);
      if (!(frame instanceof ArchiveError)) return frame;
      this.note(frame);
      // If bytes were dropped from the body, the next frame starts inside it.
      const size = Math.min(HEAD_SIZE + head.bodySize, cursor.buffered.length);
      this.rereadBytes += size;
      cursor.skip(this.rereadBytes > REREAD_RATIO * (offset + size) ? size : HEAD_SIZE);
    }
    return undefined;
  }

  /** A record may hold a whole archive, so an intact head is not enough to say which id is ours. */
  private isOurs(head: FrameHead): boolean {
    if (head.offset === this.cursor.offset || head.id === this.idAtEnd) this.id ??= head.id;
    return head.id === this.id;
  }

  private keep(frame: Frame): void {
    try {
      if (frame.kind === METADATA) this.metadata ??= decodeMetadata(frame);
      if (frame.kind === SCHEMA) this.schemas[frame.schema] ??= decodeSchema(frame);
    } catch (error) {
      this.noteOrThrow(error);
    }
  }

  /** Gives the records of a block that is sound, and has not been seen before. */
  private async *open(frame: Frame): AsyncGenerator<Batch> {
    if (frame.count === 0 || frame.blocks in this.found) return;
    const schema = this.schemas[frame.schema] ?? LOST_SCHEMA;
    let bytes: Uint8Array;
    try {
      bytes = await unpackBlock(frame, this.format);
      new Batch(frame, schema, bytes).check();
    } catch (error) {
      return this.noteOrThrow(error);
    }
    this.found[frame.blocks] = { start: frame.records, end: frame.records + frame.count };
    yield new Batch(frame, schema, bytes);
  }

  private async takeState(frame: Frame): Promise<number | undefined> {
    const { offset } = this.cursor;
    const [state] = await this.cursor.peek(1);
    this.hasEnd = isLastState(state, this.format);
    if (this.hasEnd || state === CONTINUED) this.cursor.skip(1);
    else this.note(damaged(frame, 'has lost its state', offset));
    return state;
  }

  private noteOrThrow(error: unknown): void {
    if (!(error instanceof ArchiveError)) throw error;
    this.note(error);
  }

  private note({ offset = 0, reason }: ArchiveError): void {
    if (!this.isInDamage) this.damage.push({ offset, reason });
    this.isInDamage = true;
  }
}

/** How far it is to the next place where a frame could start. */
function nextCandidate(bytes: Uint8Array): number {
  for (let at = bytes.indexOf(FRAME_START[0], 1); at > 0; at = bytes.indexOf(FRAME_START[0], at + 1)) {
    if (FRAME_START.every((byte, step) => (bytes[at + step] ?? byte) === byte)) return at;
  }
  return bytes.length;
}

/** If bytes were added or dropped at the very front, no frame is where it was written, but the last is still ours. */
async function idAtEnd(source: ArchiveSource): Promise<bigint | undefined> {
  const size = randomAccess(source)?.size ?? 0;
  return size > END_SIZE ? (await peekHead(new Cursor(source, size - END_SIZE - 1)))?.id : undefined;
}
