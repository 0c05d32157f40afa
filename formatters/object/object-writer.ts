import type { Formatter, FormatterContext } from '../../core/model/formatter';
import type { MessagePackWriter } from '../../core/wire/writer';
import { type Admit, ASK_AGAIN } from './admission';
import type { Kept, Layout, Slot } from './layout-types';
import { getMember, writeFailed } from './member-values';
import { transformingOf } from './transforming';

/** Writes a class without generated code. It alone omits defaults and writes unknown members back. */
export function objectWriter(layout: Layout, admit: Admit): Formatter<object>['serialize'] {
  const { contract, open, features } = layout;
  const withoutDefaults = layout.options.omitDefaults ? features.defaultOmitter!(layout) : undefined;
  const written = contract.isPartial ? layout.written.filter(Boolean) : layout.written;
  let admitted: unknown = ASK_AGAIN;

  return (writer, instance, context) => {
    // `constructor` is inherited, so it cannot vouch for an object whose own properties are all that is written.
    if ((instance as object | undefined)?.constructor !== admitted || open) admitted = admit(instance, context);
    writer.enter();
    const kept = contract.keepUnknown ? features.keptBy!(instance, layout) : undefined;
    let slots = open ? open.slotsToWrite(Object.keys(instance)) : written;
    let isMap = contract.isMap || contract.isPartial;
    if (withoutDefaults) ({ slots, isMap } = withoutDefaults(slots, instance, kept !== undefined));
    const from = writer.length;
    if (isMap) writer.writeMapHeader(slots.length + (kept?.count ?? 0));
    else writer.writeArrayHeader(slots.length + (kept?.count ?? 0));
    const count = writeSlots(layout, slots, isMap, instance, writer, context, kept);
    if (count < slots.length)
      writer.amendMapHeader(from, slots.length + (kept?.count ?? 0), count + (kept?.count ?? 0));
    if (kept) for (const bytes of kept.rest) writer.writeRaw(bytes);
    writer.depth--;
  };
}

/** Writes what is left of a contractless instance once its `names` before `from` are written. */
export function writeRest(
  layout: Layout,
  names: readonly string[],
  from: number,
  instance: object,
  writer: MessagePackWriter,
  context: FormatterContext,
): number {
  return writeSlots(layout, layout.open!.slotsToWrite(names, from), true, instance, writer, context);
}

/** Gives the number of items or entries that were written. */
export function writeSlots(
  layout: Layout,
  slots: readonly (Slot | undefined)[],
  isMap: boolean,
  instance: object,
  writer: MessagePackWriter,
  context: FormatterContext,
  kept?: Kept,
): number {
  const ancestors = layout.options.transform?.enableCircularCheck
    ? transformingOf(layout.contract)?.ancestors(context)
    : undefined;
  let count = slots.length;
  let slot: Slot | undefined;
  try {
    for (let index = 0; index < slots.length; index++) {
      slot = slots[index];
      if (!slot) {
        if (kept?.gaps.has(index)) writer.writeRaw(kept.gaps.get(index)!);
        else writer.writeNil();
        continue;
      }
      if (slot.within) slot = slot.within({ object: instance, newObject: {} });
      const value = slot.toStored ? slot.toStored(instance) : getMember(slot.member, instance);
      if ((value === undefined && slot.toStored) || ancestors?.cuts(slot, value)) {
        if (isMap) count--;
        else writer.writeNil();
        continue;
      }
      if (isMap && typeof slot.key === 'string') writer.writeString(slot.key);
      else if (isMap) writer.writeInteger(slot.key as number);
      if ((value === null || value === undefined) && !slot.takesNil)
        layout.features.checkNilIsSafe(layout, slot, instance);
      slot.formatter.serialize(writer, value, context);
    }
  } catch (error) {
    throw writeFailed(error, layout, slot, instance);
  }
  return count;
}
