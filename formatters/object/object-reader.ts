import { within } from '../../core/error-path';
import { allows } from '../../core/model/contract';
import type { Formatter, FormatterContext } from '../../core/model/formatter';
import type { MessagePackReader } from '../../core/wire/reader';
import { NIL } from '../../core/wire/tokens';
import type { Layout, ReadMembers, Slot } from './layout-types';
import { readNil, settleAbsent, store } from './member-values';
import { transformingOf } from './transforming';

/** Reads a class without generated code. */
export function objectReader(layout: Layout): Formatter['deserialize'] {
  const { name, factory } = layout.contract;
  const { create, finish } = layout.features.constructionOf(layout);
  const readItems = itemsReader(layout);
  const readEntries = layout.features.entriesReader?.(layout);
  const transforming = layout.slots.some(({ fromStored }) => fromStored) ? transformingOf(layout.contract) : undefined;

  return (reader, context) => {
    const start = reader.position;
    const others = layout.open?.otherEntries(layout, start, reader, context);
    const transformed = transforming?.reader(layout, reader, context);
    reader.enter();
    const isMap = isMapAhead(layout, reader);
    const count = reader.readHeader(isMap ? 'map' : 'array', name);
    const target = create();
    if (!factory) reader.created(target);
    (isMap ? readEntries! : readItems)(count, target, reader, context, transformed, others, start);
    reader.depth--;
    return finish ? finish(target) : target;
  };
}

function itemsReader(layout: Layout): ReadMembers {
  const { contract, features } = layout;
  const { factory, isPartial } = contract;
  const byIndex = layout.written.map((_, index) => layout.byKey.get(index));
  return (count, target, reader, context, transformed) => {
    let slot: Slot | undefined;
    try {
      for (let index = 0; index < byIndex.length; index++) {
        slot = byIndex[index];
        if (index >= count) {
          if (slot?.fromStored) transformed!.settle(slot, target);
          else if (slot && !factory) settleAbsent(layout, slot, target);
        } else if (slot && isPartial && !isNullInArray(slot) && reader.tryReadNil()) {
          if (!factory) settleAbsent(layout, slot, target);
        } else if (slot?.fromStored) transformed!.read(slot, target);
        else if (slot) readMember(layout, slot, target, reader, context);
        else features.passGap(layout, index, target, reader, context);
      }
    } catch (error) {
      throw within(error, slot?.step ?? '');
    }
    if (count > byIndex.length) features.passSurplus(layout, count, target, reader, context);
  };
}

/** An array was written without `partial`, so nil in it is null only where the type says so. */
function isNullInArray({ member }: Slot): boolean {
  return allows(member.type, 'nullable') || member.type.kind === 'any';
}

export function isMapAhead({ contract }: Layout, reader: MessagePackReader): boolean {
  return contract.isMap || (contract.allowsIntKeyMap === true && reader.peekType() === 'map');
}

export function readMember(
  layout: Layout,
  slot: Slot,
  target: object,
  reader: MessagePackReader,
  context: FormatterContext,
): void {
  if (reader.bytes[reader.position] === NIL) readNil(layout, slot, target, reader, context);
  else store(layout, slot, target, slot.formatter.deserialize(reader, context));
}
