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
  if (formatter.unchecked === true) return uncheckedPlan(formatter, name);
  const notOneValue = (verb: string): ContractError =>
    new ContractError(
      `the formatter of ${name} must ${verb} exactly one value. Put several in an array, or for a foreign format set unchecked: true`,
    );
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

/** Why a feature cannot be used with an unchecked formatter. */
export function cannotPassOver(feature: string): string {
  return `${feature} cannot hold an unchecked formatter's bytes, which are not well-formed. Use a formatter that writes one value`;
}

/** It still counts toward depth, and takes at least a byte, on which the limit on a collection's size relies. */
function uncheckedPlan(formatter: Formatter, name: string): Plan {
  const noBytes = (verb: string): ContractError => new ContractError(`the formatter of ${name} must ${verb} something`);
  const counted: Formatter = {
    serialize(writer, value, context) {
      if (context.purpose === 'archive') throw new ContractError(cannotPassOver('an archive'));
      if (context.options.sortKeys) throw new ContractError(cannotPassOver('a message under sortKeys'));
      const { length, depth } = writer;
      writer.enter();
      formatter.serialize(writer, value, context);
      writer.depth = depth;
      if (writer.length === length) throw noBytes('write');
    },
    deserialize(reader, context) {
      const { position, depth } = reader;
      reader.enter();
      const value = formatter.deserialize(reader, context);
      reader.depth = depth;
      if (reader.position === position) throw noBytes('read');
      return value;
    },
  };
  return new Plan(counted, { kind: 'opaque', mayGiveAnything: true, isUnchecked: true });
}
