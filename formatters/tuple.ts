import { TypeMismatchError } from '../core/errors';
import { describeValue, isArray } from '../core/values';
import type { MessagePackReader } from '../core/wire/reader';

export function notATuple(value: unknown, length: number): TypeMismatchError {
  return new TypeMismatchError(
    `array of ${length}`,
    isArray(value) ? `array of ${value.length}` : describeValue(value),
  );
}

export function readTupleHeader(reader: MessagePackReader, length: number): number {
  const at = reader.position;
  if (reader.peekType() !== 'array' || reader.readHeader('array', 'array') !== length) {
    throw reader.mismatch(`array of ${length}`, at);
  }
  return length;
}
