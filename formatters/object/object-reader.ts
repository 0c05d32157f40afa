import { within } from '../../core/error-path';
import { allows } from '../../core/model/contract';
import type { MemberKey } from '../../core/model/declarations';
import type { Formatter, FormatterContext } from '../../core/model/formatter';
import { readKey } from '../../core/wire/key-cache';
import type { MessagePackReader } from '../../core/wire/reader';
import { NIL } from '../../core/wire/tokens';
import { constructionOf } from './construction';
import type { Layout, OtherEntries, Slot, TransformedMembers } from './layout-types';
import { givenTwice, readNil, settleAbsent, store } from './member-values';
import { refuseMiscased } from './miscased-keys';
import { transformingOf } from './transforming';
import { passEntry, passGap, passSurplus } from './unknown-members';

/** Reads a class without generated code. */
export function objectReader(layout: Layout): Formatter['deserialize'] {
  const { name, factory, isPartial } = layout.contract;
  const { create, finish } = constructionOf(layout);
  const byIndex = layout.written.map((_, index) => layout.byKey.get(index));
  const readable = layout.slots.filter(({ member }) => member.isRead);
  const transforming = layout.slots.some(({ fromStored }) => fromStored) ? transformingOf(layout.contract) : undefined;

  function readItems(
    count: number,
    target: object,
    reader: MessagePackReader,
    context: FormatterContext,
    transformed: TransformedMembers | undefined,
  ): void {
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
        else passGap(layout, index, target, reader, context);
      }
    } catch (error) {
      throw within(error, slot?.step ?? '');
    }
    if (count > byIndex.length) passSurplus(layout, count, target, reader, context);
  }

  function readEntries(
    mapAt: number,
    count: number,
    target: object,
    reader: MessagePackReader,
    context: FormatterContext,
    others: OtherEntries | undefined,
    transformed: TransformedMembers | undefined,
  ): void {
    const seen = new Array<boolean>(layout.slots.length);
    let seenCount = 0;
    let slot: Slot | undefined;
    try {
      for (let left = count; left > 0; left--) {
        slot = undefined;
        slot = findSlot(layout, mapAt, target, reader, context, others);
        if (!slot) continue;
        if (seen[slot.index]) throw givenTwice(reader.position);
        seen[slot.index] = true;
        seenCount++;
        if (slot.fromStored) transformed!.read(slot, target);
        else readMember(layout, slot, target, reader, context);
      }
      if (seenCount < readable.length) {
        for (slot of readable) {
          if (seen[slot.index]) continue;
          if (slot.fromStored) transformed!.settle(slot, target);
          else if (!factory) settleAbsent(layout, slot, target);
        }
      }
    } catch (error) {
      throw within(error, slot?.step ?? '');
    }
    others?.finish(target);
  }

  return (reader, context) => {
    const start = reader.position;
    const others = layout.open?.otherEntries(layout, start, reader, context);
    const transformed = transforming?.reader(layout, reader, context);
    reader.enter();
    const isMap = isMapAhead(layout, reader);
    const count = reader.readHeader(isMap ? 'map' : 'array', name);
    const target = create();
    if (!factory) reader.created(target);
    if (isMap) readEntries(start, count, target, reader, context, others, transformed);
    else readItems(count, target, reader, context, transformed);
    reader.depth--;
    return finish ? finish(target) : target;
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

/** Reads a key and gives its slot. An entry that has none is dealt with whole. */
export function findSlot(
  layout: Layout,
  mapAt: number,
  target: object,
  reader: MessagePackReader,
  context: FormatterContext,
  others?: OtherEntries,
): Slot | undefined {
  const { isMap, name } = layout.contract;
  const start = reader.position;
  let key: MemberKey | undefined;
  if (!isMap) key = reader.readIntegerIn(0, Number.MAX_SAFE_INTEGER, `an int key of ${name}`);
  else if ((reader.bytes[start]! & 0xe0) === 0xa0 || reader.peekType() === 'str') key = readKey(reader);
  // Ints would be another layout of the same members, and skipping them would lose them all.
  else if (!reader.tryReadNil()) throw reader.mismatch(`a string key of ${name}`);
  const slot = layout.byKey.get(key!);
  if (slot) return slot;
  if (typeof key === 'string' && layout.options.unknownMembers !== 'throw')
    refuseMiscased(layout, key, start, mapAt, reader, context);
  if (others && key !== undefined) others.read(key as string, start, target);
  else passEntry(layout, key, start, target, reader, context);
  return undefined;
}
