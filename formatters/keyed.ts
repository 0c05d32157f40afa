import { within } from '../core/error-path';
import type { Formatter, ResolverContext } from '../core/model/formatter';
import { entryStep, type KeyedCollection } from './keyed-collections';
import { refuseMergingKeys, type Rounding } from './merging-keys';
import { nonNilPlan, Plan } from './plan';
import { whenHot } from './when-hot';

/** The plan of a Map or a record, or with no `value` of a Set. Code is generated only if a resolver is given. */
export function keyedPlan(collection: KeyedCollection, key: Plan, value?: Plan, resolver?: ResolverContext): Plan {
  const plain: Formatter = keyedFormatter(collection, key, value, nonNilPlan(key).round);
  const options = resolver?.options;
  const formatter = options ? whenHot(plain, options, () => ({ kind: 'keyed', collection, key, value })) : plain;
  return new Plan(formatter, { kind: collection.kind, children: value ? [key, value] : [key] });
}

export function keyedFormatter(
  kind: KeyedCollection,
  key: Formatter,
  value?: Formatter,
  rounding?: Rounding,
): Formatter<object> {
  return {
    serialize(writer, collection, context) {
      const keys = kind.keys(collection);
      refuseMergingKeys(keys, rounding);
      const values = kind.values?.(collection);
      writer.enter();
      if (value) writer.writeMapHeader(keys.length);
      else writer.writeArrayHeader(keys.length);
      let index = 0;
      let isKeyDone = false;
      try {
        for (; index < keys.length; index++) {
          isKeyDone = false;
          key.serialize(writer, keys[index], context);
          isKeyDone = true;
          value?.serialize(writer, values![index], context);
        }
      } catch (error) {
        throw within(error, entryStep(index, isKeyDone, keys[index]), collection);
      }
      writer.depth--;
    },
    deserialize(reader, context) {
      reader.enter();
      const count = value ? reader.readMapHeader() : reader.readArrayHeader();
      const collection = kind.create();
      reader.created(collection);
      let index = 0;
      let isKeyDone = false;
      let entryKey: unknown;
      try {
        for (; index < count; index++) {
          const at = reader.position;
          isKeyDone = false;
          entryKey = key.deserialize(reader, context);
          isKeyDone = value !== undefined;
          kind.add(collection, entryKey, value?.deserialize(reader, context), at, context);
        }
      } catch (error) {
        throw within(error, entryStep(index, isKeyDone, entryKey));
      }
      reader.depth--;
      return collection;
    },
  };
}
