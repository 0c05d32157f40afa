// Map keys repeat. Finding one here by its bytes spares decoding it, and spares the engine hashing it again.
import type { MessagePackReader } from './reader';
import { decodeUtf8 } from './utf8-decode';

const HASH_BITS = 11;
/** A fixstr with its head takes up to eight 32-bit words. */
const WORDS_EACH = 8;

const cachedWords = new Int32Array(WORDS_EACH << HASH_BITS);
const cachedKeys = new Array<string>(1 << HASH_BITS).fill('');

/** Reads a str that is likely to come again. */
export function readKey(reader: MessagePackReader): string {
  const { view, position: at } = reader;
  const head = reader.bytes[at]!;
  const end = at + head - 0x9f;
  // Words are read whole, so there must be three bytes to spare.
  if (!(head >= 0xa0 && head < 0xc0 && end <= reader.end && end + 3 <= reader.bytes.length)) return reader.readString();
  const whole = (head - 0xa0) >> 2;
  const last = view.getInt32(at + whole * 4, true) << (24 - (head & 3) * 8);
  let hash = last;
  for (let i = 0; i < whole; i++) hash = (Math.imul(hash, 31) + view.getInt32(at + i * 4, true)) | 0;
  const index = Math.imul(hash ^ (hash >>> 15), 0x9e3779b1) >>> (32 - HASH_BITS);
  const base = index * WORDS_EACH;
  let isSame = cachedWords[base + whole] === last && cachedKeys[index]!.length === head - 0xa0;
  for (let i = 0; isSame && i < whole; i++) isSame = cachedWords[base + i] === view.getInt32(at + i * 4, true);
  if (!isSame) {
    const key = decodeUtf8(reader.bytes, at + 1, end, view);
    // Only ASCII is kept, so that a key's length in the table is also its size in bytes.
    if (key?.length !== head - 0xa0) return reader.readString();
    for (let i = 0; i < whole; i++) cachedWords[base + i] = view.getInt32(at + i * 4, true);
    cachedWords[base + whole] = last;
    cachedKeys[index] = key;
  }
  reader.position = end;
  return cachedKeys[index]!;
}

/** One byte from the head, first, middle and last bytes of a short key. */
export function roughHash(bytes: Uint8Array, at: number): number {
  const length = bytes[at]! & 0x1f;
  return (
    (length * 29 + bytes[at + Math.min(length, 1)]! * 11 + bytes[at + (length >> 1)]! * 47 + bytes[at + length]!) & 0xff
  );
}
