import { ContractError } from '../core/errors';
import type { Formatter, ResolverContext } from '../core/model/formatter';
import { resolveType, typeName } from '../core/model/resolve-type';
import type { TypeRef } from '../core/model/types';
import { endOfValue } from '../core/wire/tokens';
import { Plan } from './plan';

/** How the serializer stores a type. */
export function planOf(type: TypeRef, resolver: ResolverContext): Plan {
  const formatter: Formatter = resolver.getFormatter(type);
  return Plan.is(formatter) ? formatter : toPlan(formatter, typeName(resolveType(type)));
}

/** The same, for a value that takes no reference id itself. */
export function planWithoutId(type: TypeRef, resolver: ResolverContext): Plan {
  const plan = planOf(type, resolver);
  return plan.withoutId ?? plan;
}

/**
 * Makes a user's formatter count toward depth, and checks that it handles exactly one value: one that
 * did not would shift every value after it. Only the outermost is checked, which keeps the cost linear.
 */
export function toPlan(formatter: Formatter, name: string): Plan {
  if (Plan.is(formatter)) return formatter;
  if (typeof formatter.serialize !== 'function' || typeof formatter.deserialize !== 'function') {
    throw new ContractError(`the formatter of ${name} needs serialize and deserialize methods`);
  }
  const notOneValue = (verb: string): ContractError =>
    new ContractError(`the formatter of ${name} must ${verb} exactly one value. Put several in an array`);
  const guarded: Formatter = {
    serialize(writer, value, context) {
      const { isInsideGuard } = context;
      const { length, depth } = writer;
      writer.enter();
      context.isInsideGuard = true;
      formatter.serialize(writer, value, context);
      context.isInsideGuard = isInsideGuard;
      writer.depth = depth;
      if (isInsideGuard) return;
      const { bytes, start, position } = writer;
      if (endOfValue(bytes, start + length, position) !== position) throw notOneValue('write');
    },
    deserialize(reader, context) {
      const { isInsideGuard } = context;
      const { position, depth } = reader;
      reader.enter();
      context.isInsideGuard = true;
      const value = formatter.deserialize(reader, context);
      context.isInsideGuard = isInsideGuard;
      reader.depth = depth;
      if (isInsideGuard) return value;
      const end = endOfValue(reader.bytes, position, reader.end);
      if (end !== reader.position) throw end < 0 ? reader.truncated() : notOneValue('read');
      return value;
    },
  };
  return new Plan(guarded, { kind: 'opaque', mayGiveAnything: true });
}
