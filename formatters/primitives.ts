import type { Formatter } from '../core/model/formatter';
import { isBytes, wrongValue } from '../core/values';
import type { Timestamp } from '../core/wire/timestamp';
import { endOfValue } from '../core/wire/tokens';

export const booleanFormatter: Formatter<boolean> = {
  serialize: (writer, value) => writer.writeBoolean(value),
  deserialize: (reader) => reader.readBoolean(),
};

export const stringFormatter: Formatter<string> = {
  serialize: (writer, value) => writer.writeString(value),
  deserialize: (reader) => reader.readString(),
};

export const bytesFormatter: Formatter<Uint8Array> = {
  serialize: (writer, value) => writer.writeBytes(value),
  deserialize: (reader) => reader.readBytes(),
};

export const dateFormatter: Formatter<Date> = {
  serialize: (writer, value) => writer.writeDate(value),
  deserialize: (reader) => reader.readDate(),
};

export const timestampFormatter: Formatter<Timestamp> = {
  serialize: (writer, value) => writer.writeTimestamp(value),
  deserialize: (reader) => reader.readTimestamp(),
};

export const rawFormatter: Formatter<Uint8Array> = {
  serialize(writer, value) {
    if (!isBytes(value) || endOfValue(value, 0, value.length) !== value.length) {
      throw wrongValue('the bytes of one MessagePack value', value);
    }
    writer.writeRaw(value);
  },
  deserialize: (reader) => reader.readRaw(),
};
