import { ContractError } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import { isArray } from '../core/values';
import { passOver } from '../core/wire/look-ahead';
import { MessagePackReader } from '../core/wire/reader';
import { wireTypeOf } from '../core/wire/tokens';
import { nullableFormatter } from './nullable';
import { own, shapeOf } from './traits';

/**
 * One value or an array of them: all that `@Type` says when nothing shows whether the member is a collection.
 * The reader goes by the look of the data, so the writer refuses what would look like the other.
 */
export function oneOrManyFormatter(one: Formatter, many: Formatter): Formatter {
  const either = own({
    serialize(writer, value, context) {
      const from = writer.length;
      (isArray(value) ? many : one).serialize(writer, value, context);
      const { bytes, start, position } = writer;
      const isMany =
        wireTypeOf(bytes[start + from]!) === 'array' &&
        looksLikeMany(new MessagePackReader(bytes.subarray(start + from, position)), one);
      if (isMany === isArray(value)) return;
      throw new ContractError('@Type does not say whether this is one value or an array. Give @Key a descriptor');
    },
    deserialize: (reader, context) =>
      (reader.peekType() === 'array' && looksLikeMany(reader, one) ? many : one).deserialize(reader, context),
  });
  return nullableFormatter(either, null);
}

function looksLikeMany(reader: MessagePackReader, one: Formatter): boolean {
  const shape = shapeOf(one);
  if (shape.kind !== 'union' && (shape.kind !== 'object' || shape.layout.contract.isMap)) return true;
  return holdsOnlyArrays(reader);
}

/** Where one value is an array too, an array counts as many if it is empty, or holds arrays and at most nils besides. */
export function holdsOnlyArrays(reader: MessagePackReader): boolean {
  const start = reader.position;
  let left = reader.readHeader('array', 'array');
  let isMany = left === 0;
  for (; left > 0; left--) {
    const type = reader.peekType();
    if (type !== 'nil') isMany = type === 'array';
    if (type !== 'nil' && !isMany) break;
    passOver(reader);
  }
  reader.position = start;
  return isMany;
}
