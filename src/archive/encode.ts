import { ContractError, LimitError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import type { CallOptions } from '../../core/model/options';
import type { Accepted, Infer, TypeRef } from '../../core/model/types';
import { isObject, isPlainObject, wrongValue } from '../../core/values';
import type { MessagePackWriter } from '../../core/wire/writer';
import { refuseUnchecked } from '../../formatters/unchecked';
import { type MessagePackSerializer, serialize, t } from '../index';
import { serializerOf } from '../serializer/serializer-option';
import { variantOf } from '../serializer/variants';
import { ArchiveBuilder } from './builder';
import { type CodecName, CODECS, isCodecOf, packerOf } from './codecs';
import { FORMAT_VERSION } from './frame';
import { checkArchiveOptions, requireOption, type WriteArchiveOptions } from './options';
import { PackingQueue } from './packing-queue';
import { MAX_BLOCK_SIZE } from './read-frame';
import { inRecord } from './record-error';
import { type Acceptance, WrittenSchema } from './written-schema';

/** The records of an archive of the type `R`, all at hand or as they come. */
export type Records<R> = Iterable<Accepted<Infer<R>>> | AsyncIterable<Accepted<Infer<R>>>;

const DEFAULT_BLOCK_SIZE = 64 * 1024;
const SHORT_RECORD = 48;
const IN_ARCHIVE: CallOptions = { purpose: 'archive' };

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
  const encoder = new RecordEncoder(type, options, FORMAT_VERSION);
  const header = serialize(metadata, t.record(t.any));
  if (header.length > MAX_BLOCK_SIZE) throw new LimitError('the metadata cannot pass 16 MiB. Store it as records');
  yield* encoder.encode(records, ArchiveBuilder.create(header, FORMAT_VERSION, id));
}

/** Blocks are compressed, so records are not. Defaults are written, since a later class may have others. */
function recordWriter(given: MessagePackSerializer): MessagePackSerializer {
  if (given.options.compression === 'none' && !given.options.omitDefaults) return given;
  return variantOf(given, { compression: 'none', omitDefaults: false });
}

/** An append keeps to the codecs that the readers of the archive's format know. */
function codecOf({ compression }: WriteArchiveOptions, format: number): CodecName {
  if (compression === undefined) return format === 1 ? 'lz4' : 'deflate';
  requireOption(CODECS.includes(compression), 'compression', "'deflate', 'zstd', 'lz4' or 'none'", compression);
  if (isCodecOf(format, CODECS.indexOf(compression))) return compression;
  const cure = 'Leave out the option compression, or call upgradeArchive first';
  throw new ContractError(`this archive has format ${format}, which has no ${compression}. ${cure}`);
}

/** @internal Gathers records into blocks. */
export class RecordEncoder {
  private readonly serializer: MessagePackSerializer;
  /** Reads each record back, if records are to be validated. */
  private readonly checker: MessagePackSerializer | undefined;
  private readonly schema: WrittenSchema;
  private readonly queue: PackingQueue;
  private readonly block: Uint8Array;
  private size = 0;
  private count = 0;
  private record = 0;

  constructor(
    private readonly type: TypeRef,
    options: WriteArchiveOptions,
    format: number,
    acceptance?: Acceptance,
  ) {
    checkArchiveOptions(options);
    const { blockSize = DEFAULT_BLOCK_SIZE, validate = false } = options;
    const isSize = Number.isInteger(blockSize) && blockSize >= 1 && blockSize <= MAX_BLOCK_SIZE;
    requireOption(isSize, 'blockSize', `an integer from 1 to ${MAX_BLOCK_SIZE}`, blockSize);
    requireOption(typeof validate === 'boolean', 'validate', 'true or false', validate);
    const given = serializerOf(options);
    this.queue = new PackingQueue(packerOf(codecOf(options, format)));
    this.serializer = recordWriter(given);
    if (validate) this.checker = given.options.validate === false ? given.with({ validate: true }) : given;
    refuseUnchecked(this.serializer.engine.roots.ofType(type), this.serializer.engine.linker, 'an archive');
    this.schema = new WrittenSchema(type, this.serializer, acceptance);
    this.block = new Uint8Array(blockSize);
  }

  /** Gives all that follows what the builder has already, up to and including the end marker. */
  async *encode(records: Records<TypeRef>, builder: ArchiveBuilder): AsyncGenerator<Uint8Array<ArrayBuffer>> {
    if (!isObject(records) || !(Symbol.asyncIterator in records || Symbol.iterator in records)) {
      throw wrongValue('an iterable of records', records);
    }
    const { queue } = this;
    const { schema } = this;
    async function* packed(isLast: boolean): AsyncGenerator<Uint8Array<ArrayBuffer>> {
      while (isLast ? !queue.isEmpty : queue.isDue) {
        builder.addBlock(await queue.shift(), schema.numberIn(builder));
        yield* builder.take();
      }
    }
    this.record = builder.records;
    yield* builder.take();
    // `for await` would serve for both, at the cost of a promise for each record.
    if (Symbol.asyncIterator in records) {
      for await (const record of records) {
        const verdict = this.add(record);
        if (verdict) await verdict;
        if (queue.isDue) yield* packed(false);
      }
    } else {
      for (const record of records) {
        const verdict = this.add(record);
        if (verdict) await verdict;
        if (queue.isDue) yield* packed(false);
      }
    }
    this.flush();
    yield* packed(true);
    schema.numberIn(builder);
    builder.finish();
    yield* builder.take();
  }

  /** Gives a promise only if an async rule applies to the record. */
  private add(record: unknown): Promise<void> | undefined {
    const number = this.record++;
    try {
      const bytes = this.serializer.engine.encode(record, this.type, IN_ARCHIVE, this.take);
      return bytes && this.check(bytes, number);
    } catch (error) {
      throw inRecord(error, number);
    }
  }

  /** The rules run on what a reader will get, which may differ from what was given, as for a plain object. */
  private check(bytes: Uint8Array, number: number): Promise<void> | undefined {
    const { engine } = this.checker!;
    const root = engine.roots.ofType(this.type);
    return engine.acceptAsync(engine.decode(bytes, 0, root, IN_ARCHIVE), root)?.catch((error: unknown) => {
      throw inRecord(error, number);
    });
  }

  /** Adds the record that has been written, and gives a copy of it if it is to be checked. */
  private readonly take = ({ bytes, start, length }: MessagePackWriter): Uint8Array | undefined => {
    const { block } = this;
    // What could not be read back is not written.
    if (length > this.serializer.options.maxBytes) throw tooLarge(this.serializer.options.maxBytes);
    if (this.size + length > block.length) this.flush();
    if (length > block.length) {
      this.schema.cover(bytes.subarray(start, start + length));
      this.queue.push(copyOf(bytes, start, length), 1);
    } else {
      // A loop copies a short record sooner than a view of it can be made.
      if (length <= SHORT_RECORD) for (let i = 0, at = this.size; i < length; i++) block[at + i] = bytes[start + i]!;
      else block.set(bytes.subarray(start, start + length), this.size);
      this.size += length;
      this.count++;
    }
    return this.checker && copyOf(bytes, start, length);
  };

  private flush(): void {
    this.schema.cover(this.block.subarray(0, this.size));
    if (this.count > 0) this.queue.push(this.block.slice(0, this.size), this.count);
    this.size = this.count = 0;
  }
}

/** The writer's bytes may be a Buffer, whose `slice` does not copy. */
function copyOf(bytes: Uint8Array, start: number, length: number): Uint8Array {
  return new Uint8Array(bytes.subarray(start, start + length));
}
