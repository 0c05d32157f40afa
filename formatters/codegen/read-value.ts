// Code that reads one value. Like the code that writes, it handles the common cases and calls the formatter for the rest.
// `b[e]` is never a valid head, so matching a head needs no check of the bounds.
import type { Formatter } from '../../core/model/formatter';
import { INTEGER_RANGES } from '../numbers';
import { type Traits, traitsOf } from '../traits';
import type { Source } from './source';

export const READ_LOCALS = 'const b = r.bytes, d = r.view, e = r.end; let p = r.position, h, v';

/** Runs a statement that moves the reader. */
export function emitCall(statement: string): string {
  return `{ r.position = p; ${statement}; p = r.position; }`;
}

/** Reads into `v`. The head must be in `h`. */
export function emitRead(source: Source, formatter: Formatter): string {
  const { inline, nil } = traitsOf(formatter);
  if (nil)
    return `if (h === 0xc0) { v = ${nil.value === null ? 'null' : 'undefined'}; p++; } else ${emitRead(source, nil.inner)}`;
  return [...fastPaths(inline), emitCall(`v = ${source.constant(formatter)}.deserialize(r, c)`)].join('\nelse ');
}

/** Reads the head of a fixarray or fixmap into `n`, and leaves other forms to `otherwise`. */
export function emitHeader(fixHead: number, otherwise: string): string {
  return `if ((b[p] & 0xf0) === ${fixHead}) n = b[p++] & 0x0f; else ${emitCall(`n = ${otherwise}`)}`;
}

/** A throw that has no offset of its own takes the reader's, so that must be up to date. */
export const CATCH_UP = 'if (r.position < p) r.position = p;';

function fastPaths(inline: Traits['inline']): string[] {
  switch (inline) {
    case undefined:
      return [];
    case 'boolean':
      return [BOOLEAN];
    case 'string':
      return [];
    case 'float64':
      return [FLOAT64];
    case 'number':
    case 'plain':
      return [...unsigned(Infinity), FLOAT64];
    default:
      return unsigned(INTEGER_RANGES[inline][1]);
  }
}

const BOOLEAN = 'if (h === 0xc2 || h === 0xc3) { v = h === 0xc3; p++; }';
const FLOAT64 = 'if (h === 0xcb && p + 9 <= e) { v = d.getFloat64(p + 1); p += 9; }';

function unsigned(max: number): string[] {
  const paths = ['if (h < 0x80) { v = h; p++; }'];
  if (max >= 0xff) paths.push('if (h === 0xcc && p + 2 <= e) { v = b[p + 1]; p += 2; }');
  if (max >= 0xffff) paths.push('if (h === 0xcd && p + 3 <= e) { v = d.getUint16(p + 1); p += 3; }');
  if (max >= 0x7fff_ffff)
    paths.push('if (h === 0xce && p + 5 <= e && b[p + 1] < 0x80) { v = d.getInt32(p + 1); p += 5; }');
  return paths;
}
