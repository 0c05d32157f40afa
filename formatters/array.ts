import { within } from '../core/error-path';
import type { Formatter, ResolverContext } from '../core/model/formatter';
import { isArray, wrongValue } from '../core/values';
import { Plan } from './plan';
import { notATuple, readTupleHeader } from './tuple';
import { whenHot } from './when-hot';

/** Code is generated only if a resolver is given. */
export function arrayPlan(element: Plan, resolver?: ResolverContext): Plan {
  const plain = listFormatter([element]);
  const formatter = resolver ? whenHot(plain, resolver.options, () => ({ kind: 'array', element })) : plain;
  return new Plan(formatter, { kind: 'array', children: [element] });
}

export function tuplePlan(children: readonly Plan[], { options }: ResolverContext): Plan {
  const formatter = whenHot(listFormatter(children, children.length), options, () => ({
    kind: 'tuple',
    elements: children,
  }));
  return new Plan(formatter, { kind: 'tuple', children });
}

/** An array has one plan for all its items. A tuple has a `size`, and a plan for each place. */
function listFormatter(plans: readonly Plan[], size?: number): Formatter {
  const element = size === undefined ? plans[0] : undefined;
  const mayBeFloats = element?.inline === 'number' || element?.inline === 'float64';
  return {
    serialize(writer, items, context) {
      if (!isArray(items) || (!element && items.length !== size))
        throw element ? wrongValue('array', items) : notATuple(items, size!);
      const { length } = items;
      writer.enter();
      writer.writeArrayHeader(length);
      let index = 0;
      try {
        for (; index < length; index++) (element ?? plans[index]!).serialize(writer, items[index], context);
      } catch (error) {
        throw within(error, `[${index}]`, items);
      }
      writer.depth--;
    },
    deserialize(reader, context) {
      reader.enter();
      const length = element ? reader.readArrayHeader() : readTupleHeader(reader, size!);
      const floats = mayBeFloats ? reader.tryReadFloats(length) : undefined;
      const items = floats ?? new Array<unknown>(length);
      reader.created(items);
      let index = floats ? length : 0;
      try {
        for (; index < length; index++) items[index] = (element ?? plans[index]!).deserialize(reader, context);
      } catch (error) {
        throw within(error, `[${index}]`);
      }
      reader.depth--;
      return items;
    },
  };
}
