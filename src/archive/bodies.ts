// What each kind of frame holds. A checksum proves only that a body is as it was written, so all of it is checked.
import { FormatError, MessagePackError } from '../../core/errors';
import { isPlainObject } from '../../core/values';
import { MessagePackReader } from '../../core/wire/reader';
import { MessagePackWriter } from '../../core/wire/writer';
import { deserialize, serialize } from '../index';
import { isCount, parseSchema } from '../schema/parse';
import type { Schema } from '../schema/schema';
import { unpack } from './codecs';
import { type Frame, HEAD_SIZE, STORED } from './frame';
import { damaged } from './read-frame';

/** The blocks that one index frame lists: those just before it. */
export interface Index {
  /** The offset of the index that lists the blocks before these, or 0. */
  readonly previous: number;
  /** The offset of the latest copy of every schema so far. */
  readonly schemas: readonly number[];
  readonly offsets: readonly number[];
  readonly firstRecords: readonly number[];
}

export interface End {
  /** The offset of the frame just before: the last index in format 1, and the directory in format 2. */
  readonly before: number;
  /** The offset of the end frame before this one, or 0. */
  readonly previous: number;
}

/** An end frame has a fixed size, so that it can be found from the end of the file. Its state byte follows. */
export const END_SIZE = HEAD_SIZE + 19;

export function encodeIndex({ previous, schemas, offsets, firstRecords }: Index): Uint8Array {
  return serialize([previous, schemas, offsets, firstRecords]);
}

export function decodeIndex(frame: Frame): Index {
  return decoding(frame, (reader) => {
    const list = (): number[] => readCounts(reader);
    required(reader.readArrayHeader(), (length) => length === 4);
    return required(
      { previous: readCount(reader), schemas: list(), offsets: list(), firstRecords: list() },
      ({ offsets, firstRecords }) => offsets.length === firstRecords.length && reader.remaining === 0,
    );
  });
}

export function encodeEnd({ before, previous }: End): Uint8Array {
  const writer = new MessagePackWriter();
  writer.writeArrayHeader(2);
  writer.writeFixedInteger(before, 'uint64');
  writer.writeFixedInteger(previous, 'uint64');
  return writer.toBytes();
}

export function decodeEnd(frame: Frame): End {
  return decoding(frame, (reader) => {
    const earlier = (): number => required(reader.readInteger(), (offset) => offset >= 0 && offset < frame.offset);
    required(reader.readArrayHeader(), (length) => length === 2 && HEAD_SIZE + frame.bodySize === END_SIZE);
    return { before: earlier(), previous: earlier() };
  });
}

export function decodeMetadata(frame: Frame): Record<string, unknown> {
  return decoding(frame, () => readMap(frame.body));
}

export function decodeSchema(frame: Frame): Schema {
  return decoding(frame, () =>
    required(parseSchema(readMap(frame.body)), ({ roots }) => Object.keys(roots).length === 1),
  );
}

/** The bytes of a block's records. */
export function unpackBlock(frame: Frame, format: number): Promise<Uint8Array> {
  return unpack(frame, format).catch((error: unknown) => {
    throw error instanceof FormatError ? malformed(frame, error) : error;
  });
}

/** `deserialize` would also unpack an LZ4 envelope, which has no place here. */
function readMap(body: Uint8Array): Record<string, unknown> {
  required(new MessagePackReader(body).peekType(), (type) => type === 'map');
  return required(deserialize(body), isPlainObject) as Record<string, unknown>;
}

/** Reads the body of a frame that is not a block, and so is never packed. */
export function decoding<T>(frame: Frame, decode: (reader: MessagePackReader) => T): T {
  try {
    if (frame.codec !== STORED) throw new FormatError(`it cannot have compression ${frame.codec}`);
    return decode(new MessagePackReader(required(frame.body, ({ length }) => length === frame.unpackedSize)));
  } catch (error) {
    throw error instanceof MessagePackError ? malformed(frame, error) : error;
  }
}

function malformed(frame: Frame, error: MessagePackError): Error {
  return damaged(frame, `is malformed: ${error.reason}`, frame.offset, error);
}

export function readCount(reader: MessagePackReader): number {
  return required(reader.readInteger(), isCount);
}

export function readCounts(reader: MessagePackReader): number[] {
  return Array.from({ length: reader.readArrayHeader() }, () => readCount(reader));
}

export function required<T>(value: T, isValid: (value: T) => boolean): T {
  if (!isValid(value)) throw new FormatError('its contents do not fit the format');
  return value;
}

export function rises(numbers: readonly number[]): boolean {
  return numbers.every((number, at) => at === 0 || number > numbers[at - 1]!);
}
