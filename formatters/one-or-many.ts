import { ContractError } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import { isArray } from '../core/values';
import { hasItem } from '../core/wire/look-ahead';
import { MessagePackReader } from '../core/wire/reader';
import { declaredLength, wireTypeOf } from '../core/wire/tokens';
import { nullablePlan } from './nullable';
import { areToldApart, Plan } from './plan';

/**
 * One value or an array of them: all that `@Type` says when nothing shows whether the member is a collection.
 * The reader goes by the look of the data, so the writer refuses what would look like the other.
 */
export function oneOrManyPlan(one: Plan, many: Plan): Plan {
  const either: Formatter = {
    serialize(writer, value, context) {
      const from = writer.length;
      (isArray(value) ? many : one).serialize(writer, value, context);
      if (areToldApart(one, many)) return;
      const { bytes, start, position } = writer;
      const isMany =
        wireTypeOf(bytes[start + from]!) === 'array' &&
        looksLikeMany(new MessagePackReader(bytes.subarray(start + from, position)), one);
      if (isMany === isArray(value) || context.purpose === 'trial') return;
      throw new ContractError('@Type does not say whether this is one value or an array. Give @Key a descriptor');
    },
    deserialize: (reader, context) =>
      (reader.peekType() === 'array' && looksLikeMany(reader, one) ? many : one).deserialize(reader, context),
  };
  return nullablePlan(new Plan(either, { kind: 'oneOrMany', children: [one, many], inline: { one, many } }), null);
}

function looksLikeMany(reader: MessagePackReader, one: Plan): boolean {
  if (one.layout?.contract.isViewOfArray) return !hasItem(reader, (type) => !['nil', 'array', 'map'].includes(type));
  const isOneAnArray = one.kind === 'union' || one.layout?.contract.isMap === false;
  return !isOneAnArray || holdsOnlyArrays(reader);
}

/** Where one value is an array too, an array counts as many if it is empty, or holds arrays and at most nils besides. */
export function holdsOnlyArrays(reader: MessagePackReader): boolean {
  if (hasItem(reader, (type) => type !== 'nil' && type !== 'array')) return false;
  return declaredLength(reader.bytes, reader.position) === 0 || hasItem(reader, (type) => type === 'array');
}
