import type { MessagePackReader } from '../wire/reader';
import type { MessagePackWriter } from '../wire/writer';
import type { CallOptions, ResolvedOptions } from './options';
import type { Accepted, Infer, Type, TypeRef } from './types';

/** Writes and reads the values of one type. Each method handles exactly one MessagePack value. */
export interface Formatter<V = unknown> {
  serialize(writer: MessagePackWriter, value: V, context: FormatterContext): void;
  deserialize(reader: MessagePackReader, context: FormatterContext): V;
  /**
   * Lifts that rule, for a foreign format that is not well-formed. Nothing can then skip its bytes, so streams,
   * archives, JSON and `sortKeys` refuse it.
   */
  readonly unchecked?: boolean;
}

/** Picks formatters for types. A serializer asks once for each type, and keeps the answer. */
export interface Resolver {
  /** Returns undefined to leave the type to the next resolver. */
  getFormatter(type: Type, context: ResolverContext): Formatter | undefined;
}

/** What a resolver can ask of its serializer. */
export interface ResolverContext {
  /** The serializer's options, with defaults filled in. */
  readonly options: ResolvedOptions;
  /** Resolves a type from the head of the chain. */
  getFormatter<R extends TypeRef>(type: R): Formatter<Infer<R>>;
}

/** What a formatter can ask of the call that it is part of. Do not keep it past the call. */
export interface FormatterContext extends ResolverContext {
  /** Lives for one call, and starts as the `state` given to that call. */
  readonly state: Map<unknown, unknown>;
  /** @internal True while a formatter that is not ours is running. */
  isInsideGuard: boolean;
  /** @internal What the call is for, if that changes what it checks. */
  purpose: CallOptions['purpose'];
  /** @internal The one instance of `Store` that lives as long as the current message. */
  perMessage<T>(Store: new () => T): T;
  /** Writes a nested value by its own class. */
  serialize(writer: MessagePackWriter, value: unknown): void;
  /** Writes a nested value as the given type. */
  serialize<R extends TypeRef>(writer: MessagePackWriter, value: Accepted<Infer<R>>, type: R): void;
  /** Reads a nested value as plain data. */
  deserialize(reader: MessagePackReader): unknown;
  /** Reads a nested value as the given type. */
  deserialize<R extends TypeRef>(reader: MessagePackReader, type: R): Infer<R>;
}
