// Built-in values that are stored as their text.
import { isExactly, wrongValue } from '../core/values';
import type { MessagePackReader } from '../core/wire/reader';
import { own } from './traits';

export const urlFormatter = own<URL>({
  serialize(writer, value) {
    if (!isExactly(value, URL)) throw wrongValue('URL', value);
    writer.writeString(value.href);
  },
  deserialize(reader) {
    const at = reader.position;
    const text = reader.readString();
    return parsed(reader, at, 'an absolute URL', () => new URL(text));
  },
});

export const regexpFormatter = own<RegExp>({
  serialize(writer, value) {
    if (!isExactly(value, RegExp)) throw wrongValue('RegExp', value);
    writer.writeArrayHeader(2);
    writer.writeString(value.source);
    writer.writeString(value.flags);
  },
  deserialize(reader) {
    const at = reader.position;
    const expected = 'a valid [source, flags]';
    if (reader.readHeader('array', expected) !== 2) throw reader.mismatch(expected, at);
    const source = reader.readString();
    const flags = reader.readString();
    return parsed(reader, at, expected, () => new RegExp(source, flags));
  },
});

export const symbolFormatter = own<symbol>({
  serialize(writer, value) {
    const key = typeof value === 'symbol' ? Symbol.keyFor(value) : undefined;
    if (key === undefined) throw wrongValue('a symbol made by Symbol.for', value);
    writer.writeString(key);
  },
  deserialize: (reader) => Symbol.for(reader.readString()),
});

function parsed<T>(reader: MessagePackReader, at: number, expected: string, parse: () => T): T {
  try {
    return parse();
  } catch {
    throw reader.mismatch(expected, at);
  }
}
