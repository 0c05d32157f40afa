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

/** The most bytes that text can take as a str. */
export function roomForText(text: string): number {
  return FIXSTR_ROOM + text.length * 3;
}

/**
 * Writes text as a str of the current spec, and returns its end. There must be room for a fixstr.
 * Returns 0 unless `spare` bytes are sure to be left behind it.
 */
export function putText(text: string, bytes: Uint8Array, view: DataView, start: number, spare: number): number {
  const end = text.length < FIXSTR_ROOM ? putShortAscii(text, view, start) : 0;
  if (end > 0) return end;
  return start + roomForText(text) + spare <= bytes.length ? putAnyText(text, bytes, view, start, 0x100) : 0;
}

/**
 * Encodes behind the header that the text likely needs, and moves it if it turns out to need another.
 * `str8Below` is 0 for the old spec, which has no str8.
 */
export function putAnyText(text: string, bytes: Uint8Array, view: DataView, start: number, str8Below: number): number {
  const { length } = text;
  const middle = length > 0 ? text.charCodeAt(length >> 1) : 0;
  const guessed = start + headerSizeOf(middle < 0x80 ? length : middle < 0x800 ? length * 2 : length * 3, str8Below);
  const size = encodeUtf8(text, bytes, guessed) - guessed;
  const headerSize = headerSizeOf(size, str8Below);
  if (start + headerSize !== guessed) bytes.copyWithin(start + headerSize, guessed, guessed + size);
  if (headerSize === 1) bytes[start] = 0xa0 | size;
  else if (headerSize === 2) view.setUint16(start, 0xd900 | size);
  else {
    bytes[start] = headerSize === 3 ? 0xda : 0xdb;
    if (headerSize === 3) view.setUint16(start + 1, size);
    else view.setUint32(start + 1, size);
  }
  return start + headerSize + size;
}

function headerSizeOf(size: number, str8Below: number): number {
  return size < 32 ? 1 : size < str8Below ? 2 : size < 0x10000 ? 3 : 5;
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
