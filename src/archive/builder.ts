// Lays out frames, and keeps the counts and the index that they carry. It does no input or output.
import { viewOf } from '../../core/wire/input';
import { serialize } from '../index';
import type { Schema } from '../schema/schema';
import { encodeEnd, encodeIndex } from './bodies';
import { type Catalog, type IndexInFile, sizeUpTo } from './catalog';
import type { PackedBlock } from './codecs';
import { Directory } from './directory';
import {
  BLOCK,
  CLOSED,
  DIRECTORY,
  encodePreamble,
  END,
  type FrameHead,
  HEAD_SIZE,
  ID_SIZE,
  INDEX,
  METADATA,
  PENDING,
  SCHEMA,
  sealFrame,
  STORED,
} from './frame';

/** An index is written once this many blocks wait for one, and one this long is never merged into another. */
const FULL_INDEX = 4096;
/** The schemas are repeated before an index once they lie this many bytes back, plus a multiple of their own size. */
const [SCHEMA_REACH, SCHEMA_REACH_RATIO] = [4096, 4];

export class ArchiveBuilder {
  /** The number of records in the archive so far. */
  records = 0;

  private blocks = 0;
  private offset = 0;
  private previousEnd = 0;
  private output: Uint8Array<ArrayBuffer>[] = [];
  /** The number of each schema, by its JSON. */
  private readonly schemaNumbers = new Map<string, number>();
  private readonly schemas: { offset: number; readonly body: Uint8Array }[] = [];
  /** While the newest schema has only one copy, the number of blocks before it. */
  private loneSchemaAt: number | undefined;
  private directory = new Directory();
  /** The last indexes of the chain, which the next one may take over. */
  private readonly indexes: Omit<IndexInFile, 'firstBlock' | 'endRecord'>[] = [];
  private offsets: number[] = [];
  private firstRecords: number[] = [];

  private constructor(
    private readonly format: number,
    private readonly id: bigint,
  ) {}

  /** Starts a new archive. A schema must come next. */
  static create(metadata: Uint8Array, format: number, id = randomId()): ArchiveBuilder {
    const builder = new ArchiveBuilder(format, id);
    builder.emit(encodePreamble(format));
    builder.addFrame(METADATA, metadata);
    return builder;
  }

  /** Starts on what will follow an archive's end. */
  static async resume(catalog: Catalog): Promise<ArchiveBuilder> {
    const { frame } = catalog.ending;
    const builder = new ArchiveBuilder(catalog.format, frame.id);
    builder.records = frame.records;
    builder.blocks = frame.blocks;
    builder.previousEnd = frame.offset;
    builder.offset = sizeUpTo(catalog.ending);
    builder.directory = (await catalog.directory()) ?? builder.directory;
    for (const { schema, frame } of await catalog.schemas()) {
      builder.schemaNumbers.set(JSON.stringify(schema), builder.schemas.length);
      builder.schemas.push({ offset: frame.offset, body: frame.body });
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
      this.repeatLoneSchema();
      number = this.schemas.push({ offset: this.offset, body: serialize(schema) }) - 1;
      this.schemaNumbers.set(json, number);
      this.writeSchema(number);
      if (this.format > 1) this.loneSchemaAt = this.blocks;
    }
    return number;
  }

  addBlock({ codec, body, count, unpackedSize }: PackedBlock, schema: number): void {
    // With a block between the two copies, one stretch of damage is unlikely to reach both.
    if (this.loneSchemaAt !== this.blocks) this.repeatLoneSchema();
    this.directory.addCodec(codec);
    this.offsets.push(this.offset);
    this.firstRecords.push(this.records);
    this.addFrame(BLOCK, body, { codec, count, schema, unpackedSize });
    this.records += count;
    this.blocks++;
    if (this.offsets.length >= FULL_INDEX) this.addIndex();
  }

  finish(): void {
    let before = this.addIndex();
    if (this.format > 1) {
      before = this.offset;
      this.addFrame(DIRECTORY, this.directory.encode());
    }
    this.addFrame(END, encodeEnd({ before, previous: this.previousEnd }));
    this.emit(Uint8Array.of(this.format > 1 && this.previousEnd > 0 ? PENDING : CLOSED));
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
    if (this.format > 1) this.bringSchemasNear();
    const schemas = this.schemas.map(({ offset }) => offset);
    const index = { offset: this.offset, previous, schemas, offsets, firstRecords };
    const body = encodeIndex(index);
    this.addFrame(INDEX, body);
    this.directory.addIndex(index, index.offset, body.length);
    // An index is either full or the last, so nothing before it can be taken over any more.
    this.indexes.splice(0, Infinity, index);
    this.offsets = [];
    this.firstRecords = [];
    return index.offset;
  }

  /** One request then brings an index with its schemas, and a run of small appends seldom pays for them. */
  private bringSchemasNear(): void {
    const { schemas } = this;
    const size = schemas.reduce((sum, { body }) => sum + HEAD_SIZE + body.length, 0);
    if (this.offset - schemas[0]!.offset <= SCHEMA_REACH + SCHEMA_REACH_RATIO * size) return this.repeatLoneSchema();
    for (const number of schemas.keys()) this.writeSchema(number);
  }

  private repeatLoneSchema(): void {
    if (this.loneSchemaAt !== undefined) this.writeSchema(this.schemas.length - 1);
  }

  private writeSchema(number: number): void {
    const schema = this.schemas[number]!;
    schema.offset = this.offset;
    this.loneSchemaAt = undefined;
    this.addFrame(SCHEMA, schema.body, { schema: number });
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
