import type { CallOptions, ResolvedOptions, SerializerOptions } from '../../core/model/options';
import type { Accepted, Descriptor, Infer, TypeRef } from '../../core/model/types';
import { isObject } from '../../core/values';
import type { ByteInput } from '../../core/wire/input';
import { Engine } from '../engine/engine';
import type { PathInto, PathStep, ValueAt } from '../partial/path';
import { readAt } from '../partial/read-at';
import { type Decoder, PushDecoder } from '../streams/decoder';
import { writeEmbedded } from '../streams/embedded';
import type { ByteSource } from '../streams/input';
import { MessageReader } from '../streams/messages';
import type { ReadItemsOptions, StreamOptions, WriteItemsOptions } from '../streams/options';
import { readFirst, readMany, type ReadResult } from '../streams/read-buffer';
import { readItems } from '../streams/read-items';
import { readStream, type ValueStream } from '../streams/read-values';
import type { StreamSource } from '../streams/source';
import { writeItems } from '../streams/write-items';
import { writeInto, writeMany, writeStream } from '../streams/write-values';
import { cloneWith } from './clone';
import { resolveOptions } from './resolve-options';
import { stagesFor } from './stages';

/** Writes and reads with one set of options. It caches a formatter for each type, so make one and keep it. */
export class MessagePackSerializer {
  /** The options, with defaults filled in. */
  readonly options: ResolvedOptions;
  /** @internal */
  readonly engine: Engine;

  /** @throws ContractError for an option that does not exist or has a wrong value. */
  constructor(options: SerializerOptions = {}) {
    this.options = resolveOptions(options);
    this.engine = new Engine(this.options, stagesFor(this.options));
  }

  /** A new serializer with these options changed. */
  with(options: SerializerOptions): MessagePackSerializer {
    const codes = isObject(options.extensionCodes) && {
      extensionCodes: { ...this.options.extensionCodes, ...options.extensionCodes },
    };
    return new MessagePackSerializer({ ...this.options, ...options, ...codes });
  }

  /**
   * Writes an instance as its class, or plain data as it is.
   * @throws MessagePackError if the value would not come back equal.
   */
  serialize(value: unknown, type?: undefined, options?: CallOptions): Uint8Array<ArrayBuffer>;
  /**
   * Writes a value as the given type.
   * @throws MessagePackError if the value would not come back equal.
   */
  serialize<R extends TypeRef>(
    value: Accepted<Infer<R>>,
    type: R | undefined,
    options?: CallOptions,
  ): Uint8Array<ArrayBuffer>;
  serialize(value: unknown, type?: TypeRef, options?: CallOptions): Uint8Array<ArrayBuffer> {
    return this.engine.serialize(value, type, options);
  }

  /**
   * Reads one value as the given type and validates it, or with no type reads plain data.
   * @throws MessagePackError if the bytes are not exactly one valid value of the type.
   */
  deserialize<R extends TypeRef = Descriptor>(bytes: ByteInput, type?: R, options?: CallOptions): Infer<R> {
    return this.engine.deserialize(bytes, type, options) as Infer<R>;
  }

  /** Like `deserialize`, and runs async validation rules too. */
  deserializeAsync<R extends TypeRef = Descriptor>(
    bytes: ByteInput,
    type?: R,
    options?: CallOptions,
  ): Promise<Infer<R>> {
    return this.engine.deserializeAsync(bytes, type, options) as Promise<Infer<R>>;
  }

  /** Reads the first value in the bytes, whatever follows it. */
  deserializeFirst<R extends TypeRef = Descriptor>(
    bytes: ByteInput,
    type?: R,
    options?: CallOptions,
  ): ReadResult<Infer<R>> {
    return readFirst(bytes, new MessageReader<Infer<R>>(this.engine, type, options));
  }

