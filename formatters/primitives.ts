import { isBytes, wrongValue } from '../core/values';
import { endOfValue } from '../core/wire/tokens';
import type { Timestamp } from '../core/wire/timestamp';
import { own } from './traits';

export const booleanFormatter = own<boolean>(
  { serialize: (writer, value) => writer.writeBoolean(value), deserialize: (reader) => reader.readBoolean() },
  { inline: 'boolean' },
);

export const stringFormatter = own<string>(
  { serialize: (writer, value) => writer.writeString(value), deserialize: (reader) => reader.readString() },
  { inline: 'string' },
);

export const bytesFormatter = own<Uint8Array>({
  serialize: (writer, value) => writer.writeBytes(value),
  deserialize: (reader) => reader.readBytes(),
});

export const dateFormatter = own<Date>({
  serialize: (writer, value) => writer.writeDate(value),
  deserialize: (reader) => reader.readDate(),
});

export const timestampFormatter = own<Timestamp>({
  serialize: (writer, value) => writer.writeTimestamp(value),
  deserialize: (reader) => reader.readTimestamp(),
});

export const rawFormatter = own<Uint8Array>({
  serialize(writer, value) {
    if (!isBytes(value) || endOfValue(value, 0, value.length) !== value.length) {
      throw wrongValue('the bytes of one MessagePack value', value);
    }
    writer.writeRaw(value);
  },
  deserialize: (reader) => reader.readRaw(),
});
