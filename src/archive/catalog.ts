// Finds out what an archive holds from its two ends and its indexes, without reading its blocks.
import { ArchiveError } from '../../core/errors';
import type { Schema } from '../schema/schema';
import { decodeEnd, decodeIndex, decodeMetadata, decodeSchema, END_SIZE, type Index, rises } from './bodies';
import { Cursor } from './cursor';
import { Directory } from './directory';
import {
  CONTINUED,
  decodeHead,
  DIRECTORY,
  END,
  type Frame,
  type FrameHead,
  HEAD_SIZE,
  INDEX,
  isLastState,
  METADATA,
  PENDING,
  PREAMBLE_SIZE,
  SCHEMA,
} from './frame';
import { checkFrameSize, damaged, frameOf, KIND_NAMES, MAX_BLOCK_SIZE, takePreamble } from './read-frame';
import { RememberingSource } from './remembering-source';
import { type Ending, Scan } from './scan';
import type { RandomAccessSource } from './source';

/** How much is read at each end. That holds the directory of an archive with three million blocks. */
export const EDGE_SIZE = 16 * 1024;
/** How much is read for a frame of unknown size, in the hope that one request will do. */
const LIKELY_FRAME_SIZE = 4096;

export interface IndexInFile extends Index {
  readonly offset: number;
  /** The number of the first block that it lists. */
  readonly firstBlock: number;
  /** The number of the record after the last that it leads to. */
  readonly endRecord: number;
}

export interface SchemaInFile {
  readonly schema: Schema;
  readonly frame: Frame;
}

export class Catalog {
  private constructor(
    private readonly source: RememberingSource,
    private readonly maxBytes: number,
    readonly format: number,
    readonly ending: Ending,
  ) {}

  /** @throws ArchiveError if the start or the end is damaged. */
  static async open(given: RandomAccessSource, maxBytes: number): Promise<Catalog> {
    const source = new RememberingSource(given, given.size);
    const start = await source.load(0, Math.min(EDGE_SIZE, source.size));
    const format = await takePreamble(new Cursor(start));
    if (format instanceof ArchiveError) throw format;
    const head = decodeHead(start.subarray(PREAMBLE_SIZE));
    const hasHeader = head?.kind === METADATA && head.offset === PREAMBLE_SIZE;
    const ending = hasHeader ? await committedEnding(source, format, head.id) : undefined;
    if (ending) return new Catalog(source, maxBytes, format, ending);
    // After a crashed append, only a scan finds the end. After damage, it says what is wrong.
    const scan = new Scan(given, maxBytes);
    for await (const block of scan.blocks()) void block;
    return new Catalog(new RememberingSource(given, sizeUpTo(scan.ending!)), maxBytes, format, scan.ending!);
  }

  async metadata(): Promise<Record<string, unknown>> {
    return decodeMetadata(await this.follow(PREAMBLE_SIZE, METADATA, this.ending.frame.offset));
  }

  /** Format 1 has none. */
  async directory(): Promise<Directory | undefined> {
    if (this.format === 1) return undefined;
    const { frame } = this.ending;
    return Directory.decode(await this.follow(decodeEnd(frame).before, DIRECTORY, frame.offset));
  }

  /** The indexes that list all blocks between them, from the last one back. There is at least one. */
  async *indexes(): AsyncGenerator<IndexInFile> {
    const { frame: end } = this.ending;
    let { blocks, records, offset: limit } = end;
    let offset = (await this.directory())?.lastIndex ?? decodeEnd(end).before;
    do {
      const frame = await this.follow(offset, INDEX, limit);
      const index = indexIn(frame);
      const isValid = frame.blocks === blocks && frame.records === records;
      blocks = index.firstBlock;
      records = index.firstRecords[0] ?? records;
      if (!isValid || (index.previous === 0 && blocks + records > 0)) throw damaged(frame, 'does not add up');
      yield index;
      [limit, offset] = [offset, index.previous];
    } while (offset > 0);
  }

  /** Every schema that had been written by the time of an index, which by default is the last. */
  async schemas(given?: IndexInFile): Promise<SchemaInFile[]> {
    const index = given ?? (await this.lastIndex());
    const schemas: SchemaInFile[] = [];
    for (const [number, offset] of index.schemas.entries()) {
      const frame = await this.follow(offset, SCHEMA, index.schemas[number + 1] ?? index.offset);
      if (frame.schema !== number) throw damaged(frame, 'is not where the index says');
      schemas.push({ schema: decodeSchema(frame), frame });
    }
    return schemas;
  }

  /** Undefined if the head there is damaged. */
  async headAt(offset: number): Promise<FrameHead | undefined> {
    return decodeHead(await this.source.load(offset, offset + HEAD_SIZE));
  }

