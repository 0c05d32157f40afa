// Properties with `@Transform`. Such a function may give anything, so its result is stored without a type.
import { ContractError } from '../../core/errors';
import { UNTYPED } from '../../core/model/descriptors';
import type { Formatter, FormatterContext, ResolverContext } from '../../core/model/formatter';
import type { Direction, Transform } from '../../core/model/hints';
import { resolveType } from '../../core/model/resolve-type';
import type { TypeRef } from '../../core/model/types';
import { NativeDate } from '../../core/stand-ins';
import { isArray, isObject, isPlainObject } from '../../core/values';
import { hasItem } from '../../core/wire/look-ahead';
import { MessagePackReader } from '../../core/wire/reader';
import { Plan } from '../plan';
import { planOf } from '../plan-of';

const CONVERSIONS = new Map<unknown, (value: unknown) => unknown>([
  [String, String],
  [Number, Number],
  [Boolean, Boolean],
  [NativeDate, (value) => new Date(value as string)],
]);

/** Like class-transformer, converts to a primitive `@Type` after writing's transform, and before reading's. */
export function convertingTransform(
  transform: Transform | undefined,
  element: TypeRef | undefined,
  direction: Direction,
): Transform | undefined {
  const conversion = CONVERSIONS.get(element);
  if (!conversion) return transform;
  const convert = (value: unknown): unknown =>
    value === null || value === undefined ? value : isArray(value) ? value.map(convert) : conversion(value);
  if (!transform) return convert;
  return direction === 'write'
    ? (value, source) => convert(transform(value, source))
    : (value, source) => transform(convert(value), source);
}

/** The instance that starts at `start` as plain data, which the function of a `@Transform` or a `@Type` may ask for. */
export function dataAt(start: number, reader: MessagePackReader, context: FormatterContext): object {
  const { bytes, end, maxDepth, oldSpec, watcher } = reader;
  // Reading them a second time would number them twice.
  if (watcher) throw new ContractError('a @Transform or @Type cannot look at the data with preserveReferences');
  const again = Object.assign(new MessagePackReader(bytes.subarray(0, end)), { position: start, maxDepth, oldSpec });
  return context.deserialize(again) as object;
}

/** Uses the `@Type` class for what could be one of its instances, and no type for the rest. */
export function transformedPlan(
  element: TypeRef | undefined,
  typed: TypeRef | undefined,
  resolver: ResolverContext,
): Plan {
  const untyped = planOf(UNTYPED, resolver);
  if (!typed || CONVERSIONS.has(element)) return untyped;
  const whole = planOf(typed, resolver);
  const type = resolveType(element);
  // As in class-transformer, a plain copy of an instance still has its class's exclusions and names.
  const asInstance = (value: unknown): unknown =>
    type.kind === 'class' && isPlainObject(value)
      ? (Object.create(type.class.prototype as object, Object.getOwnPropertyDescriptors(value)) as object)
      : value;
  const isInstance = (value: unknown): boolean => isObject(value) && !isPlainObject(value);
  const formatter: Formatter = {
    serialize(writer, given, context) {
      const value = isArray(given) ? given.map(asInstance) : asInstance(given);
      const holdsInstance = isArray(value) ? value.some(isInstance) : isInstance(value);
      (holdsInstance ? whole : untyped).serialize(writer, value, context);
    },
    deserialize: (reader, context) => (mayHoldInstance(reader) ? whole : untyped).deserialize(reader, context),
  };
  return new Plan(formatter, { kind: 'opaque', mayGiveAnything: true });
}

/** True if a map comes next, or an array that is empty or has a map or an array among its items. */
function mayHoldInstance(reader: MessagePackReader): boolean {
  const type = reader.peekType();
  if (type !== 'array') return type === 'map';
  return !hasItem(reader, () => true) || hasItem(reader, (item) => item === 'map' || item === 'array');
}
