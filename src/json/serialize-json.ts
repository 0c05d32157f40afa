import { located } from '../../core/error-path';
import { tooLarge } from '../../core/limits';
import type { Accepted, Infer, TypeRef } from '../../core/model/types';
import { refuseUnchecked } from '../../formatters/unchecked';
import { serializerOf } from '../serializer/serializer-option';
import { variantOf } from '../serializer/variants';
import { Encoder } from './encode';
import { namesOf } from './names';
import type { JsonOptions } from './options';

/**
 * Writes a value as JSON: the text of `toJson(serialize(value))`. With no type, a class with int keys is an array.
 * @throws MessagePackError if `serialize` or `toJson` would.
 */
export function serializeJson(value: unknown, type?: undefined, options?: JsonOptions): string;
/**
 * Writes a value as JSON, with 64-bit integers exact: the text of `toJson(serialize(value, type), type)`.
 * @throws MessagePackError if `serialize` or `toJson` would.
 */
export function serializeJson<R extends TypeRef>(
  value: Accepted<Infer<R>>,
  type: R | undefined,
  options?: JsonOptions,
): string;
export function serializeJson(value: unknown, type?: TypeRef, options?: JsonOptions): string {
  const given = serializerOf(options);
  const serializer = given.options.compression === 'none' ? given : variantOf(given, { compression: 'none' });
  const { engine } = serializer;
  const root = engine.roots.ofType(type);
  refuseUnchecked(root, engine.linker, 'JSON');
  const text = Encoder.of(engine).encode(value, type, undefined, 'text', type && namesOf(root.type, serializer));
  if (text.length > engine.options.maxBytes) throw located(tooLarge(engine.options.maxBytes), root.name);
  return text;
}
