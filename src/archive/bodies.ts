// What each kind of frame holds. A checksum proves only that a body is as it was written, so all of it is checked.
import { FormatError, MessagePackError } from '../../core/errors';
import { isPlainObject } from '../../core/values';
import { decompressBlock, MAX_LZ4_RATIO } from '../../core/wire/lz4-decompress';
import { MessagePackReader } from '../../core/wire/reader';
import { MessagePackWriter } from '../../core/wire/writer';
import { deserialize, serialize } from '../index';
import { isCount, parseSchema } from '../schema/parse';
import type { Schema } from '../schema/schema';
import { BLOCK, type Frame, HEAD_SIZE, LZ4, STORED } from './frame';
import { damaged } from './read-frame';

/** The blocks that one index frame lists: those just before it. */
export interface Index {
  /** The offset of the index that lists the blocks before these, or 0. */
  readonly previous: number;
  /** The offset of every schema so far. */
  readonly schemas: readonly number[];
  readonly offsets: readonly number[];
  readonly firstRecords: readonly number[];
}

export interface End {
  /** The offset of the last index. */
  readonly index: number;
  /** The offset of the end frame before this one, or 0. */
  readonly previous: number;
}

/** An end frame has a fixed size, so that it can be found from the end of the file. Its state byte follows. */
export const END_SIZE = HEAD_SIZE + 19;

export function encodeIndex({ previous, schemas, offsets, firstRecords }: Index): Uint8Array {
  return serialize([previous, schemas, offsets, firstRecords]);
}

export function decodeIndex(frame: Frame): Index {
  return decoding(frame, (body) => {
    const reader = new MessagePackReader(body);
    const count = (): number => required(reader.readInteger(), isCount);
    const list = (): number[] => Array.from({ length: reader.readArrayHeader() }, count);
    required(reader.readArrayHeader(), (length) => length === 4);
    return required(
      { previous: count(), schemas: list(), offsets: list(), firstRecords: list() },
      ({ offsets, firstRecords }) => offsets.length === firstRecords.length && reader.remaining === 0,
    );
  });
}

export function encodeEnd({ index, previous }: End): Uint8Array {
  const writer = new MessagePackWriter();
  writer.writeArrayHeader(2);
  writer.writeFixedInteger(index, 'uint64');
  writer.writeFixedInteger(previous, 'uint64');
  return writer.toBytes();
}

export function decodeEnd(frame: Frame): End {
  return decoding(frame, (body) => {
    const reader = new MessagePackReader(body);
    const earlier = (): number => required(reader.readInteger(), (offset) => offset >= 0 && offset < frame.offset);
    required(reader.readArrayHeader(), (length) => length === 2 && HEAD_SIZE + body.length === END_SIZE);
    return { index: earlier(), previous: earlier() };
  });
}

export function decodeMetadata(frame: Frame): Record<string, unknown> {
  return decoding(frame, readMap);
}

export function decodeSchema(frame: Frame): Schema {
  return decoding(frame, (body) =>
    required(parseSchema(readMap(body)), ({ roots }) => Object.keys(roots).length === 1),
  );
}

/** The bytes of a block's records. */
export function unpackBlock(frame: Frame): Uint8Array {
  return decoding(frame, (body) => body);
}

/** `deserialize` would also unpack an LZ4 envelope, which has no place here. */
function readMap(body: Uint8Array): Record<string, unknown> {
  required(new MessagePackReader(body).peekType(), (type) => type === 'map');
  return required(deserialize(body), isPlainObject) as Record<string, unknown>;
}

function decoding<T>(frame: Frame, decode: (body: Uint8Array) => T): T {
  try {
    return decode(unpack(frame));
  } catch (error) {
    if (!(error instanceof MessagePackError)) throw error;
    throw damaged(frame, `is malformed: ${error.reason}`, frame.offset, error);
  }
}

function unpack({ kind, codec, body, unpackedSize }: Frame): Uint8Array {
  if (codec === STORED) return required(body, () => unpackedSize === body.length);
  if (codec !== LZ4 || kind !== BLOCK) throw new FormatError(`it cannot have compression ${codec}`);
  const unpacked = new Uint8Array(required(unpackedSize, (size) => size <= body.length * MAX_LZ4_RATIO));
  decompressBlock(body, unpacked);
  return unpacked;
}

function required<T>(value: T, isValid: (value: T) => boolean): T {
  if (!isValid(value)) throw new FormatError('its contents do not fit the format');
  return value;
}
