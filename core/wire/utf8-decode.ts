import { ucs2Slice } from './native-text';

/** Up to this many bytes, decoding here and making one native copy beats TextDecoder. */
const OWN_DECODER_BYTES = 2048;

const decoder = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });
const units = new Uint16Array(OWN_DECODER_BYTES);
const unitBytes = new Uint8Array(units.buffer);

/** The text in a range of bytes, or undefined if they are not valid UTF-8. */
export function decodeUtf8(bytes: Uint8Array, start: number, end: number): string | undefined {
  if (ucs2Slice && end - start <= OWN_DECODER_BYTES) {
    const count = decodeToUnits(bytes, start, end);
    return count < 0 ? undefined : ucs2Slice.call(unitBytes, 0, count * 2);
  }
  try {
    return decoder.decode(bytes.subarray(start, end));
  } catch (error) {
    if ((error as Error).name === 'TypeError') return undefined;
    throw error;
  }
}

/** Returns the number of UTF-16 units, or -1 for a cut, overlong, surrogate or out-of-range sequence. */
function decodeToUnits(bytes: Uint8Array, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end;) {
    const lead = bytes[at++]!;
    if (lead < 0x80) {
      units[count++] = lead;
      continue;
    }
    if (at + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3) > end) return -1;
    // The xor leaves a continuation byte's six bits, and makes any other byte larger than 0x3f.
    const second = bytes[at++]! ^ 0x80;
    if (lead < 0xe0) {
      if (lead < 0xc2 || second > 0x3f) return -1;
      units[count++] = ((lead & 0x1f) << 6) | second;
      continue;
    }
    const third = bytes[at++]! ^ 0x80;
    if (lead < 0xf0) {
      const code = ((lead & 0x0f) << 12) | (second << 6) | third;
      if ((second | third) > 0x3f || code < 0x800 || (code & 0xf800) === 0xd800) return -1;
      units[count++] = code;
      continue;
    }
    const fourth = bytes[at++]! ^ 0x80;
    const code = ((lead & 0x0f) << 18) | (second << 12) | (third << 6) | fourth;
    if ((second | third | fourth) > 0x3f || code < 0x10000 || code > 0x10ffff) return -1;
    units[count++] = 0xd7c0 + (code >> 10);
    units[count++] = 0xdc00 | (code & 0x3ff);
  }
  return count;
}

/** The range must not be empty. */
export function isAscii(view: DataView, start: number, end: number): boolean {
  if (end - start < 4) return (view.getInt8(start) | view.getInt8((start + end) >>> 1) | view.getInt8(end - 1)) >= 0;
  // The last word overlaps the one before, which spares a loop over the odd bytes.
  let bits = view.getInt32(end - 4, true);
  for (let at = start; at < end - 4; at += 4) bits |= view.getInt32(at, true);
  return (bits & 0x80808080) === 0;
}
