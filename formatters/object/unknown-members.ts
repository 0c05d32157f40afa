// Members in the data that the class does not have: skipped, refused, or kept to be written back.
import { ContractError, type MessagePackError } from '../../core/errors';
import { DEFAULT_VERSION_KEY } from '../../core/model/contract';
import type { MemberKey } from '../../core/model/declarations';
import type { FormatterContext } from '../../core/model/formatter';
import type { ResolvedOptions } from '../../core/model/options';
import { entryOf } from '../../core/values';
import { copyBytes } from '../../core/wire/input';
import { MessagePackReader } from '../../core/wire/reader';
import { NIL, tokenSize } from '../../core/wire/tokens';
import { tryRead } from '../checkpoint';
import { admitKey } from '../key-costs';
import type { Kept, Layout, Slot } from './layout-types';
import { givenTwice } from './member-values';
import { readVersion } from './stored-version';

export const ARRAY_CURE = 'Have Nerdbank write default values, so that it stores an array';

const kept = new WeakMap<object, Kept>();

class UnknownKeys extends Map<object, Set<number>> {}

export function hasKept(instance: object): boolean {
  return kept.has(instance);
}

/** @throws ContractError if this layout would read the instance's kept members as something else. */
export function keptBy(instance: object, { options, byKey, dropped }: Layout): Kept | undefined {
  const unknown = kept.get(instance);
  if (!unknown) return undefined;
  const all = [...unknown.rest, ...unknown.gaps.values()].filter((bytes) => bytes.some((byte) => byte !== NIL));
  // References inside the kept bytes were numbered for another message.
  if (
    (options.preserveReferences && all.length > 0) ||
    (unknown.options.preserveReferences && all.some((bytes) => holdsReference(bytes, unknown.options)))
  ) {
    throw new ContractError('unknown members cannot be written with preserveReferences, or hold references from it');
  }
  const taken = unknown.keys.find((key) => byKey.has(key!) || dropped.has(key!));
  if (taken === undefined) return unknown;
  throw new ContractError(
    `keeps the unknown member ${JSON.stringify(taken)}, and that key has a meaning here. Write it with the options that read it`,
  );
}

export function moveUnknown(from: object, to: object): void {
  const unknown = kept.get(from);
  if (unknown) kept.set(to, unknown);
}

export function passGap(
  layout: Layout,
  index: number,
  target: object,
  reader: MessagePackReader,
  context: FormatterContext,
): void {
  const start = reader.position;
  if (reader.tryReadNil() || !pass(layout, index, start, reader, context)) return;
  keptFor(target, layout).gaps.set(index, copyBytes(reader.bytes, start, reader.position));
}

export function passSurplus(
  layout: Layout,
  count: number,
  target: object,
  reader: MessagePackReader,
  context: FormatterContext,
): void {
  const first = layout.written.length;
  const unknown = layout.contract.keepUnknown ? keptFor(target, layout) : undefined;
  let start = reader.position;
  for (let index = first; index < count; index++) {
    const at = reader.position;
    if (reader.tryReadNil() || pass(layout, index, at, reader, context) || !unknown) continue;
    unknown.rest.push(copyBytes(reader.bytes, start, at), Uint8Array.of(NIL));
    start = reader.position;
  }
  unknown?.rest.push(copyBytes(reader.bytes, start, reader.position));
  if (unknown) unknown.count = count - first;
}

/** Handles the value of a map entry whose key, read from `start`, has no member. */
export function passEntry(
  layout: Layout,
  key: MemberKey | undefined,
  start: number,
  target: object,
  reader: MessagePackReader,
  context: FormatterContext,
): void {
  if (typeof key === 'number') {
    const { keepUnknown, name } = layout.contract;
    const seen = entryOf(context.perMessage(UnknownKeys), target, () => new Set<number>());
    if (seen.size === seen.add(key).size) throw givenTwice(start);
    admitKey(seen, key, start, context);
    if (!keepUnknown || key < layout.written.length || layout.dropped.has(key))
      return passGap(layout, key, target, reader, context);
    throw reader.mismatch(`a key that ${name} can keep`, start, ARRAY_CURE);
  }
  if (key === DEFAULT_VERSION_KEY && !layout.dropped.has(key)) refuseNewerVersion(layout, reader);
  if (!pass(layout, key, start, reader, context)) return;
  const unknown = keptFor(target, layout);
  unknown.rest.push(copyBytes(reader.bytes, start, reader.position));
  unknown.keys.push(key);
  unknown.count++;
}

/** Passes over a value. That of a member which is only written is read and dropped, to count its reference ids. */
export function passUnread(slot: Slot | undefined, reader: MessagePackReader, context: FormatterContext): void {
  const isCounted = reader.watcher && slot?.member.isWritten && tryRead(slot.formatter, reader, context, Error);
  if (!isCounted) reader.skipUnknown();
}

export function unknownMember(
  { contract }: Layout,
  key: MemberKey | undefined,
  start: number,
  reader: MessagePackReader,
): MessagePackError {
  const expected = contract.isMap ? `a key of ${contract.name}` : `no value at key ${key} of ${contract.name}`;
  return reader.mismatch(expected, start, 'The member is unknown');
}

/** A class that declares no version is version 1, and the program that has it may meet data of a later one. */
function refuseNewerVersion({ contract }: Layout, reader: MessagePackReader): void {
  if (contract.versionKey !== undefined || reader.peekType() !== 'int') return;
  const { position } = reader;
  readVersion(reader, contract);
  reader.position = position;
}

/** Skips the value, and says whether it is to be kept. */
function pass(
  layout: Layout,
  key: MemberKey | undefined,
  start: number,
  reader: MessagePackReader,
  context: FormatterContext,
): boolean {
  const { keepUnknown } = layout.contract;
  const isUnknown = (keepUnknown || layout.options.unknownMembers === 'throw') && !layout.dropped.has(key!);
  if (isUnknown && !keepUnknown) throw unknownMember(layout, key, start, reader);
  passUnread(reader.watcher && layout.slots.find((slot) => slot.key === key), reader, context);
  return isUnknown;
}

function keptFor(target: object, { options }: Layout): Kept {
  return entryOf(kept, target, () => ({ gaps: new Map(), rest: [], count: 0, keys: [], options }));
}

/** A typeless value may hold one too, where it is out of sight. */
function holdsReference(bytes: Uint8Array, { extensionCodes }: ResolvedOptions): boolean {
  const reader = new MessagePackReader(bytes);
  for (; reader.remaining > 0; reader.position += tokenSize(bytes, reader.position)) {
    if ([extensionCodes.reference, extensionCodes.typeless].includes(reader.peekExtensionType()!)) return true;
  }
  return false;
}
