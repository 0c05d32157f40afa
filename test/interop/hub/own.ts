// What mapping.json gives the generator. This module and the generated one import each other, as a user's would.
import { t } from 'classpack';
import { untagged } from 'classpack/signalr';
import { Circle, Square } from './generated';

export const pairs = t.custom<[string, number][]>('pairs', {
  unchecked: true,
  serialize(writer, entries) {
    writer.writeArrayHeader(entries.length);
    for (const [name, value] of entries) {
      writer.writeString(name);
      writer.writeInteger(value);
    }
  },
  deserialize: (reader) =>
    Array.from({ length: reader.readArrayHeader() }, () => [reader.readString(), reader.readInteger()]),
});

export const anyShape = untagged((data) => ((data as unknown[]).length === 1 ? Circle : Square));
