import { within } from '../core/error-path';
import type { Formatter, ResolverContext } from '../core/model/formatter';
import { isArray } from '../core/values';
import { generateTuple } from './codegen/collections';
import { Plan } from './plan';
import { notATuple, readTupleHeader } from './tuple-checks';

export function tuplePlan(children: readonly Plan[], resolver: ResolverContext): Plan {
  return new Plan(generateTuple(children, resolver) ?? tupleFormatter(children), { kind: 'tuple', children });
}

function tupleFormatter(elements: readonly Plan[]): Formatter {
  const { length } = elements;
  return {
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
  };
}
