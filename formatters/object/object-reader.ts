import { within } from '../../core/error-path';
import { FormatError } from '../../core/errors';
import type { Formatter, FormatterContext } from '../../core/model/formatter';
import { readKey } from '../../core/wire/key-cache';
import type { MessagePackReader } from '../../core/wire/reader';
import { NIL } from '../../core/wire/tokens';
import { constructionOf } from './construction';
import type { Layout, Slot } from './layout-types';
import { readNil, settleAbsent, store } from './member-values';
import { passEntry, passGap, passSurplus } from './unknown-members';

/** Reads a class without generated code. */
export function objectReader(layout: Layout): Formatter['deserialize'] {
  const { isMap, name, factory } = layout.contract;
  const { create, finish } = constructionOf(layout);
  const byIndex = layout.written.map((_, index) => layout.byKey.get(index));
  const readable = layout.slots.filter(({ member }) => member.isRead);

  function readMember(slot: Slot, target: object, reader: MessagePackReader, context: FormatterContext): void {
    if (reader.bytes[reader.position] === NIL) readNil(layout, slot, target, reader, context);
    else store(layout, slot, target, slot.formatter.deserialize(reader, context));
  }

  function readItems(count: number, target: object, reader: MessagePackReader, context: FormatterContext): void {
    let slot: Slot | undefined;
    try {
      for (let index = 0; index < byIndex.length; index++) {
        slot = byIndex[index];
        if (index >= count) {
          if (slot && !factory) settleAbsent(layout, slot, target);
        } else if (slot) readMember(slot, target, reader, context);
        else passGap(layout, index, target, reader);
      }
    } catch (error) {
      throw within(error, slot?.step ?? '');
    }
    if (count > byIndex.length) passSurplus(layout, count, target, reader);
  }

  function readEntries(count: number, target: object, reader: MessagePackReader, context: FormatterContext): void {
    const seen = new Array<boolean>(layout.slots.length);
    let seenCount = 0;
    let slot: Slot | undefined;
    try {
      for (let left = count; left > 0; left--) {
        slot = undefined;
        slot = findSlot(layout, target, reader);
        if (!slot) continue;
        if (seen[slot.index]) throw givenTwice(reader.position);
        seen[slot.index] = true;
        seenCount++;
        readMember(slot, target, reader, context);
      }
      if (seenCount === readable.length || factory) return;
      for (slot of readable) if (!seen[slot.index]) settleAbsent(layout, slot, target);
    } catch (error) {
      throw within(error, slot?.step ?? '');
    }
  }

  return (reader, context) => {
    reader.enter();
    const count = reader.readHeader(isMap ? 'map' : 'array', name);
    const target = create();
    if (!factory) reader.created(target);
    if (isMap) readEntries(count, target, reader, context);
    else readItems(count, target, reader, context);
    reader.depth--;
    return finish ? finish(target) : target;
  };
}

/** Reads a key and gives its slot. An entry that has none is dealt with whole. */
export function findSlot(layout: Layout, target: object, reader: MessagePackReader): Slot | undefined {
  const start = reader.position;
  const isText = (reader.bytes[start]! & 0xe0) === 0xa0 || reader.peekType() === 'str';
  // Ints would be another layout of the same members, and skipping them would lose them all.
  if (!isText && !reader.tryReadNil()) throw reader.mismatch(`a string key of ${layout.contract.name}`);
  const key = isText ? readKey(reader) : undefined;
  const slot = layout.byKey.get(key!);
  if (!slot) passEntry(layout, key, start, target, reader);
  return slot;
}

export function givenTwice(offset: number): FormatError {
  return new FormatError('is given twice', { offset });
}
