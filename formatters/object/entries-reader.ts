import { within } from '../../core/error-path';
import type { MemberKey } from '../../core/model/declarations';
import type { FormatterContext } from '../../core/model/formatter';
import { readKey } from '../../core/wire/key-cache';
import type { MessagePackReader } from '../../core/wire/reader';
import type { Layout, OtherEntries, ReadMembers, Slot } from './layout-types';
import { givenTwice, settleAbsent } from './member-values';
import { refuseMiscased } from './miscased-keys';
import { readMember } from './object-reader';
import { passEntry } from './unknown-members';

/** Reads the members of a class from a map. */
export function entriesReader(layout: Layout): ReadMembers {
  const { factory } = layout.contract;
  const readable = layout.slots.filter(({ member }) => member.isRead);
  return (count, target, reader, context, transformed, others, mapAt) => {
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
  };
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
