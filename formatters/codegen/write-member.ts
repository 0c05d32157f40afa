// Code that writes one member of `o`, with its key if the class is stored as a map.
import type { Layout, Slot } from '../object/layout-types';
import { emitWriteBytes, encodeKey } from './fixed-bytes';
import { literal, type Source } from './source';
import { emitWrite, roomFor } from './write-value';

/** The code for all the members of a class. */
export interface MembersWriter {
  /** By the index that the code keeps in `i`. */
  readonly slots: readonly (Slot | undefined)[];
  /** The number of items or entries. If `isCounted`, the code may find another, and has that in `n`. */
  readonly count: number;
  readonly isCounted: boolean;
  /** The bytes that `code` may count on. */
  readonly room: number;
  readonly code: string;
}

/** The property of `o` that holds the member. A contractless class may have learned its name from data. */
export function emitProperty(source: Source, { open }: Layout, { name }: Slot['member']): string {
  return `o[${open ? source.constant(name) : literal(name)}]`;
}

export function emitGet(source: Source, layout: Layout, { member }: Slot): string {
  return member.access ? `${source.constant(member.access)}.get(o)` : emitProperty(source, layout, member);
}

export function roomForMember(layout: Layout, slot: Slot): number {
  return keyBytes(layout, slot).length + roomFor(slot.formatter);
}

/** The value is in `v`. */
export function emitMember(source: Source, layout: Layout, slot: Slot, roomAfter: number): string {
  const nilCheck = (): string => {
    const name = source.constant(slot);
    return `if (${slot.member.isNullable ? 'v !== null && ' : ''}!${name}.takesNil) ${source.constant(layout.features.checkNilIsSafe)}(${source.constant(layout)}, ${name}, o);`;
  };
  const { isOptional, isNullable } = slot.member;
  const onNil = (isOptional && !isNullable) || layout.options.strict ? nilCheck() : '';
  const key = keyBytes(layout, slot);
  return `${key.length > 0 ? emitWriteBytes(key) : ''}\n${emitWrite(source, slot.formatter, roomAfter, onNil)}`;
}

function keyBytes({ contract, options }: Layout, { key }: Slot): Uint8Array {
  return contract.isMap || contract.isPartial ? encodeKey(key, options.oldSpec) : new Uint8Array(0);
}
