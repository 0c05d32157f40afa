// Code that writes `v`. It handles the common values of a built-in type itself, and gives every other to the
// formatter, which therefore remains the one place that knows the rules and the errors.
import { isArray } from '../../core/values';
import { DATE_ROOM, NUMBER_ROOM, putDate, putInt32, putInt32In, putScalar, putWideInteger } from '../../core/wire/put';
import { FIXSTR_ROOM, putText } from '../../core/wire/utf8-encode';
import { areToldApart, type Inline, isNullable, type Plan } from '../plan';
import { emitWriteBytes, encodeChoices } from './fixed-bytes';
import type { Source } from './source';

/** The most bytes that the code writes without calling the formatter. */
export function roomFor(plan: Plan): number {
  const { inline } = plan;
  if (isNullable(plan)) return Math.max(1, roomFor(plan.children[0]!));
  if (typeof inline === 'object')
    return 'one' in inline ? roomFor(inline.one) : 'min' in inline ? NUMBER_ROOM : FIXSTR_ROOM;
  return inline === 'string' || inline === 'plain' ? FIXSTR_ROOM : inline ? DATE_ROOM : 0;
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
    ? `if (v === ${plan.kind === 'nullable' ? 'null' : 'undefined'}) b[p++] = 0xc0;
      else { w.position = p; ${source.constant(plan)}.serialize(w, v, c); ${emitResume(roomAfter, false)} }`
    : 'b[p++] = 0xc0;';
  if (isNullable(plan))
    return `if (v === null || v === undefined) { ${onNil} ${writeNil} } else ${emitWrite(source, plan.children[0]!, roomAfter)}`;
  if (typeof inline === 'object' && 'one' in inline && areToldApart(inline.one, inline.many))
    return `if (${source.constant(isArray)}(v)) ${emitWrite(source, inline.many, roomAfter)} else ${emitWrite(source, inline.one, roomAfter, onNil)}`;
  const paths = fastPaths(source, inline, roomAfter);
  const checkNil = onNil && `if (v === null || v === undefined) { ${onNil} } `;
  const call = `{ ${checkNil}w.position = p; ${source.constant(plan)}.serialize(w, v, c); ${emitResume(roomAfter, paths.length === 0 && !source.isTerse)} }`;
  return [...paths, call].join('\nelse ');
}

function fastPaths(source: Source, inline: Inline | undefined, roomAfter: number): string[] {
  if (typeof inline === 'object') {
    if ('min' in inline) return integers(source, inline.min, inline.max);
    return 'one' in inline ? [] : encodeChoices(inline.choices).map(([value, bytes]) => choice(source, value, bytes));
  }
  // The old spec has other headers for text, and no dates.
  if (source.options.oldSpec && (inline === 'string' || inline === 'date')) return [];
  switch (inline) {
    case 'boolean':
      return [BOOLEAN];
    case 'string':
      return [tried(source, putText, `v, b, d, p, ${roomAfter}`, "typeof v === 'string' && ")];
    case 'number':
      return [FRACTION, ...integers(source, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)];
    case 'float32':
      return [`if (typeof v === 'number' && Math.abs(v) < 3e38) { b[p] = 0xca; d.setFloat32(p + 1, v); p += 5; }`];
    case 'float64':
      return [float64('')];
    case 'date':
      return [tried(source, putDate, 'v, d, p')];
    case 'plain':
      return [...(source.isTerse ? [] : [FRACTION]), tried(source, putScalar, `v, b, d, p, ${roomAfter}`)];
    default:
      return [];
  }
}

const BOOLEAN = `if (typeof v === 'boolean') b[p++] = v ? 0xc3 : 0xc2;`;

const FRACTION = /* @__PURE__ */ float64(' && Math.floor(v) !== v');

/** Calls a function that gives the end of what it wrote, or 0 for a value that it leaves to the formatter. */
function tried(source: Source, put: (...values: never[]) => number, values: string, condition = ''): string {
  return `if (${condition}(t = ${source.constant(put)}(${values})) > 0) p = t;`;
}

function float64(condition: string): string {
  return `if (typeof v === 'number'${condition}) { b[p] = 0xcb; d.setFloat64(p + 1, v); p += 9; }`;
}

function choice(source: Source, value: unknown, bytes: Uint8Array): string {
  return `if (${value === 0 ? 'Object.is(v, 0)' : `v === ${source.constant(value)}`}) { ${emitWriteBytes(bytes)} }`;
}

/** The commonest forms are spelled out, since V8 inlines only so many calls into one function. */
function integers(source: Source, min: number, max: number): string[] {
  const terse = (): string =>
    tried(source, putInt32In, `v, ${Math.max(min, -0x8000_0000)}, ${Math.min(max, 0x7fff_ffff)}, d, p`);
  const inRange = `${min > -0x8000_0000 ? ` && v >= ${min}` : ''}${max < 0x7fff_ffff ? ` && v <= ${max}` : ''}`;
  const narrow = source.isTerse
    ? terse()
    : `if (typeof v === 'number' && (v | 0) === v${inRange} && !Object.is(v, -0)) {
  if ((v + 32) >>> 0 < 160) b[p++] = v; else p = ${source.constant(putInt32)}(v | 0, d, p);
}`;
  if (max <= 0x7fff_ffff) return [narrow];
  const isWide = `typeof v === 'number' && Math.floor(v) === v && v !== 0 && v >= ${min} && v <= ${max}`;
  return [narrow, `if (${isWide}) p = ${source.constant(putWideInteger)}(v, d, p);`];
}
