import { ContractError, FormatError } from '../../core/errors';
import type { Descriptor, Infer, TypeRef } from '../../core/model/types';
import { describeValue } from '../../core/values';
import { type ByteInput, toBytes } from '../../core/wire/input';
import { serializerOf } from '../serializer/serializer-option';
import { decodeJson } from './decode';
import type { EitherOptions } from './options';
import { jsonOf } from './text';

/**
 * Reads a value that is either JSON or MessagePack as the given type, and validates it. A string is JSON.
 * @throws MessagePackError if the input is neither, or is one digit, which is both: then give `format`.
 */
export function deserializeEither<R extends TypeRef = Descriptor>(
  input: string | ByteInput,
  type?: R,
  options?: EitherOptions,
): Infer<R> {
  const serializer = serializerOf(options);
  const format: unknown = options?.format ?? formatOf(input);
  if (format === 'msgpack') return serializer.deserialize(input as ByteInput, type);
  if (format !== 'json') {
    throw new ContractError(`the option format must be 'json' or 'msgpack', not ${describeValue(format)}`);
  }
  const { engine } = serializer;
  const value = decodeJson(serializer, jsonOf(input, engine.options.maxBytes), type);
  engine.accept(value, engine.roots.ofType(type));
  return value as Infer<R>;
}

/** Every byte that can start JSON, or its byte-order mark, is a whole MessagePack message: a small int. */
function formatOf(input: string | ByteInput): 'json' | 'msgpack' {
  if (typeof input === 'string') return 'json';
  const bytes = toBytes(input);
  const head = bytes[0]!;
  if (bytes.length > 1) return head < 0x80 || head >= 0xe0 ? 'json' : 'msgpack';
  if (!(head >= 0x30 && head <= 0x39)) return 'msgpack';
  const reason = `the input is ${head - 0x30} in JSON, and ${head} in MessagePack. Give the option format`;
  throw new FormatError(reason, { path: '$', offset: 0 });
}
