// What a member's initializer adds to a type that says little.
import type { Formatter, ResolverContext } from '../../core/model/formatter';
import type { Class } from '../../core/model/types';
import {
  className,
  classOf,
  entryOf,
  isBytes,
  isExactly,
  isObject,
  once,
  scalarClassOf,
  wrongValue,
} from '../../core/values';
import { toBytes, viewOf } from '../../core/wire/input';
import type { Plan } from '../plan';
import { planOf } from '../plan-of';

export function isRefinable({ kind, type }: Plan): boolean {
  return kind === 'bytes' || type?.kind === 'undeclared';
}

/** `declared` and `initial` are called only when a value needs them. The second may have to build an instance. */
export function refinedByInitializer(
  plan: Plan,
  declared: () => Class | undefined,
  initial: () => unknown,
  resolver: ResolverContext,
): Plan {
  if (!isRefinable(plan)) return plan;
  const isUndeclared = plan.type?.kind === 'undeclared';
  const checked = isUndeclared && resolver.options.strict ? ofSameType(plan, initial(), resolver) : plan;
  if (checked.kind !== plan.kind) return checked;
  const bufferClass = once(
    () =>
      [declared(), classOf(Object(initial()) as object)].find((each) => each && 'isBuffer' in each) as
        typeof Buffer | undefined,
  );
  const formatter: Formatter = {
    serialize: (writer, value, context) =>
      checked.serialize(
        writer,
        resolver.options.strict && isBytes(value) && bufferClass() ? toBytes(viewOf(value)) : value,
        context,
      ),
    deserialize(reader, context) {
      const value = checked.deserialize(reader, context);
      const buffer = isObject(value) && isExactly(value, Uint8Array) && bufferClass();
      return buffer ? entryOf(buffers, value, () => buffer.from(value.buffer, value.byteOffset, value.length)) : value;
    },
  };
  return checked.wrappedIn(resolver.options.strict ? formatter : { deserialize: formatter.deserialize }, {
    inline: checked.inline,
  });
}

/** Bytes that two members share by a reference stay shared as a Buffer. */
const buffers = new WeakMap<object, unknown>();

/** Under `strict`, a member with no descriptor holds only values of its initializer's type. */
function ofSameType(plan: Plan, initial: unknown, resolver: ResolverContext): Plan {
  if (typeof initial === 'string' || typeof initial === 'number' || typeof initial === 'boolean')
    return planOf(scalarClassOf(initial) as Class, resolver);
  if (!isObject(initial)) return plan;
  const kindOf = (value: unknown): string =>
    isObject(value) ? (isBytes(value) ? 'Uint8Array' : className(value)) : typeof value;
  const checked = <V>(value: V): V => {
    if (kindOf(value) === kindOf(initial)) return value;
    throw wrongValue(`${kindOf(initial)}, as its initializer is`, value, 'To allow others, give it a descriptor');
  };
  return plan.wrappedIn({
    serialize: (writer, value, context) => plan.serialize(writer, checked(value), context),
    deserialize: (reader, context) => checked(plan.deserialize(reader, context)),
  });
}
