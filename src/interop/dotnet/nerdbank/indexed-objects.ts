// A class with int keys, once Nerdbank leaves its defaults out: an array that is cut short,
// or a map from key to value where that is smaller.
import { within } from '../../../../core/error-path';
import { VersionError } from '../../../../core/errors';
import type { Formatter } from '../../../../core/model/formatter';
import { admitKey } from '../../../../formatters/key-costs';
import { admission } from '../../../../formatters/object/admission';
import { constructionOf } from '../../../../formatters/object/construction';
import type { Layout, Slot } from '../../../../formatters/object/layout-types';
import {
  checkNilIsSafe,
  getMember,
  readNil,
  settleAbsent,
  store,
  writeFailed,
} from '../../../../formatters/object/member-values';
import { givenTwice } from '../../../../formatters/object/object-reader';
import { objectWriter } from '../../../../formatters/object/object-writer';
import { defaultTest } from '../../../../formatters/object/omit-defaults';
import { passGap } from '../../../../formatters/object/unknown-members';
import { own, traitsOf } from '../../../../formatters/traits';

const ARRAY_CURE = 'Have Nerdbank write default values, so that it stores an array';

/** Adds the map form to the formatter of a class with int keys. */
export function withIndexedMaps(arrays: Formatter, layout: Layout): Formatter {
  const readMap = mapReader(layout);
  const write = layout.options.omitDefaults ? omittingWriter(layout) : undefined;
  return own(
    {
      serialize: write ?? ((writer, value: object, context) => arrays.serialize(writer, value, context)),
      deserialize: (reader, context) =>
        reader.peekType() === 'map' ? readMap(reader, context) : (arrays.deserialize(reader, context) as object),
    },
    traitsOf(arrays),
  );
}

/** A default inside an array is written as its value, since .NET refuses nil for a number. */
function omittingWriter(layout: Layout): Formatter<object>['serialize'] {
  const { contract, options, written } = layout;
  // Kept members and versions are found by their place in an array.
  if (contract.keepUnknown || contract.versionKey !== undefined) {
    return objectWriter({ ...layout, options: { ...options, omitDefaults: false } });
  }
  const admit = admission(contract);
  const isDefault = defaultTest(layout);
  return (writer, instance, context) => {
    admit(instance);
    const kept = written.filter((slot) => slot && !isDefault(slot, instance));
    const last = Number(kept.at(-1)?.key ?? -1);
    const keyBytes = last < 0x80 ? 1 : last < 0x100 ? 2 : last < 0x10000 ? 3 : 5;
    const isMap = keyBytes * kept.length < last + 1 - kept.length;
    writer.enter();
    if (isMap) writer.writeMapHeader(kept.length);
    else writer.writeArrayHeader(last + 1);
    let slot: Slot | undefined;
    try {
      for (slot of isMap ? kept : written.slice(0, last + 1)) {
        if (!slot) {
          writer.writeNil();
          continue;
        }
        if (isMap) writer.writeInteger(slot.key as number);
        const value = getMember(slot.member, instance);
        if ((value === null || value === undefined) && !slot.takesNil) checkNilIsSafe(layout, slot, instance);
        slot.formatter.serialize(writer, value, context);
      }
    } catch (error) {
      throw writeFailed(error, slot, instance);
    }
    writer.depth--;
  };
}

function mapReader(layout: Layout): Formatter<object>['deserialize'] {
  const { name, factory, keepUnknown, version, versionKey } = layout.contract;
  const construction = constructionOf(layout);
  const readable = layout.slots.filter(({ member }) => member.isRead);
  const otherVersion = (offset: number): VersionError =>
    new VersionError(`only version ${version} of ${name} can be read from a map. ${ARRAY_CURE}`, { offset });
  return (reader, context) => {
    const offset = reader.position;
    let storedVersion = 1;
    reader.enter();
    const count = reader.readMapHeader();
    const target = construction.create();
    if (!factory) reader.created(target);
    const seen = new Set<number>();
    let slot: Slot | undefined;
    try {
      for (let left = count; left > 0; left--) {
        slot = undefined;
        const at = reader.position;
        const key = reader.readIntegerIn(0, Number.MAX_SAFE_INTEGER, `an int key of ${name}`);
        slot = layout.byKey.get(key);
        if (seen.size === seen.add(key).size) throw givenTwice(at);
        admitKey(seen, key, at, context);
        if (key === versionKey) storedVersion = reader.tryReadNil() ? 1 : reader.readInteger();
        else if (slot && reader.peekType() === 'nil') readNil(layout, slot, target, reader, context);
        else if (slot) store(layout, slot, target, slot.formatter.deserialize(reader, context));
        else if (!keepUnknown || key < layout.written.length || layout.dropped.has(key)) {
          passGap(layout, key, target, reader);
        } else throw reader.mismatch(`a key that ${name} can keep`, at, ARRAY_CURE);
      }
      slot = undefined;
      if (versionKey !== undefined && storedVersion !== version) throw otherVersion(offset);
      if (!factory) for (slot of readable) if (!seen.has(slot.key as number)) settleAbsent(layout, slot, target);
    } catch (error) {
      throw within(error, slot?.step ?? '');
    }
    reader.depth--;
    return construction.finish?.(target) ?? target;
  };
}
