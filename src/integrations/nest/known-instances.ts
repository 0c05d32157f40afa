import { declarationsOf } from '../../../core/model/declarations';
import type { Class } from '../../../core/model/types';
import { attempt, classOf, isObject } from '../../../core/values';
import { isStandard } from '../../../formatters/plan';
import type { MessagePackSerializer } from '../../serializer/serializer';

const verdicts = new WeakMap<MessagePackSerializer, WeakMap<Class, boolean>>();

/** Whether the body holds, however deep, an instance whose hidden members `JSON.stringify` would send. */
export function holdsKnownInstance(body: unknown, serializer: MessagePackSerializer): boolean {
  const known = verdicts.get(serializer) ?? new WeakMap<Class, boolean>();
  verdicts.set(serializer, known);
  const found = new Set([body]);
  for (const value of found) {
    if (!isObject(value) || ArrayBuffer.isView(value)) continue;
    const target = classOf(value) ?? Object;
    if (!known.has(target)) known.set(target, isKnown(target, serializer));
    if (known.get(target)) return true;
    const items: Iterable<unknown> =
      value instanceof Map || value instanceof Set ? value.values() : Object.values(value);
    for (const item of items) if (isObject(item)) found.add(item);
  }
  return false;
}

/** A class is known if it has decorators, right or wrong, or if the resolver takes it without. */
function isKnown(target: Class, serializer: MessagePackSerializer): boolean {
  return (
    declarationsOf(target).length > 0 ||
    attempt(() => !isStandard(serializer.engine.linker.getFormatter(target))) === true
  );
}