  /** A scan from the block that holds `start`. Past the last record it is the last block, which vouches for the count. */
  async scanFor(start: number, end: number): Promise<Scan> {
    const { source, maxBytes, format } = this;
    const index = await this.indexFor(start);
    if (!index) return new Scan(source, maxBytes);
    const { offsets, firstRecords } = index;
    const at = firstRecords.findLastIndex((first) => first <= start);
    const last = Math.max(
      firstRecords.findLastIndex((first) => first < end),
      at,
    );
    return new Scan(source, maxBytes, {
      format,
      id: this.ending.frame.id,
      endsAt: this.ending.frame.offset,
      schemas: (await this.schemas(index)).map(({ schema }) => schema),
      offset: offsets[at]!,
      records: firstRecords[at]!,
      blocks: index.firstBlock + at,
      size: Math.min((offsets[at + 1] ?? index.offset) - offsets[at]!, this.mostAtOnce),
      limit: end <= index.endRecord ? (offsets[last + 1] ?? index.offset) : Infinity,
    });
  }

  /** A forged index cannot have more than this asked for in one piece. */
  private get mostAtOnce(): number {
    return 2 * Math.max(this.maxBytes, MAX_BLOCK_SIZE);
  }

  /** In format 2, the request that brings it brings its schemas too. */
  private async lastIndex(): Promise<IndexInFile> {
    const directory = await this.directory();
    const entry = directory?.entries.at(-1);
    if (entry && entry.offset === directory?.lastIndex) await this.loadAtOnce(entry.start, entry.end);
    const index = (await this.indexes().next()).value as IndexInFile;
    if (directory && entry?.offset !== index.offset) await this.loadAtOnce(index.schemas[0]!, index.offset);
    return index;
  }

  private async loadAtOnce(start: number, end: number): Promise<void> {
    if (start < end) await this.source.load(Math.max(start, end - this.mostAtOnce), end);
  }

  private async indexFor(record: number): Promise<IndexInFile | undefined> {
    const leadsThere = ({ firstRecords: [first = Infinity] }: Index): boolean => first <= record;
    const entry = (await this.directory())?.entries.findLast(({ firstRecord }) => firstRecord <= record);
    if (entry) {
      await this.loadAtOnce(entry.start, entry.end);
      const frame = await this.follow(entry.offset, INDEX, entry.end);
      const index = indexIn(frame);
      if (!leadsThere(index)) throw damaged(frame, 'is not what the directory says');
      return index;
    }
    for await (const index of this.indexes()) if (leadsThere(index)) return index;
    return undefined;
  }

  /** Each frame must end before the one that led to it starts, so no chain loops. */
  private async follow(offset: number, kind: number, limit: number): Promise<Frame> {
    const frame = await frameAt(this.source, offset, limit, this.maxBytes);
    if (frame?.kind === kind && frame.id === this.ending.frame.id) return frame;
    throw new ArchiveError(`${KIND_NAMES[kind]} is damaged`, { offset });
  }
}

/** The size of an archive that stops at this ending. */
export function sizeUpTo({ frame }: Ending): number {
  return frame.offset + END_SIZE + 1;
}

function indexIn(frame: Frame): IndexInFile {
  const index = decodeIndex(frame);
  const firstBlock = frame.blocks - index.offsets.length;
  const isValid =
    firstBlock >= 0 &&
    index.schemas.length > 0 &&
    rises([...index.offsets, frame.offset]) &&
    rises([...index.firstRecords, frame.records]);
  if (!isValid) throw damaged(frame, 'does not add up');
  return { ...index, offset: frame.offset, firstBlock, endRecord: frame.records };
}

/** The end frame at the very end of the source, unless it belongs to an append that was never committed. */
async function committedEnding(source: RememberingSource, format: number, id: bigint): Promise<Ending | undefined> {
  await source.load(Math.max(source.size - EDGE_SIZE, 0), source.size);
  const last = await endingAt(source, source.size - END_SIZE - 1, id);
  if (!last || !isLastState(last.state, format)) return undefined;
  const { previous } = decodeEnd(last.frame);
  // Format 2 says at the end itself that the append was committed, which saves a request.
  if (previous === 0 || (format > 1 && last.state !== PENDING)) return last;
  return (await endingAt(source, previous, id))?.state === CONTINUED ? last : undefined;
}

async function endingAt(source: RememberingSource, offset: number, id: bigint): Promise<Ending | undefined> {
  if (offset <= 0) return undefined;
  const stateAt = offset + END_SIZE;
  const state = (await source.load(offset, stateAt + 1))[END_SIZE];
  const frame = await frameAt(source, offset, stateAt, Infinity);
  return frame?.kind === END && frame.id === id && state !== undefined ? { frame, state } : undefined;
}

/** The frame that was written at `offset`, if it is intact and ends by `limit`. */
async function frameAt(
  source: RememberingSource,
  offset: number,
  limit: number,
  maxBytes: number,
): Promise<Frame | undefined> {
  const bodyAt = offset + HEAD_SIZE;
  if (bodyAt > limit) return undefined;
  const head = decodeHead(await source.load(offset, bodyAt, Math.min(offset + LIKELY_FRAME_SIZE, limit)));
  if (head?.offset !== offset || bodyAt + head.bodySize > limit) return undefined;
  checkFrameSize(head, offset, maxBytes);
  const frame = frameOf(head, await source.load(bodyAt, bodyAt + head.bodySize), offset);
  return frame instanceof ArchiveError ? undefined : frame;
}
