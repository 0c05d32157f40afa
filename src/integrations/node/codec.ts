import crc from 'crc-32';
import { located } from '../../../core/error-path';
import { ContractError, FormatError } from '../../../core/errors';
import { tooLarge } from '../../../core/limits';
import type { Accepted, Descriptor, Infer, TypeRef } from '../../../core/model/types';
import { describeValue, isBytes } from '../../../core/values';
import type { ByteInput } from '../../../core/wire/input';
import type { MessagePackSerializer } from '../../serializer/serializer';
import { serializerOf } from '../../serializer/serializer-option';

/** Turns the values of one type into what a cache or a queue stores, and back. Its functions work unbound. */
export interface Codec<V> {
  /**
   * Gives the bytes of `serialize` as a Buffer, which is the only binary type that most clients know.
   * @throws MessagePackError if the value would not come back equal.
   */
  readonly encode: (value: Accepted<V>) => Buffer;
  /**
   * Reads and validates a value.
   * @throws MessagePackError if the bytes are not exactly one valid value of the type.
   */
  readonly decode: (bytes: ByteInput) => V;
  /** Like `encode`, for a store that takes only strings. The text is base64, a dot, and a checksum. */
  readonly encodeText: (value: Accepted<V>) => string;
  /**
   * Like `decode`, for what `encodeText` gave.
   * @throws FormatError if the text has been cut or changed.
   */
  readonly decodeText: (text: string) => V;
}

const CHECKSUM_DIGITS = 8;

/** Makes a codec for the type, or with no type for plain data. */
export function createCodec<R extends TypeRef = Descriptor>(
  type?: R,
  options?: { readonly serializer?: MessagePackSerializer | undefined },
): Codec<Infer<R>> {
  const serializer = serializerOf(options);
  const encode = (value: Accepted<Infer<R>>): Buffer => {
    const bytes = serializer.serialize(value, type);
    return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  };
  return {
    encode,
    decode(bytes) {
      if (typeof bytes === 'string' || bytes == null) throw wrongInput('decode', 'bytes', bytes);
      return serializer.deserialize(bytes, type);
    },
    encodeText: (value) => textOf(encode(value)),
    decodeText(text) {
      if (typeof text !== 'string') throw wrongInput('decodeText', 'a string', text);
      return serializer.deserialize(bytesOf(text, serializer.options.maxBytes), type);
    },
  };
}

function textOf(bytes: Buffer): string {
  return `${bytes.toString('base64')}.${(crc.buf(bytes) >>> 0).toString(16).padStart(CHECKSUM_DIGITS, '0')}`;
}

function bytesOf(text: string, maxBytes: number): Buffer {
  const base64 = text.slice(0, -CHECKSUM_DIGITS - 1);
  if (Buffer.byteLength(base64, 'base64') > maxBytes) throw located(tooLarge(maxBytes), '$');
  const bytes = Buffer.from(base64, 'base64');
  // Node skips what is not base64, so only writing the text again shows that all of it was read.
  if (textOf(bytes) === text) return bytes;
  throw new FormatError('the text is damaged, or did not come from encodeText', { path: '$' });
}

function wrongInput(call: string, expected: string, found: unknown): ContractError {
  let cure = 'Check first that the store had the key';
  if (typeof found === 'string') cure = "Ask the store for a Buffer, as with ioredis's getBuffer, or use decodeText";
  else if (isBytes(found)) cure = 'Use decode for what encode gave, or ask the store for a string';
  else if (found != null) cure = 'Store what the codec gives, and pass that back unchanged';
  return new ContractError(`${call} takes ${expected}, not ${describeValue(found)}. ${cure}`);
}
