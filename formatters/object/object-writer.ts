import type { Formatter } from '../../core/model/formatter';
import { admission, ASK_AGAIN } from './admission';
import type { Layout, Slot } from './layout-types';
import { checkNilIsSafe, getMember, writeFailed } from './member-values';
import { defaultTest } from './omit-defaults';
import { unknownOf, writeKept } from './unknown-members';

/** Writes a class without generated code. It alone omits defaults and writes unknown members back. */
export function objectWriter(layout: Layout): Formatter<object>['serialize'] {
  const { isMap, keepUnknown } = layout.contract;
  const admit = admission(layout.contract);
  const isDefault = layout.options.omitDefaults ? defaultTest(layout) : undefined;
  let admitted: unknown = ASK_AGAIN;

  return (writer, instance, context) => {
    if ((instance as object | undefined)?.constructor !== admitted) admitted = admit(instance);
    writer.enter();
    const unknown = keepUnknown ? unknownOf(instance) : undefined;
    let slots = layout.written;
    if (isDefault) slots = withoutDefaults(layout, (slot) => isDefault(slot, instance), unknown !== undefined);
    const count = slots.length + (unknown?.count ?? 0);
    if (isMap) writer.writeMapHeader(count);
    else writer.writeArrayHeader(count);
    let slot: Slot | undefined;
    try {
      for (let index = 0; index < slots.length; index++) {
        slot = slots[index];
        if (slot) {
          if (isMap) writer.writeString(slot.key as string);
          const value = getMember(slot.member, instance);
          if ((value === null || value === undefined) && !slot.takesNil) checkNilIsSafe(layout, slot, instance);
          slot.formatter.serialize(writer, value, context);
        } else if (unknown?.gaps.has(index)) writeKept(writer, layout, unknown.gaps.get(index)!);
        else writer.writeNil();
      }
    } catch (error) {
      throw writeFailed(error, slot, instance);
    }
    if (unknown) for (const bytes of unknown.rest) writeKept(writer, layout, bytes);
    writer.depth--;
  };
}

/** A map leaves defaults out. An array has nil for them where that reads as the initializer, and drops them from its end. */
function withoutDefaults(
  layout: Layout,
  isDefault: (slot: Slot) => boolean,
  keepsLength: boolean,
): (Slot | undefined)[] {
  const isOmitted = layout.written.map((slot) => !slot || isDefault(slot));
  if (layout.contract.isMap) return layout.written.filter((_, index) => !isOmitted[index]);
  return layout.written
    .slice(0, keepsLength ? undefined : isOmitted.lastIndexOf(false) + 1)
    .map((slot, index) => (isOmitted[index] && !slot?.member.isNullable ? undefined : slot));
}
