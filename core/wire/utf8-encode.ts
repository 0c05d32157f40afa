import { utf8Write } from './native-text';

/** From this many UTF-16 units on, one native call beats the loop. */
const NATIVE_FROM = 32;

const encoder = /* @__PURE__ */ new TextEncoder();

/**
 * Writes the text at `start` and returns its end. There must be room for three bytes a UTF-16 unit.
 * A lone surrogate becomes U+FFFD, as in .NET.
 */
export function encodeUtf8(text: string, bytes: Uint8Array, start: number): number {
  const length = text.length;
  if (length >= NATIVE_FROM) {
    if (utf8Write) return start + utf8Write.call(bytes, text, start, length * 3);
    return start + encoder.encodeInto(text, bytes.subarray(start)).written;
  }
  let end = start;
  for (let i = 0; i < length; i++) {
    let code = text.charCodeAt(i);
    if (code < 0x80) {
      bytes[end++] = code;
      continue;
    }
    if (code < 0x800) {
      bytes[end++] = 0xc0 | (code >> 6);
    } else {
      if ((code & 0xf800) === 0xd800) code = text.codePointAt(i)!;
      if (code > 0xffff) {
        i++;
        bytes[end++] = 0xf0 | (code >> 18);
        bytes[end++] = 0x80 | ((code >> 12) & 0x3f);
      } else {
        if ((code & 0xf800) === 0xd800) code = 0xfffd;
        bytes[end++] = 0xe0 | (code >> 12);
      }
      bytes[end++] = 0x80 | ((code >> 6) & 0x3f);
    }
    bytes[end++] = 0x80 | (code & 0x3f);
  }
  return end;
}

/** The size of the longest fixstr, with its head. */
export const FIXSTR_ROOM = 32;

/** The room that `putShortText` needs: a str8's header, and three bytes for each of 31 UTF-16 units. */
export const SHORT_TEXT_ROOM = 96;

/** Writes text of under 32 UTF-16 units that fits a fixstr, and returns its end. Returns 0 for any other text. */
export function putShortText(text: string, bytes: Uint8Array, view: DataView, start: number): number {
  return putShortAscii(text, view, start);
}

/** Writes short ASCII text as a whole fixstr and returns its end, or returns 0 for any other text. */
export function putShortAscii(text: string, view: DataView, start: number): number {
  const length = text.length;
  if (length >= FIXSTR_ROOM) return 0;
  // Four bytes a store, the head among them. The last store may run past the end, into room that is there.
  let word = 0xa0 | length;
  let at = start;
  let i = 0;
  for (; i + 4 <= length; i += 4, at += 4) {
    const a = text.charCodeAt(i);
    const b = text.charCodeAt(i + 1);
    const c = text.charCodeAt(i + 2);
    const d = text.charCodeAt(i + 3);
    if ((a | b | c | d) >= 0x80) return 0;
    view.setInt32(at, word | (a << 8) | (b << 16) | (c << 24), true);
    word = d;
  }
  for (let shift = 8; i < length; i++, shift += 8) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) return 0;
    word |= code << shift;
  }
  view.setInt32(at, word, true);
  return start + 1 + length;
}
