// A naming policy cannot know that `uid` is `UID` elsewhere. Skipping that key would leave the member unread in silence.
import type { FormatterContext } from '../../core/model/formatter';
import { applyNamingPolicy } from '../../core/model/naming';
import { entryOf, quote } from '../../core/values';
import { seekKey } from '../../core/wire/look-ahead';
import type { MessagePackReader } from '../../core/wire/reader';
import type { Layout, Slot } from './layout-types';

const byLayout = new WeakMap<Layout, Map<string, Slot>>();

/** The members that were found under their own keys too, so that each is looked for once in each map. */
class Present extends Set<string> {}

/** @throws TypeMismatchError if the unknown key at `keyAt` is a missing member's but for its case. */
export function refuseMiscased(
  layout: Layout,
  key: string,
  keyAt: number,
  mapAt: number,
  reader: MessagePackReader,
  context: FormatterContext,
): void {
  const slot = slotButForCase(layout, key);
  if (!slot) return;
  const present = context.perMessage(Present);
  if (present.size === present.add(`${mapAt} ${slot.index}`).size) return;
  const { position } = reader;
  const hasKey = (own: string | number): boolean => ((reader.position = mapAt), seekKey(reader, own));
  if (![slot.key, ...slot.member.aliases].some(hasKey)) throw miscased(slot, key, keyAt, reader);
  reader.position = position;
}

/** The member that an unknown key may have been meant for. */
export function slotButForCase(layout: Layout, key: string): Slot | undefined {
  const { namingPolicy, strict } = layout.options;
  if ((!namingPolicy && !strict) || layout.dropped.has(key)) return undefined;
  const slot = entryOf(byLayout, layout, () => watchedSlots(layout)).get(fold(key));
  return slot && (strict || !mayBeAnotherMember(layout, key, slot)) ? slot : undefined;
}

export function miscased(slot: Slot, key: string, keyAt: number, reader: MessagePackReader): Error {
  const cure = `If it is ${slot.member.name}, declare that with @Key(${quote(key)}). If not, add it to the class's retiredKeys`;
  return reader.mismatch(`the key ${quote(String(slot.key))}`, keyAt, cure);
}

/** This serializer writes such data itself: it leaves the member out, and gives another property that key. */
function mayBeAnotherMember({ open, options }: Layout, key: string, slot: Slot): boolean {
  const isOwnSpelling = applyNamingPolicy(options.namingPolicy, applyNamingPolicy('camelCase', key)) === key;
  return isOwnSpelling && (open !== undefined || (options.omitDefaults && slot.mayBeOmitted));
}

/** A key that was spelled out is no guess, and one that is kept is not lost, so only `strict` doubts those. */
function watchedSlots({ slots, contract, options, open }: Layout): Map<string, Slot> {
  // Generated code has slots for the names that it has learned too, and must refuse no more than plain code.
  const declared = slots.filter(({ member }) => open?.known.includes(member.name) ?? true);
  const watched = declared.filter(
    ({ member }) => member.isRead && (options.strict || (member.followsNamingPolicy && !contract.keepUnknown)),
  );
  return new Map(watched.map((slot) => [fold(String(slot.key)), slot]));
}

/** Policies differ too on where words end: `ip_v4` and `ipv4`. */
function fold(key: string): string {
  return key.toLowerCase().replace(/(?<=[^-_])[-_]/g, '');
}
