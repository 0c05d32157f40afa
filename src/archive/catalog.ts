// Finds out what an archive holds from its two ends and its indexes, without reading its blocks.
import { ArchiveError } from '../../core/errors';
import type { Schema } from '../schema/schema';
import { decodeEnd, decodeIndex, decodeMetadata, decodeSchema, END_SIZE, type Index } from './bodies';
import { Cursor } from './cursor';
import {
  APPENDING,
  CLOSED,
  CONTINUED,
  END,
  type Frame,
  HEAD_SIZE,
  INDEX,
  METADATA,
  PREAMBLE_SIZE,
  SCHEMA,
} from './frame';
import { damaged, peekHead, takeFrame, takePreamble } from './read-frame';
import { type Ending, type Entry, Scan } from './scan';
import type { RandomAccessSource } from './source';

export interface IndexInFile extends Index {
  readonly offset: number;
  /** The number of the first block that it lists. */
  readonly firstBlock: number;
}

export class Catalog {
  private constructor(
    private readonly source: RandomAccessSource,
    private readonly maxBytes: number,
    readonly metadata: Record<string, unknown>,
    readonly ending: Ending,
  ) {}

  /** @throws ArchiveError if the header or the end is damaged. */
  static async open(source: RandomAccessSource, maxBytes: number): Promise<Catalog> {
    const fault = await takePreamble(new Cursor(source, 0, PREAMBLE_SIZE));
    if (fault) throw fault;
    const header = await frameAt(source, PREAMBLE_SIZE, source.size, maxBytes);
    const ending = header?.kind === METADATA ? await committedEnding(source, header.id) : undefined;
    if (header && ending) return new Catalog(source, maxBytes, decodeMetadata(header), ending);
    // After a crashed append, only a scan finds the end. After damage, it says what is wrong.
    const scan = new Scan(source, maxBytes);
    for await (const block of scan.blocks()) void block;
    return new Catalog(source, maxBytes, scan.metadata!, scan.ending!);
  }

  /** The indexes that list all blocks between them, from the last one back. There is at least one. */
  async *indexes(): AsyncGenerator<IndexInFile> {
    let from = this.ending.frame;
    let { blocks, records } = from;
    let offset = decodeEnd(from).index;
    do {
      from = await this.follow(from, offset, INDEX, from.offset);
      const index = decodeIndex(from);
      const isValid =
        from.blocks === blocks &&
        from.records === records &&
        index.schemas.length > 0 &&
        rises([...index.offsets, from.offset]) &&
        rises([...index.firstRecords, records]);
      blocks -= index.offsets.length;
      records = index.firstRecords[0] ?? records;
      if (!isValid || blocks < 0 || (index.previous === 0 && blocks + records > 0)) {
        throw damaged(from, 'does not add up');
      }
      yield { ...index, offset, firstBlock: blocks };
      offset = index.previous;
    } while (offset > 0);
  }

  /** Every schema, with its offset. */
  async schemas(): Promise<{ schema: Schema; offset: number }[]> {
    const index = (await this.indexes().next()).value as IndexInFile;
    const schemas: { schema: Schema; offset: number }[] = [];
    for (const [number, offset] of index.schemas.entries()) {
      const frame = await this.follow(this.ending.frame, offset, SCHEMA, index.schemas[number + 1] ?? index.offset);
      if (frame.schema !== number) throw damaged(frame, 'is not where the index says');
      schemas.push({ schema: decodeSchema(frame), offset });
    }
    return schemas;
  }

  /** The block to start at for a record. Past the last record it is the last block, which vouches for the count. */
  async entryFor(record: number): Promise<Entry | undefined> {
    const { id, offset: endsAt } = this.ending.frame;
    for await (const { offsets, firstRecords, firstBlock } of this.indexes()) {
      const at = firstRecords.findLastIndex((first) => first <= record);
      if (at < 0) continue;
      const schemas = (await this.schemas()).map(({ schema }) => schema);
      return { id, schemas, endsAt, offset: offsets[at]!, records: firstRecords[at]!, blocks: firstBlock + at };
    }
    return undefined;
  }

  /** Each frame must end before the last one starts, so no chain loops and no byte is read twice. */
  private async follow(from: Frame, offset: number, kind: number, limit: number): Promise<Frame> {
    const frame = await frameAt(this.source, offset, limit, this.maxBytes);
    if (frame?.kind === kind && frame.id === from.id) return frame;
    throw new ArchiveError(`${kind === INDEX ? 'the index' : 'a schema'} is damaged`, { offset });
  }
}

/** The end frame at the very end of the source, unless it belongs to an append that was never committed. */
async function committedEnding(source: RandomAccessSource, id: bigint): Promise<Ending | undefined> {
  const last = await endingAt(source, source.size - END_SIZE - 1, id);
  if (last?.state !== CLOSED && last?.state !== APPENDING) return undefined;
  const { previous } = decodeEnd(last.frame);
  return previous === 0 || (await endingAt(source, previous, id))?.state === CONTINUED ? last : undefined;
}

async function endingAt(source: RandomAccessSource, offset: number, id: bigint): Promise<Ending | undefined> {
  const stateAt = offset + END_SIZE;
  const frame = offset > 0 ? await frameAt(source, offset, stateAt, Infinity) : undefined;
  if (frame?.kind !== END || frame.id !== id) return undefined;
  const [state] = await source.read(stateAt, 1);
  return state === undefined ? undefined : { frame, state };
}

/** The frame that was written at `offset`, if it is intact and ends by `limit`. */
async function frameAt(
  source: RandomAccessSource,
  offset: number,
  limit: number,
  maxBytes: number,
): Promise<Frame | undefined> {
  const head = await peekHead(new Cursor(source, offset, offset + HEAD_SIZE));
  const end = offset + HEAD_SIZE + (head?.bodySize ?? 0);
  if (head?.offset !== offset || end > limit) return undefined;
  const frame = await takeFrame(new Cursor(source, offset, end), head, maxBytes);
  return frame instanceof ArchiveError ? undefined : frame;
}

function rises(numbers: readonly number[]): boolean {
  return numbers.every((number, at) => at === 0 || number > numbers[at - 1]!);
}
