// The serializer with default options, as functions. They stand on the bare engine, which keeps small bundles small.
import type { Accepted, Descriptor, Infer, TypeRef } from '../../core/model/types';
import type { ByteInput } from '../../core/wire/input';
import { Engine } from '../engine/engine';
import { basicStages } from './basic-stages';
import { cloneWith } from './clone';
import { DEFAULT_OPTIONS } from './default-options';

let shared: Engine | undefined;

function defaultEngine(): Engine {
  return (shared ??= new Engine(DEFAULT_OPTIONS, basicStages(DEFAULT_OPTIONS)));
}

/**
 * Writes an instance as its class, or plain data as it is.
 * @throws MessagePackError if the value would not come back equal.
 */
export function serialize(value: unknown): Uint8Array<ArrayBuffer>;
/**
 * Writes a value as the given type.
 * @throws MessagePackError if the value would not come back equal.
 */
export function serialize<R extends TypeRef>(value: Accepted<Infer<R>>, type: R | undefined): Uint8Array<ArrayBuffer>;
export function serialize(value: unknown, type?: TypeRef): Uint8Array<ArrayBuffer> {
  return defaultEngine().serialize(value, type);
}

/**
 * Reads one value as the given type and validates it, or with no type reads plain data.
 * @throws MessagePackError if the bytes are not exactly one valid value of the type.
 */
export function deserialize<R extends TypeRef = Descriptor>(bytes: ByteInput, type?: R): Infer<R> {
  return defaultEngine().deserialize(bytes, type) as Infer<R>;
}

/** Like {@link deserialize}, and runs async validation rules too. */
export function deserializeAsync<R extends TypeRef = Descriptor>(bytes: ByteInput, type?: R): Promise<Infer<R>> {
  return defaultEngine().deserializeAsync(bytes, type) as Promise<Infer<R>>;
}

/** Makes a deep copy by writing the value and reading it back. */
export function clone<T>(value: T, type?: TypeRef): T {
  return cloneWith(defaultEngine(), value, type);
}
