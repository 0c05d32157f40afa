import { declarationsOf } from '../../../core/model/declarations';
import type { Class } from '../../../core/model/types';
import { attempt, classOf, entryOf } from '../../../core/values';
import { objectsIn } from '../../../formatters/object/same-data';
import { isStandard } from '../../../formatters/plan';
import type { MessagePackSerializer } from '../../serializer/serializer';

const verdicts = new WeakMap<MessagePackSerializer, WeakMap<Class, boolean>>();

/** Whether the body holds, however deep, an instance whose hidden members `JSON.stringify` would send. */
export function holdsKnownInstance(body: unknown, serializer: MessagePackSerializer): boolean {
  const known = entryOf(verdicts, serializer, () => new WeakMap());
  for (const value of objectsIn(body)) {
    const target = classOf(value) ?? Object;
    if (!ArrayBuffer.isView(value) && entryOf(known, target, () => isKnown(target, serializer))) return true;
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
