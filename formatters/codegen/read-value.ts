// Code that reads one value. Like the code that writes, it handles the common cases and calls the formatter for the rest.
// `b[e]` is never a valid head, so matching a head needs no check of the bounds.
import { type Inline, isNullable, type Plan } from '../plan';
import type { Source } from './source';

export const READ_LOCALS = 'const b = r.bytes, d = r.view, e = r.end; let p = r.position, h';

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
  const paths = fastPaths(plan.inline).map(([test, size, value]) => {
    const check = typeof size === 'number' && size > 1 ? ` && p + ${size} <= e` : '';
    return `if (${test}${check}) { const v = ${value}; p += ${size}; ${store('v')} }`;
  });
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

const BOOLEAN: Path = ['(h & 0xfe) === 0xc2', 1, 'h === 0xc3'];
const FLOAT64: Path = ['h === 0xcb', 9, 'd.getFloat64(p + 1)'];
const FIXSTR: Path = ['(h & 0xe0) === 0xa0', 'h - 0x9f', 'r.textAt(p, p + 1, h - 0xa0)'];
/** Each holds the values up to its limit. */
const UNSIGNED: readonly (readonly [limit: number, Path])[] = [
  [0x7f, ['h < 0x80', 1, 'h']],
  [0xff, ['h === 0xcc', 2, 'b[p + 1]']],
  [0xffff, ['h === 0xcd', 3, 'd.getUint16(p + 1)']],
  [0x7fff_ffff, ['h === 0xce && b[p + 1] < 0x80', 5, 'd.getInt32(p + 1)']],
];

function fastPaths(inline: Inline | undefined): Path[] {
  if (typeof inline !== 'string') return inline ? unsigned(inline) : [];
  const number = [...unsigned(Infinity), FLOAT64];
  return { boolean: [BOOLEAN], string: [FIXSTR], float64: [FLOAT64], number, plain: [...number, BOOLEAN, FIXSTR] }[
    inline
  ];
}

function unsigned(max: number): Path[] {
  return UNSIGNED.filter(([limit]) => limit <= max).map(([, path]) => path);
}
