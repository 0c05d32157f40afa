// Lays out frames, and keeps the counts and the index that they carry. It does no input or output.
import { viewOf } from '../../core/wire/input';
import { compressBlock, compressBound } from '../../core/wire/lz4-compress';
import { serialize } from '../index';
import type { Schema } from '../schema/schema';
import { encodeEnd, encodeIndex } from './bodies';
import type { Catalog, IndexInFile } from './catalog';
import {
  BLOCK,
  CLOSED,
  encodePreamble,
  END,
  type FrameHead,
  HEAD_SIZE,
  ID_SIZE,
  INDEX,
  LZ4,
  METADATA,
  SCHEMA,
  sealFrame,
  STORED,
} from './frame';

/** An index is written once this many blocks wait for one, and one this long is never merged into another. */
const FULL_INDEX = 4096;

export class ArchiveBuilder {
  /** The number of records in the archive so far. */
  records = 0;

  private blocks = 0;
  private offset = 0;
  private previousEnd = 0;
  private output: Uint8Array<ArrayBuffer>[] = [];
  private packed = new Uint8Array(0);
  /** The number of each schema, by its JSON. */
  private readonly schemaNumbers = new Map<string, number>();
  private readonly schemaOffsets: number[] = [];
  /** The last indexes of the chain, which the next one may take over. */
  private readonly indexes: Omit<IndexInFile, 'firstBlock'>[] = [];
  private offsets: number[] = [];
  private firstRecords: number[] = [];

  private constructor(private readonly id: bigint) {}

  /** Starts a new archive. A schema must come next. */
  static create(metadata: Uint8Array, id = randomId()): ArchiveBuilder {
    const builder = new ArchiveBuilder(id);
    builder.emit(encodePreamble());
    builder.addFrame(METADATA, metadata);
    return builder;
  }

  /** Starts on what will follow an archive's end, at `offset`. */
  static async resume(catalog: Catalog, offset: number): Promise<ArchiveBuilder> {
    const { frame } = catalog.ending;
    const builder = new ArchiveBuilder(frame.id);
    builder.records = frame.records;
    builder.blocks = frame.blocks;
    builder.previousEnd = frame.offset;
    builder.offset = offset;
    for (const { schema, offset } of await catalog.schemas()) {
      builder.schemaNumbers.set(JSON.stringify(schema), builder.schemaOffsets.push(offset) - 1);
    }
    for await (const index of catalog.indexes()) {
      builder.indexes.push(index);
      if (index.offsets.length >= FULL_INDEX) break;
    }
    builder.indexes.reverse();
    return builder;
  }

  /** Records the schema unless the archive has it, and returns its number. */
  addSchema(schema: Schema): number {
    const json = JSON.stringify(schema);
    let number = this.schemaNumbers.get(json);
    if (number === undefined) {
      number = this.schemaOffsets.push(this.offset) - 1;
      this.schemaNumbers.set(json, number);
      this.addFrame(SCHEMA, serialize(schema), { schema: number });
    }
    return number;
  }

  /** Adds `count` records, which are copied. They are stored as they are if packing would not shrink them. */
  addBlock(records: Uint8Array, count: number, schema: number, compress: boolean): void {
    const packed = compress ? this.pack(records) : records;
    const codec = packed.length < records.length ? LZ4 : STORED;
    this.offsets.push(this.offset);
    this.firstRecords.push(this.records);
    this.addFrame(BLOCK, codec === LZ4 ? packed : records, { codec, count, schema, unpackedSize: records.length });
    this.records += count;
    this.blocks++;
    if (this.offsets.length >= FULL_INDEX) this.addIndex();
  }

  finish(): void {
    this.addFrame(END, encodeEnd({ index: this.addIndex(), previous: this.previousEnd }));
    this.emit(Uint8Array.of(CLOSED));
  }

  /** The bytes that are ready since the last call. */
  take(): Uint8Array<ArrayBuffer>[] {
    const { output } = this;
    this.output = [];
    return output;
  }

  /**
   * Takes over each earlier index that is at most twice as long. After many small appends, the chain that a
   * reader follows is still short, and no block has been listed more than a few times.
   */
  private addIndex(): number {
    let { offsets, firstRecords } = this;
    let previous = this.indexes.at(-1)?.offset ?? 0;
    for (let last = this.indexes.at(-1); last; last = this.indexes.at(-1)) {
      if (last.offsets.length >= FULL_INDEX || last.offsets.length > offsets.length * 2) break;
      offsets = last.offsets.concat(offsets);
      firstRecords = last.firstRecords.concat(firstRecords);
      previous = last.previous;
      this.indexes.pop();
    }
    const index = { offset: this.offset, previous, schemas: this.schemaOffsets, offsets, firstRecords };
    this.addFrame(INDEX, encodeIndex(index));
    // An index is either full or the last, so nothing before it can be taken over any more.
    this.indexes.splice(0, Infinity, index);
    this.offsets = [];
    this.firstRecords = [];
    return index.offset;
  }

  private pack(records: Uint8Array): Uint8Array {
    const bound = compressBound(records.length);
    if (this.packed.length < bound) this.packed = new Uint8Array(bound);
    return this.packed.subarray(0, compressBlock(records, this.packed, 0));
  }

  private addFrame(kind: number, body: Uint8Array, fields?: Partial<FrameHead>): void {
    const { id, offset, records, blocks } = this;
    const frame = new Uint8Array(HEAD_SIZE + body.length);
    frame.set(body, HEAD_SIZE);
    const defaults = { codec: STORED, count: 0, schema: 0, unpackedSize: body.length };
    sealFrame(frame, { id, kind, offset, records, blocks, ...defaults, ...fields });
    this.emit(frame);
  }

  private emit(bytes: Uint8Array<ArrayBuffer>): void {
    this.output.push(bytes);
    this.offset += bytes.length;
  }
}

function randomId(): bigint {
  return viewOf(crypto.getRandomValues(new Uint8Array(ID_SIZE))).getBigUint64(0);
}
