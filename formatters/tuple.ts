import { within } from '../core/error-path';
import { TypeMismatchError } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import { describeValue, isArray } from '../core/values';
import type { MessagePackReader } from '../core/wire/reader';
import { own } from './traits';

export function tupleFormatter(elements: readonly Formatter[]): Formatter {
  const { length } = elements;
  return own({
    serialize(writer, items, context) {
      if (!isArray(items) || items.length !== length) throw notATuple(items, length);
      writer.enter();
      writer.writeArrayHeader(length);
      let index = 0;
      try {
        for (; index < length; index++) elements[index]!.serialize(writer, items[index], context);
      } catch (error) {
        throw within(error, `[${index}]`, items);
      }
      writer.depth--;
    },
    deserialize(reader, context) {
      reader.enter();
      readTupleHeader(reader, length);
      const items = new Array<unknown>(length);
      reader.created(items);
      let index = 0;
      try {
        for (; index < length; index++) items[index] = elements[index]!.deserialize(reader, context);
      } catch (error) {
        throw within(error, `[${index}]`);
      }
      reader.depth--;
      return items;
    },
  });
}

export function notATuple(value: unknown, length: number): TypeMismatchError {
  return new TypeMismatchError(
    `array of ${length}`,
    isArray(value) ? `array of ${value.length}` : describeValue(value),
  );
}

export function readTupleHeader(reader: MessagePackReader, length: number): void {
  const at = reader.position;
  if (reader.peekType() !== 'array' || reader.readHeader('array', 'array') !== length) {
    throw reader.mismatch(`array of ${length}`, at);
  }
}
