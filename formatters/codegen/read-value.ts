// Code that reads one value. Like the code that writes, it handles the common cases and calls the formatter for the rest.
// `b[e]` is never a valid head, so matching a head needs no check of the bounds.
import { timeAt } from '../../core/wire/timestamp';
import { areToldApart, type Inline, isNullable, type Plan } from '../plan';
import { emitMatchBytes, encodeChoices } from './fixed-bytes';
import type { Source } from './source';

export const READ_LOCALS = 'const b = r.bytes, d = r.view, e = r.end; let p = r.position, h, t';

/** Runs a statement that moves the reader. */
export function emitCall(statement: string): string {
  return `{ r.position = p; ${statement}; p = r.position; }`;
}

/** Gives the statement that puts a value in its place. */
export type Store = (value: string) => string;

/**
 * Reads the value whose head is in `h`. Each branch stores for itself: merged into one variable,
 * a float would be boxed, and an int would lose its cheaper store.
 */
export function emitRead(source: Source, plan: Plan, store: Store): string {
  const nil = plan.kind === 'nullable' ? 'null' : 'undefined';
  if (isNullable(plan))
    return `if (h === 0xc0) { p++; ${store(nil)} } else ${emitRead(source, plan.children[0]!, store)}`;
  const { inline } = plan;
  if (typeof inline === 'object' && 'one' in inline && areToldApart(inline.one, inline.many))
    return `if (${IS_ARRAY}) ${emitRead(source, inline.many, store)} else ${emitRead(source, inline.one, store)}`;
  const paths = fastPaths(source, inline).map(
    ([test, size, value]) => `if (${test}) { const v = ${value}; p += ${size}; ${store('v')} }`,
  );
  const call = `{ r.position = p; const v = ${source.constant(plan)}.deserialize(r, c); p = r.position; ${store('v')} }`;
  return [...paths, call].join('\nelse ');
}

/** Reads the head of a fixarray or fixmap into `n`, and leaves other forms to `otherwise`. */
export function emitHeader(fixHead: number, otherwise: string): string {
  return `if ((b[p] & 0xf0) === ${fixHead}) n = b[p++] & 0x0f; else ${emitCall(`n = ${otherwise}`)}`;
}

/** A throw that has no offset of its own takes the reader's, so that must be up to date. */
export const CATCH_UP = 'if (r.position < p) r.position = p;';

type Path = readonly [test: string, size: number | string, value: string];

/** The value must be all there before `condition` may look at it. */
function path(head: number, size: number, value: string, condition = ''): Path {
  return [`h === ${head} && p + ${size} <= e${condition && ` && ${condition}`}`, size, value];
}

const IS_ARRAY = '(h & 0xf0) === 0x90 || (h & 0xfe) === 0xdc';
const BOOLEAN: Path = ['(h & 0xfe) === 0xc2', 1, 'h === 0xc3'];
const FLOAT32 = /* @__PURE__ */ path(0xca, 5, 'd.getFloat32(p + 1)');
const FLOAT64 = /* @__PURE__ */ path(0xcb, 9, 'd.getFloat64(p + 1)');
/** A fixstr and a str8 share a call, so that V8 inlines it once. */
const TEXT: Path = [
  '(t = h ^ 0xa0) < 32 || h === 0xd9 && p + 2 <= e && (t = b[p + 1]) >= 0',
  '(h === 0xd9 ? 2 : 1) + t',
  'r.textAt(p, p + (h === 0xd9 ? 2 : 1), t)',
];

function fastPaths(source: Source, inline: Inline | undefined): Path[] {
  if (typeof inline === 'object') {
    if ('min' in inline) return integers(source, inline.min, inline.max);
    return ('one' in inline ? [] : encodeChoices(inline.choices)).map(([value, bytes]) => [
      `h === ${bytes[0]}${bytes.length > 1 ? ` && ${emitMatchBytes(bytes)}` : ''}`,
      bytes.length,
      source.constant(value),
    ]);
  }
  const number = (): Path[] => [FLOAT64, ...integers(source, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER)];
  const date = (head: number, size: number): Path =>
    path(head, size, 'new Date(t)', `(t = ${source.constant(timeAt)}(d, p)) >= 0`);
  switch (inline) {
    case 'boolean':
      return [BOOLEAN];
    case 'string':
      return [TEXT];
    case 'number':
      return number();
    case 'float32':
      return [FLOAT32];
    case 'float64':
      return [FLOAT64];
    case 'date':
      return source.isTerse ? [] : [date(0xd6, 6), date(0xd7, 10)];
    case 'plain':
      return source.isTerse ? [TEXT] : [TEXT, ...number(), BOOLEAN];
    default:
      return [];
  }
}

/** The forms whose every value is in the range. */
function integers(source: Source, min: number, max: number): Path[] {
  const WIDE = 'd.getInt32(p + 1) * 0x100000000 + d.getUint32(p + 5)';
  const forms: [least: number, most: number, Path][] = [
    // One test for both kinds of fixint spares a branch on the sign, which cannot be predicted.
    min < 0 ? [-32, 0x7f, ['(t = h << 24 >> 24) >= -32 && p < e', 1, 't']] : [0, 0x7f, ['h < 0x80', 1, 'h']],
    [0, 0xffff, path(0xcd, 3, 'd.getUint16(p + 1)')],
    [0, 0xff, path(0xcc, 2, 'b[p + 1]')],
    [0, 0x7fff_ffff, path(0xce, 5, 'd.getInt32(p + 1)', 'b[p + 1] < 0x80')],
    [-0x80, 0x7f, path(0xd0, 2, 'd.getInt8(p + 1)')],
    [-0x8000, 0x7fff, path(0xd1, 3, 'd.getInt16(p + 1)')],
    [-0x8000_0000, 0x7fff_ffff, path(0xd2, 5, 'd.getInt32(p + 1)')],
    [0, Number.MAX_SAFE_INTEGER, path(0xcf, 9, WIDE, 'd.getUint32(p + 1) < 0x200000')],
  ];
  const fitting = forms.filter(([least, most]) => min <= least && most <= max).map(([, , form]) => form);
  return source.isTerse ? fitting.slice(0, 1) : fitting;
}
