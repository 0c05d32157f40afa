// Mirrors ../object/object-writer.ts. `o` is the instance, and `i` the index of the slot at hand.
import { ASK_AGAIN } from '../object/admission';
import type { Layout } from '../object/layout-types';
import { writeFailed } from '../object/member-values';
import { hasKept } from '../object/unknown-members';
import type { ObjectSubject } from '../subject';
import { emitWriteBytes, encodeHeader } from './fixed-bytes';
import { propertiesWriter } from './open-writer';
import { emitEnter, emitFunction, type Source } from './source';
import { emitGet, emitMember, type MembersWriter, roomForMember } from './write-member';
import { emitResume } from './write-value';

const HEADER_ROOM = 5;

export function emitObjectWriter(source: Source, { layout, admit, plain, properties }: ObjectSubject): string {
  const { contract, open } = layout;
  const isMap = contract.isMap || contract.isPartial;
  const { slots, count, isCounted, room, code } = properties
    ? propertiesWriter(source, layout, properties)
    : slotsWriter(source, layout, isMap);
  // The header is written for the likely count, and corrected if `n`, the number of entries, turns out another.
  const body = `${contract.keepUnknown ? `if (${source.constant(hasKept)}(o)) return ${source.constant(plain)}.serialize(w, o, c);` : ''}
  if (o?.constructor !== admitted${open ? ' || Object.getPrototypeOf(o) !== admitted.prototype' : ''}) admitted = ${source.constant(admit)}(o, c);
  ${emitEnter('w')}
  let p, b, d, v, t, i = 0${isCounted ? `, n = ${open ? 0 : count}, from = w.position - w.start` : ''};
  ${emitResume(HEADER_ROOM + room)}
  ${emitWriteBytes(encodeHeader(isMap, count))}
  try {
${code}
  } catch (error) { throw ${source.constant(writeFailed)}(error, ${source.constant(layout)}, ${source.constant(slots)}[i], o); }
  w.position = p;
  ${isCounted ? `if (n !== ${count}) w.amendMapHeader(from, ${count}, n);` : ''} w.depth--;`;
  return `let admitted = ${source.constant(ASK_AGAIN)};\n${emitFunction('serialize', body)}`;
}

function slotsWriter(source: Source, layout: Layout, isMap: boolean): MembersWriter {
  const slots = isMap ? layout.written.filter(Boolean) : layout.written;
  source.expectValues(slots.length);
  const sizes = slots.map((slot) => (slot ? roomForMember(layout, slot) : 1));
  // Room is made once for all the members, and checked again only after a call.
  const room = sizes.reduce((sum, size) => sum + size, 0);
  let roomAfter = room;
  const members = slots.map((slot, index) => {
    roomAfter -= sizes[index]!;
    if (!slot) return 'b[p++] = 0xc0;';
    const write = emitMember(source, layout, slot, roomAfter);
    const get = `i = ${index}; v = ${emitGet(source, layout, slot)};`;
    if (!slot.toStored) return `${get} ${write}`;
    // Only the slot knows whether reading can do without the member.
    return `${get} if (v === undefined && (v = ${source.constant(slot)}.toStored(o)) === undefined) n--; else { ${write} }`;
  });
  return {
    slots,
    count: slots.length,
    isCounted: slots.some((slot) => slot?.toStored),
    room,
    code: members.join('\n'),
  };
}
