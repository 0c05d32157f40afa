// Mirrors ../object/object-writer.ts. `o` is the instance, and `i` the index of the slot at hand.
import type { Formatter, FormatterContext } from '../../core/model/formatter';
import type { MessagePackWriter } from '../../core/wire/writer';
import { type Admit, ASK_AGAIN } from '../object/admission';
import type { Layout, Slot } from '../object/layout-types';
import { writeFailed } from '../object/member-values';
import { writeSlots } from '../object/object-writer';
import { checkNilIsSafe } from '../object/rehearsal';
import { hasKept } from '../object/unknown-members';
import { emitWriteBytes, encodeHeader, encodeKey } from './fixed-bytes';
import { emitEnter, emitFunction, literal, type Source } from './source';
import { emitResume, emitWrite, roomFor } from './write-value';

const HEADER_ROOM = 5;

/** `admit` is shared with `plain`, since it remembers what it has checked. */
export function emitObjectWriter(source: Source, layout: Layout, admit: Admit, plain: Formatter): string {
  const { contract, options, open } = layout;
  const isMap = contract.isMap || contract.isPartial;
  const listed = isMap ? layout.written.filter(Boolean) : layout.written;
  const written = open ? open.known.map((name) => layout.slots.find(({ member }) => member.name === name)) : listed;
  const keys = written.map((slot) => (slot && isMap ? encodeKey(slot.key, options.oldSpec) : undefined));
  // The header is written for all members, and corrected if `n`, the number of entries, turns out another.
  const isCounted = open !== undefined || listed.some((slot) => slot?.toStored);
  const sizes = written.map((slot, index) => (slot ? (keys[index]?.length ?? 0) + roomFor(slot.formatter) : 1));
  // Room is made once for all the members, and checked again only after a call.
  const total = sizes.reduce((sum, size) => sum + size, 0);
  let roomAfter = total;
  const members = written.map((slot, index) => {
    roomAfter -= sizes[index]!;
    if (open) return emitProperty(source, layout, open.known[index]!, slot, keys[index], roomAfter);
    if (!slot) return 'b[p++] = 0xc0;';
    const write = emitMember(source, layout, slot, keys[index], roomAfter);
    return `i = ${slot.index}; v = ${emitGet(source, slot)}; ${slot.toStored ? `if (v === undefined) n--; else { ${write} }` : write}`;
  });
  const self = source.constant(layout);
  const body = `${contract.keepUnknown ? `if (${source.constant(hasKept)}(o)) return ${source.constant(plain)}.serialize(w, o, c);` : ''}
  if (o?.constructor !== admitted) admitted = ${source.constant(admit)}(o, c);
  ${emitEnter('w')}
  let p, b, d, v, t, i = 0${open ? ', j = 0, names = Object.keys(o)' : ''}${isCounted ? `, n = ${open ? 0 : listed.length}, from = w.position - w.start` : ''};
  ${emitResume(HEADER_ROOM + total)}
  ${emitWriteBytes(encodeHeader(isMap, listed.length))}
  try {
${members.join('\n')}
  } catch (error) { throw ${source.constant(writeFailed)}(error, ${self}, ${self}.slots[i], o); }
  w.position = p; ${open ? emitOtherProperties(source, layout) : ''}
  ${isCounted ? `if (n !== ${listed.length}) w.amendMapHeader(from, ${listed.length}, n);` : ''} w.depth--;`;
  return `let admitted = ${source.constant(ASK_AGAIN)};\n${emitFunction('serialize', body)}`;
}

function emitGet(source: Source, { member }: Slot): string {
  return member.access ? `${source.constant(member.access)}.get(o)` : `o[${literal(member.name)}]`;
}

function emitMember(
  source: Source,
  layout: Layout,
  slot: Slot,
  key: Uint8Array | undefined,
  roomAfter: number,
): string {
  const name = source.constant(slot);
  const nilCheck = (): string =>
    `if (!${name}.takesNil) ${source.constant(checkNilIsSafe)}(${source.constant(layout)}, ${name}, o);`;
  const onNil = (slot.member.isOptional && !slot.member.isNullable) || layout.options.strict ? nilCheck() : '';
  return `${key ? emitWriteBytes(key) : ''}\n${emitWrite(source, slot.formatter, roomAfter, onNil)}`;
}

/**
 * A contractless instance is written in the order of its own `names`, of which `j` are done, as `n` entries.
 * Each known property is written here if it comes next, and what is then left goes to the plain writer.
 */
function emitProperty(
  source: Source,
  layout: Layout,
  name: string,
  slot: Slot | undefined,
  key: Uint8Array | undefined,
  roomAfter: number,
): string {
  const byPlainWriter = `{ i = -1; w.position = p; n += ${source.constant(writeProperty)}(${source.constant(layout)}, names[j - 1], o, w, c); ${emitResume(roomAfter, false)} }`;
  const direct = (each: Slot): string => `i = ${each.index}; v = ${emitGet(source, each)};
  if (v !== undefined && typeof v !== 'function') { n++; ${emitMember(source, layout, each, key, roomAfter)} } else`;
  return `if (names[j] === ${literal(name)}) { j++; ${slot ? direct(slot) : ''} ${byPlainWriter} }`;
}

function writeProperty(
  layout: Layout,
  name: string,
  instance: object,
  writer: MessagePackWriter,
  context: FormatterContext,
): number {
  const slot = layout.open!.slotNamed(name);
  return slot ? writeSlots(layout, [slot], true, instance, writer, context) : 0;
}

function emitOtherProperties(source: Source, layout: Layout): string {
  const self = source.constant(layout);
  return `if (${layout.open!.writesMore} || j < names.length) n += ${source.constant(writeSlots)}(${self}, ${self}.open.slotsToWrite(names, j), true, o, w, c);`;
}
