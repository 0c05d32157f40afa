import { LimitError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import type { Accepted, Infer, TypeRef } from '../../core/model/types';
import { isObject, isPlainObject, wrongValue } from '../../core/values';
import type { MessagePackWriter } from '../../core/wire/writer';
import { refuseUnchecked } from '../../formatters/unchecked';
import { type MessagePackSerializer, serialize, t } from '../index';
import { byName } from '../schema/check';
import { describeTypes } from '../schema/describe';
import type { Schema } from '../schema/schema';
import { serializerOf } from '../serializer/serializer-option';
import { variantOf } from '../serializer/variants';
import { ArchiveBuilder } from './builder';
import { requireOption, type WriteArchiveOptions } from './options';
import { MAX_BLOCK_SIZE } from './read-frame';
import { inRecord } from './record-error';

/** The records of an archive of the type `R`, all at hand or as they come. */
export type Records<R> = Iterable<Accepted<Infer<R>>> | AsyncIterable<Accepted<Infer<R>>>;

const DEFAULT_BLOCK_SIZE = 64 * 1024;
const SHORT_RECORD = 48;

/**
 * Turns records into the bytes of an archive, a chunk at a time, taking records only as chunks are asked for.
 * If it throws, the chunks so far have no end marker, so no reader takes them for a whole archive.
 */
export async function* encodeArchive<R extends TypeRef>(
  type: R,
  records: Records<R>,
  options: WriteArchiveOptions = {},
): AsyncIterableIterator<Uint8Array<ArrayBuffer>> {
  const { metadata = {}, id } = options;
  requireOption(isPlainObject(metadata), 'metadata', 'a plain object', metadata);
  requireOption(id === undefined || (typeof id === 'bigint' && BigInt.asUintN(64, id) === id), 'id', 'a uint64', id);
  const encoder = new RecordEncoder(type, options);
  const header = serialize(metadata, t.record(t.any));
  if (header.length > MAX_BLOCK_SIZE) throw new LimitError('the metadata cannot pass 16 MiB. Store it as records');
  yield* encoder.encode(records, ArchiveBuilder.create(header, id));
}

/** Blocks are compressed, so records are not. Defaults are written, since a later class may have others. */
function recordWriter(given: MessagePackSerializer): MessagePackSerializer {
  if (given.options.compression === 'none' && !given.options.omitDefaults) return given;
  return variantOf(given, { compression: 'none', omitDefaults: false });
}

/** @internal Gathers records into blocks. */
export class RecordEncoder {
  private readonly serializer: MessagePackSerializer;
  private readonly schema: Schema;
  private readonly compress: boolean;
  private readonly block: Uint8Array;
  private size = 0;
  private count = 0;

  constructor(
    private readonly type: TypeRef,
    options: WriteArchiveOptions,
  ) {
    const { compression = 'lz4', blockSize = DEFAULT_BLOCK_SIZE } = options;
    const isSize = Number.isInteger(blockSize) && blockSize >= 1 && blockSize <= MAX_BLOCK_SIZE;
    requireOption(isSize, 'blockSize', `an integer from 1 to ${MAX_BLOCK_SIZE}`, blockSize);
    requireOption(compression === 'lz4' || compression === 'none', 'compression', "'lz4' or 'none'", compression);
    this.serializer = recordWriter(serializerOf(options));
    refuseUnchecked(this.serializer.engine.roots.ofType(type), this.serializer.engine.linker, 'an archive');
    this.schema = describeTypes(byName([type]), this.serializer, { withHistory: false });
    this.compress = compression === 'lz4';
    this.block = new Uint8Array(blockSize);
  }

  /** Gives all that follows what the builder has already, up to and including the end marker. */
  async *encode(records: Records<TypeRef>, builder: ArchiveBuilder): AsyncGenerator<Uint8Array<ArrayBuffer>> {
    if (!isObject(records) || !(Symbol.asyncIterator in records || Symbol.iterator in records)) {
      throw wrongValue('an iterable of records', records);
    }
    const schema = builder.addSchema(this.schema);
    yield* builder.take();
    // `for await` would serve for both, at the cost of a promise for each record.
    if (Symbol.asyncIterator in records) {
      for await (const record of records) if (this.add(record, builder, schema)) yield* builder.take();
    } else {
      for (const record of records) if (this.add(record, builder, schema)) yield* builder.take();
    }
    this.flush(builder, schema);
    builder.finish();
    yield* builder.take();
  }

  /** Returns true if the builder has a new block. */
  private add(record: unknown, builder: ArchiveBuilder, schema: number): boolean {
    try {
      return this.serializer.engine.encode(record, this.type, { purpose: 'archive' }, (writer) =>
        this.take(writer, builder, schema),
      );
    } catch (error) {
      throw inRecord(error, builder.records + this.count);
    }
  }

  private take(writer: MessagePackWriter, builder: ArchiveBuilder, schema: number): boolean {
    const { block } = this;
    const { bytes, start, length } = writer;
    // What could not be read back is not written.
    if (length > this.serializer.options.maxBytes) throw tooLarge(this.serializer.options.maxBytes);
    const isFull = this.size + length > block.length;
    if (isFull) this.flush(builder, schema);
    if (length > block.length) {
      builder.addBlock(bytes.subarray(start, start + length), 1, schema, this.compress);
      return true;
    }
    // A loop copies a short record sooner than a view of it can be made.
    if (length <= SHORT_RECORD) for (let i = 0, at = this.size; i < length; i++) block[at + i] = bytes[start + i]!;
    else block.set(bytes.subarray(start, start + length), this.size);
    this.size += length;
    this.count++;
    return isFull;
  }

  private flush(builder: ArchiveBuilder, schema: number): void {
    if (this.count > 0) builder.addBlock(this.block.subarray(0, this.size), this.count, schema, this.compress);
    this.size = this.count = 0;
  }
}
