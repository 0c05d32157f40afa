// Mirrors ../object/object-writer.ts. `o` is the instance, and `i` the index of the slot at hand.
import { admission, ASK_AGAIN } from '../object/admission';
import type { Layout, Slot } from '../object/layout-types';
import { checkNilIsSafe, writeFailed } from '../object/member-values';
import { objectWriter } from '../object/object-writer';
import { unknownOf } from '../object/unknown-members';
import { emitWriteBytes, encodeHeader, encodeKey } from './fixed-bytes';
import { emitEnter, literal, type Source } from './source';
import { emitResume, emitWrite, roomFor } from './write-value';

const HEADER_ROOM = 5;

/** Declares a function named `serialize`. Its parentheses make V8 compile it at once, and not parse it twice. */
export function emitObjectWriter(source: Source, layout: Layout): string {
  const { contract, options, written } = layout;
  if (options.omitDefaults) return `const serialize = ${source.constant(objectWriter(layout))};`;
  const keys = written.map((slot) => (contract.isMap ? encodeKey(slot!.key as string, options.oldSpec) : undefined));
  const sizes = written.map((slot, index) => (slot ? (keys[index]?.length ?? 0) + roomFor(slot.formatter) : 1));
  // Room is made once for all the members, and checked again only after a call.
  const total = sizes.reduce((sum, size) => sum + size, 0);
  let roomAfter = total;
  const members = written.map((slot, index) => {
    roomAfter -= sizes[index]!;
    return slot ? emitMember(source, layout, slot, keys[index], roomAfter) : 'b[p++] = 0xc0;';
  });
  const withUnknown = (): string =>
    `if (${source.constant(unknownOf)}(o)) return ${source.constant(objectWriter(layout))}(w, o, c);`;
  return `let admitted = ${source.constant(ASK_AGAIN)};
const serialize = (function (w, o, c) {
  ${contract.keepUnknown ? withUnknown() : ''}
  if (o?.constructor !== admitted) admitted = ${source.constant(admission(contract))}(o);
  ${emitEnter('w')}
  let p, b, d, v, t, i = 0;
  ${emitResume(HEADER_ROOM + total)}
  ${emitWriteBytes(encodeHeader(contract.isMap, written.length))}
  try {
${members.join('\n')}
  } catch (error) { throw ${source.constant(writeFailed)}(error, ${source.constant(layout.slots)}[i], o); }
  w.position = p; w.depth--;
});`;
}

function emitMember(
  source: Source,
  layout: Layout,
  slot: Slot,
  key: Uint8Array | undefined,
  roomAfter: number,
): string {
  const { access, name, isOptional, isNullable } = slot.member;
  const value = access ? `${source.constant(access)}.get(o)` : `o[${literal(name)}]`;
  const onNil = isOptional && !isNullable ? emitNilCheck(source, layout, slot) : '';
  return `i = ${slot.index}; ${key ? emitWriteBytes(key) : ''} v = ${value};\n${emitWrite(source, slot.formatter, roomAfter, onNil)}`;
}

function emitNilCheck(source: Source, layout: Layout, slot: Slot): string {
  const name = source.constant(slot);
  return `if (!${name}.takesNil) ${source.constant(checkNilIsSafe)}(${source.constant(layout)}, ${name}, o);`;
}
