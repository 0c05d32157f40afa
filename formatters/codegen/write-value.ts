// Code that writes `v`. It handles the common values of a built-in type itself, and gives every other to the
// formatter, which therefore remains the one place that knows the rules and the errors.
import { FIXSTR_ROOM, putShortAscii } from '../../core/wire/utf8-encode';
import { type Inline, isNullable, type Plan } from '../plan';
import type { Source } from './source';

const NUMBER_ROOM = 9;

/** The most bytes that the code writes without calling the formatter. */
export function roomFor(plan: Plan): number {
  const { inline } = plan;
  if (isNullable(plan)) return Math.max(1, roomFor(plan.children[0]!));
  return inline === 'string' || inline === 'plain' ? FIXSTR_ROOM : inline ? NUMBER_ROOM : 0;
}

/** Takes the position from the writer, with room for `size` bytes. */
export function emitResume(size: number, isHot = true): string {
  // Spelled out, the check is faster; as a call, it is less to compile.
  const check = isHot && size > 0 ? `if (w.position + ${size} > w.bytes.length) w.reserve(${size}); ` : '';
  return `${check}p = ${isHot ? 'w.position' : `w.reserve(${size})`}; b = w.bytes; d = w.view;`;
}

/** `roomAfter` is the room that the code which follows counts on. `onNil` runs before nil is written. */
export function emitWrite(source: Source, plan: Plan, roomAfter: number, onNil = ''): string {
  const { inline } = plan;
  const writeNil = plan.writesOneNil
    ? `w.position = p; ${source.constant(plan)}.serialize(w, v, c); ${emitResume(roomAfter, false)}`
    : 'b[p++] = 0xc0;';
  if (isNullable(plan))
    return `if (v === null || v === undefined) { ${onNil} ${writeNil} } else ${emitWrite(source, plan.children[0]!, roomAfter)}`;
  const checkNil = onNil && `if (v === null || v === undefined) { ${onNil} } `;
  const call = `{ ${checkNil}w.position = p; ${source.constant(plan)}.serialize(w, v, c); ${emitResume(roomAfter, !inline)} }`;
  return [...fastPaths(source, inline), call].join('\nelse ');
}

function fastPaths(source: Source, inline: Inline | undefined): string[] {
  if (typeof inline !== 'string') return inline ? [unsigned(inline)] : [];
  const [string, number] = [[shortString(source)], [unsigned(Infinity), FRACTION]];
  return { boolean: [BOOLEAN], string, float64: [float64('')], number, plain: [...string, ...number, BOOLEAN] }[inline];
}

const BOOLEAN = `if (typeof v === 'boolean') b[p++] = v ? 0xc3 : 0xc2;`;
const FRACTION = float64(' && Math.floor(v) !== v');

function float64(condition: string): string {
  return `if (typeof v === 'number'${condition}) { b[p] = 0xcb; d.setFloat64(p + 1, v); p += 9; }`;
}

function shortString(source: Source): string {
  return `if (typeof v === 'string' && (t = ${source.constant(putShortAscii)}(v, d, p)) > 0) p = t;`;
}

function unsigned(max: number): string {
  return `if (typeof v === 'number' && v >>> 0 === v${max < 0xffff_ffff ? ` && v <= ${max}` : ''} && !Object.is(v, -0)) {
  if (v < 0x80) b[p++] = v;
  else if (v < 0x100) { b[p] = 0xcc; b[p + 1] = v; p += 2; }
  else if (v < 0x10000) { b[p] = 0xcd; d.setUint16(p + 1, v); p += 3; }
  else { b[p] = 0xce; d.setUint32(p + 1, v); p += 5; }
}`;
}
