import type { CallOptions, ResolvedOptions, SerializerOptions } from '../core/model/options';
import type { Accepted, Descriptor, Infer, TypeRef } from '../core/model/types';
import { type ByteInput, toBytes } from '../core/wire/input';
import { shapeOf, type WireShape } from '../formatters/traits';
import { cloneWith } from './clone';
import { Engine } from './engine';
import { resolveOptions } from './resolve-options';
import { stagesFor } from './stages';

/** A value, and the number of bytes that it took. */
export interface ReadResult<V> {
  readonly value: V;
  readonly bytesRead: number;
}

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
    return new MessagePackSerializer({ ...this.options, ...options });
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
    const root = this.engine.roots.ofType(type);
    const value = this.engine.decode(toBytes(bytes), 0, root, options) as Infer<R>;
    const bytesRead = this.engine.decodedEnd;
    this.engine.accept(value, root);
    return { value, bytesRead };
  }

  /** Reads the values that follow one another in one buffer. */
  *deserializeMany<R extends TypeRef = Descriptor>(
    input: ByteInput,
    type?: R,
    options?: CallOptions,
  ): Generator<Infer<R>, void> {
    const root = this.engine.roots.ofType(type);
    const bytes = toBytes(input);
    for (let at = 0; at < bytes.length;) {
      const value = this.engine.decode(bytes, at, root, options) as Infer<R>;
      at = this.engine.decodedEnd;
      this.engine.accept(value, root);
      yield value;
    }
  }

  /** Makes a deep copy by writing the value and reading it back. */
  clone<T>(value: T, type?: TypeRef, options?: CallOptions): T {
    return cloneWith(this.engine, value, type, options);
  }

  /** @internal How this serializer lays out a type. */
  wireShape(type: TypeRef): WireShape {
    return shapeOf(this.engine.formatters.getFormatter(type));
  }
}
