import { viewOf } from './input';
import { hasVectorDecoder, ucs2Slice } from './native-text';

/** Up to this many bytes, decoding here and making one native copy beats TextDecoder. */
const OWN_DECODER_BYTES = hasVectorDecoder ? 320 : 2048;

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
/** Little-endian UTF-16. */
const unitBytes = new Uint8Array(OWN_DECODER_BYTES * 2);
const units = new DataView(unitBytes.buffer);

/** The text in a range of bytes, or undefined if they are not valid UTF-8. A caller that has their `view` saves making one. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number, view?: DataView): string | undefined {
  if (ucs2Slice && end - start <= OWN_DECODER_BYTES) {
    const size = decodeToUnits(view ?? viewOf(bytes), start, end);
    return size < 0 ? undefined : ucs2Slice.call(unitBytes, 0, size);
  }
  try {
    return decoder.decode(bytes.subarray(start, end));
  } catch (error) {
    if ((error as Error).name === 'TypeError') return undefined;
    throw error;
  }
}

/**
 * Returns the size of the UTF-16, or -1 for a cut, overlong, surrogate or out-of-range sequence.
 * It looks at four bytes at a time, with the first of them lowest in `word`.
 */
function decodeToUnits(view: DataView, start: number, end: number): number {
  let size = 0;
  for (let at = start; at < end;) {
    const word = end - at >= 4 ? view.getInt32(at, true) : lastWord(view, at, end);
    if ((word & 0x80808080) === 0) {
      units.setInt32(size, (word & 0xff) | ((word & 0xff00) << 8), true);
      units.setInt32(size + 4, ((word >> 16) & 0xff) | ((word >> 24) << 16), true);
      at += 4;
      size += 8;
    } else if ((word & 0x80) === 0) {
      units.setInt16(size, word & 0x7f, true);
      at += 1;
      size += 2;
    } else if (startsTwoBytes(word)) {
      // The second unit counts only if the word holds two such characters.
      units.setInt32(size, ((word & 0x1f001f) << 6) | ((word >> 8) & 0x3f003f), true);
      const step = startsTwoBytes(word >> 16) ? 4 : 2;
      at += step;
      size += step;
    } else if ((word & 0xc0c0f0) === 0x8080e0) {
      const code = ((word & 0x0f) << 12) | ((word >> 2) & 0xfc0) | ((word >> 16) & 0x3f);
      if (code < 0x800 || (code & 0xf800) === 0xd800) return -1;
      units.setInt16(size, code, true);
      at += 3;
      size += 2;
    } else {
      const code = ((word & 0x07) << 18) | ((word & 0x3f00) << 4) | ((word >> 10) & 0xfc0) | ((word >> 24) & 0x3f);
      if ((word & 0xc0c0c0f8) !== (0x808080f0 | 0) || code < 0x10000 || code > 0x10ffff) return -1;
      units.setInt32(size, (0xd7c0 + (code >> 10)) | ((0xdc00 | (code & 0x3ff)) << 16), true);
      at += 4;
      size += 4;
    }
  }
  return size;
}

function startsTwoBytes(word: number): boolean {
  return (word & 0xc0e0) === 0x80c0 && (word & 0x1e) !== 0;
}

/** The last one to three bytes, filled up with ff. No sequence holds that byte, so none can reach past the end. */
function lastWord(view: DataView, at: number, end: number): number {
  let word = -1;
  for (let from = end - 1; from >= at; from--) word = (word << 8) | view.getUint8(from);
  return word;
}

/** The range must not be empty. */
export function isAscii(view: DataView, start: number, end: number): boolean {
  if (end - start < 4) return (view.getInt8(start) | view.getInt8((start + end) >>> 1) | view.getInt8(end - 1)) >= 0;
  // The last word overlaps the one before, which spares a loop over the odd bytes.
  let bits = view.getInt32(end - 4, true);
  for (let at = start; at < end - 4; at += 4) bits |= view.getInt32(at, true);
  return (bits & 0x80808080) === 0;
}