  /**
   * Reads and validates the value at a path, such as `['lines', 2, 'price']`, and skips the rest.
   * Gives what `deserialize(bytes, type).lines[2]?.price` would.
   */
  deserializeAt<R extends TypeRef, const P extends readonly PathStep[]>(
    bytes: ByteInput,
    type: R,
    path: PathInto<Infer<R>, P>,
    options?: CallOptions,
  ): ValueAt<Infer<R>, P> {
    return readAt(this.engine, bytes, type, path as readonly PathStep[], options) as ValueAt<Infer<R>, P>;
  }

  /** Reads the values that follow one another in one buffer. */
  deserializeMany<R extends TypeRef = Descriptor>(
    bytes: ByteInput,
    type?: R,
    options?: CallOptions,
  ): Generator<Infer<R>, void> {
    return readMany(bytes, new MessageReader<Infer<R>>(this.engine, type, options));
  }

  /**
   * Reads the values that follow one another in a stream, each as soon as it is whole, and runs async
   * validation rules too. However the iteration ends, the source is cancelled or released.
   */
  deserializeStream<R extends TypeRef = Descriptor>(
    source: ByteSource,
    type?: R,
    options?: StreamOptions,
  ): ValueStream<Infer<R>> {
    return readStream(source, new MessageReader<Infer<R>>(this.engine, type, options), options?.signal);
  }

  /** Reads a stream that holds one value, and gives the items of an array in it one by one. */
  deserializeItems<R extends TypeRef = Descriptor>(
    source: ByteSource,
    elementType?: R,
    options?: ReadItemsOptions,
  ): AsyncIterableIterator<Infer<R>> {
    return readItems(this.engine, source, elementType, options);
  }

  /** Makes a decoder for chunks that are pushed to you, as by a socket's events. */
  createDecoder<R extends TypeRef = Descriptor>(type?: R, options?: CallOptions): Decoder<Infer<R>> {
    return new PushDecoder(new MessageReader<Infer<R>>(this.engine, type, options));
  }

  /**
   * Writes a value at the start of `target`, and returns the number of bytes that it took.
   * @throws LimitError if it does not fit. On any error the target is left as it was.
   */
  serializeInto<R extends TypeRef = Descriptor>(
    target: ByteInput,
    value: Accepted<Infer<R>>,
    type?: R,
    options?: CallOptions,
  ): number {
    return writeInto(this.engine, target, value, type, options);
  }

  /** Writes values one after another into one buffer. */
  serializeMany<R extends TypeRef = Descriptor>(
    values: Iterable<Accepted<Infer<R>>>,
    type?: R,
    options?: CallOptions,
  ): Uint8Array<ArrayBuffer> {
    return writeMany(this.engine, values, type, options);
  }

  /** Writes each value as one chunk. A value is pulled only when its chunk is asked for. */
  serializeStream<R extends TypeRef = Descriptor>(
    values: StreamSource<Accepted<Infer<R>>>,
    type?: R,
    options?: StreamOptions,
  ): AsyncIterableIterator<Uint8Array<ArrayBuffer>> {
    return writeStream(this.engine, values, type, options);
  }

  /** Writes one array, item by item. It is never compressed, since that takes the whole message. */
  serializeItems<R extends TypeRef = Descriptor>(
    items: StreamSource<Accepted<Infer<R>>>,
    elementType?: R,
    options?: WriteItemsOptions,
  ): AsyncIterableIterator<Uint8Array<ArrayBuffer>> {
    return writeItems(this.engine, items, elementType, options);
  }

  /** Writes bytes of unknown length as chunks to put between values. `ValueStream.embeddedBytes` reads them. */
  serializeEmbeddedBytes(
    source: ByteSource,
    options?: Pick<StreamOptions, 'signal'>,
  ): AsyncIterableIterator<Uint8Array<ArrayBuffer>> {
    return writeEmbedded(source, this.options, options?.signal);
  }

  /** Makes a deep copy by writing the value and reading it back. */
  clone<T>(value: T, type?: TypeRef, options?: CallOptions): T {
    return cloneWith(this.engine, value, type, options);
  }
}
