// Members in the data that the class does not have: skipped, refused, or kept to be written back.
import { ContractError } from '../../core/errors';
import { DEFAULT_VERSION_KEY } from '../../core/model/contract';
import type { MemberKey } from '../../core/model/declarations';
import { copyBytes } from '../../core/wire/input';
import type { MessagePackReader } from '../../core/wire/reader';
import { NIL } from '../../core/wire/tokens';
import type { MessagePackWriter } from '../../core/wire/writer';
import type { Layout } from './layout-types';
import { readVersion } from './stored-version';

/** An instance's unknown data, still encoded. */
export interface Kept {
  /** Values in the gaps of an array, by index. */
  readonly gaps: Map<number, Uint8Array>;
  /** What follows the known members: entries of a map, or items of an array. */
  readonly rest: Uint8Array[];
  /** How many entries or items are in `rest`. */
  count: number;
}

const kept = new WeakMap<object, Kept>();

export function unknownOf(instance: object): Kept | undefined {
  return kept.get(instance);
}

export function moveUnknown(from: object, to: object): void {
  const unknown = kept.get(from);
  if (unknown) kept.set(to, unknown);
}

/** Handles the value at an index that has no member. */
export function passGap(layout: Layout, index: number, target: object, reader: MessagePackReader): void {
  const start = reader.position;
  if (reader.tryReadNil() || !pass(layout, index, start, reader)) return;
  keptFor(target).gaps.set(index, copyBytes(reader.bytes, start, reader.position));
}

/** Handles the items of an array of `count` that lie beyond the class's last key. */
export function passSurplus(layout: Layout, count: number, target: object, reader: MessagePackReader): void {
  const first = layout.written.length;
  const unknown = layout.contract.keepUnknown ? keptFor(target) : undefined;
  let start = reader.position;
  for (let index = first; index < count; index++) {
    const at = reader.position;
    if (reader.tryReadNil() || pass(layout, index, at, reader) || !unknown) continue;
    unknown.rest.push(copyBytes(reader.bytes, start, at), Uint8Array.of(NIL));
    start = reader.position;
  }
  unknown?.rest.push(copyBytes(reader.bytes, start, reader.position));
  if (unknown) unknown.count = count - first;
}

/** Handles the value of a map entry whose key, read from `start`, has no member. */
export function passEntry(
  layout: Layout,
  key: string | undefined,
  start: number,
  target: object,
  reader: MessagePackReader,
): void {
  if (key === DEFAULT_VERSION_KEY && !layout.dropped.has(key)) refuseNewerVersion(layout, reader);
  if (!pass(layout, key, start, reader)) return;
  const unknown = keptFor(target);
  unknown.rest.push(copyBytes(reader.bytes, start, reader.position));
  unknown.count++;
}

export function writeKept(writer: MessagePackWriter, layout: Layout, bytes: Uint8Array): void {
  // References inside the kept bytes were numbered for another message.
  if (layout.options.preserveReferences)
    throw new ContractError('unknown members cannot be written with preserveReferences');
  writer.writeRaw(bytes);
}

/** A class that declares no version is version 1, and the program that has it may meet data of a later one. */
function refuseNewerVersion({ contract }: Layout, reader: MessagePackReader): void {
  if (contract.versionKey !== undefined || reader.peekType() !== 'int') return;
  const { position } = reader;
  readVersion(reader, contract);
  reader.position = position;
}

/** Skips the value, and says whether it is to be kept. */
function pass(layout: Layout, key: MemberKey | undefined, start: number, reader: MessagePackReader): boolean {
  const { keepUnknown, name, isMap } = layout.contract;
  const isStrict = layout.options.unknownMembers === 'throw';
  const isUnknown = (keepUnknown || isStrict) && !layout.dropped.has(key!);
  if (isUnknown && !keepUnknown) {
    throw reader.mismatch(
      isMap ? `a key of ${name}` : `no value at key ${key} of ${name}`,
      start,
      'The member is unknown',
    );
  }
  reader.skipUnknown();
  return isUnknown;
}

function keptFor(target: object): Kept {
  const unknown = kept.get(target) ?? { gaps: new Map<number, Uint8Array>(), rest: [], count: 0 };
  kept.set(target, unknown);
  return unknown;
}
