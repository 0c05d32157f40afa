import { within } from '../../core/error-path';
import type { Formatter, FormatterContext } from '../../core/model/formatter';
import { setOwn } from '../../core/values';
import { readKey } from '../../core/wire/key-cache';
import type { MessagePackReader } from '../../core/wire/reader';
import { decodeUtf8 } from '../../core/wire/utf8-decode';
import { admitName } from '../key-costs';
import { duplicate, entryStep, MAP } from '../keyed-collections';
import { LONGEST_HASHED } from '../v8-hash';

export type Read = Formatter['deserialize'];

/** What sets the kinds of untyped reading apart. */
export interface PlainReading {
  readonly readExtension: Read;
  /** Reads an int that is stored in 64 bits. */
  readonly readWideInteger: Read;
  /** If given, reads the values and keys inside containers. */
  readonly nested: Formatter | undefined;
}

/** Reads any value by what the data says it is. */
export function plainDataReader({ readExtension, readWideInteger, nested }: PlainReading): Read {
  function read(reader: MessagePackReader, context: FormatterContext): unknown {
    const head = reader.bytes[reader.position]!;
    if (head < 0x80) {
      reader.position++;
      return head;
    }
    switch (head < 0xc0 ? (head < 0x90 ? 'map' : head < 0xa0 ? 'array' : 'str') : reader.peekType()) {
      case 'str':
        return reader.oldSpec ? oldRawValue(reader.readBytes()) : reader.readString();
      case 'map':
        return readMap(reader, context);
      case 'array':
        return readArray(reader, context);
      case 'int':
        return head === 0xcf || head === 0xd3 ? readWideInteger(reader, context) : reader.readRoundedInteger('int');
      case 'float':
        return reader.readNumber();
      case 'bool':
        return reader.readBoolean();
      case 'nil':
        reader.position++;
        return null;
      case 'bin':
        return reader.readBytes();
      case 'ext':
        return readExtension(reader, context);
    }
  }

  function readArray(reader: MessagePackReader, context: FormatterContext): unknown[] {
    reader.enter();
    const length = reader.readArrayHeader();
    const floats = nested ? undefined : reader.tryReadFloats(length);
    const items = floats ?? new Array<unknown>(length);
    reader.created(items);
    let index = floats ? length : 0;
    try {
      for (; index < length; index++)
        items[index] = nested ? nested.deserialize(reader, context) : read(reader, context);
    } catch (error) {
      throw within(error, `[${index}]`);
    }
    reader.depth--;
    return items;
  }

  /** Fills a plain object, and moves to a Map at the first key that is not a string. */
  function readMap(reader: MessagePackReader, context: FormatterContext): object {
    reader.enter();
    const count = reader.readMapHeader();
    const object: Record<string, unknown> = {};
    let map = count > 0 && reader.watcher && !startsWithString(reader) ? MAP.create() : undefined;
    reader.created(map ?? object);
    /** Kept once the object's own order may differ from the data's: it puts keys like "1" first. */
    let order: string[] | undefined;
    /** One bit for each key so far. Only a key whose bit is set can be a duplicate. */
    let bits = 0;
    let index = 0;
    let isKeyDone = false;
    let key: unknown;
    try {
      for (; index < count; index++) {
        const at = reader.position;
        const isShort = (reader.bytes[at]! & 0xe0) === 0xa0 && !reader.oldSpec;
        isKeyDone = false;
        key = nested ? nested.deserialize(reader, context) : isShort ? readKey(reader) : read(reader, context);
        isKeyDone = true;
        const value = nested ? nested.deserialize(reader, context) : read(reader, context);
        if (map || typeof key !== 'string') {
          map ??= new Map((order ?? Object.keys(object)).map((name) => [name, object[name]]));
          MAP.add(map, key, value, at, context);
          continue;
        }
        const { length } = key;
        if (length > LONGEST_HASHED) admitName(key, at, context);
        const first = length > 0 ? key.charCodeAt(0) : 0;
        const bit = 1 << (length > 0 ? first * 3 + key.charCodeAt(length - 1) + length * 7 : 0);
        if ((bits & bit) !== 0 && Object.hasOwn(object, key)) throw duplicate(key, at);
        bits |= bit;
        if (first <= 0x39) order ??= Object.keys(object);
        order?.push(key);
        if (first <= 0x39 || first === 0x5f) setOwn(object, key, value);
        else object[key] = value;
      }
    } catch (error) {
      throw within(error, entryStep(index, isKeyDone, key));
    }
    reader.depth--;
    return map ?? object;
  }

  return read;
}

/** A reference may stand for a string. */
function startsWithString(reader: MessagePackReader): boolean {
  return ['str', 'ext'].includes(reader.peekType());
}

/** The old spec has one type for text and bytes. What is not UTF-8 can only be bytes. */
export function oldRawValue(bytes: Uint8Array): string | Uint8Array {
  return decodeUtf8(bytes, 0, bytes.length) ?? bytes;
}
