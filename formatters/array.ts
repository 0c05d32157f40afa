import { within } from '../core/error-path';
import type { Formatter, ResolverContext } from '../core/model/formatter';
import { isArray, wrongValue } from '../core/values';
import { generateArray } from './codegen/collections';
import { Plan } from './plan';

/** Code is generated only if a resolver is given. */
export function arrayPlan(element: Plan, resolver?: ResolverContext): Plan {
  const formatter = (resolver && generateArray(element, resolver)) ?? arrayFormatter(element);
  return new Plan(formatter, { kind: 'array', children: [element] });
}

function arrayFormatter(element: Plan): Formatter {
  const mayBeFloats = element.inline === 'number' || element.inline === 'float64';
  return {
    serialize(writer, items, context) {
      if (!isArray(items)) throw wrongValue('array', items);
      const { length } = items;
      writer.enter();
      writer.writeArrayHeader(length);
      let index = 0;
      try {
        for (; index < length; index++) element.serialize(writer, items[index], context);
      } catch (error) {
        throw within(error, `[${index}]`, items);
      }
      writer.depth--;
    },
    deserialize(reader, context) {
      reader.enter();
      const length = reader.readArrayHeader();
      const floats = mayBeFloats ? reader.tryReadFloats(length) : undefined;
      const items = floats ?? new Array<unknown>(length);
      reader.created(items);
      let index = floats ? length : 0;
      try {
        for (; index < length; index++) items[index] = element.deserialize(reader, context);
      } catch (error) {
        throw within(error, `[${index}]`);
      }
      reader.depth--;
      return items;
    },
  };
}
