// https://github.com/lz4/lz4/blob/dev/doc/lz4_Block_format.md
import { FormatError } from '../errors';
import { viewOf } from './input';

/** No byte of a block stands for more than this many. */
export const MAX_LZ4_RATIO = 255;

/** From this length on, one native copy beats a loop. */
const NATIVE_COPY_FROM = 96;
/** Copies move 16 bytes a round, so they need this much room beyond their length. */
const OVERRUN = 16;

/**
 * Unpacks one raw block, which must fill `target` exactly.
 * @throws FormatError if the block is corrupt. Nothing outside `source` and `target` is touched.
 */
export function decompressBlock(source: Uint8Array, target: Uint8Array): void {
  const from = viewOf(source);
  const to = viewOf(target);
  const sourceEnd = source.length;
  const targetEnd = target.length;
  let read = 0;
  let written = 0;
  while (read < sourceEnd) {
    const token = source[read++]!;
    let length = token >> 4;
    if (length === 15) for (let more = 255; more === 255 && read < sourceEnd; length += more) more = source[read++]!;
    const room = Math.min(sourceEnd - read, targetEnd - written);
    if (length > room) break;
    if (length < NATIVE_COPY_FROM && length + OVERRUN <= room) copyWords(from, read, to, written, length);
    else target.set(source.subarray(read, read + length), written);
    read += length;
    written += length;
    if (read === sourceEnd && written === targetEnd) return;
    if (read + 2 > sourceEnd) break;

    const distance = from.getUint16(read, true);
    read += 2;
    length = (token & 15) + 4;
    if (length === 19) for (let more = 255; more === 255 && read < sourceEnd; length += more) more = source[read++]!;
    const end = written + length;
    if (distance === 0 || distance > written || end > targetEnd) break;
    const match = written - distance;
    if (length >= NATIVE_COPY_FROM) repeatNatively(target, match, written, end);
    else if (distance >= 4 && end + OVERRUN <= targetEnd) copyWords(to, match, to, written, length);
    else for (let i = 0; i < length; i++) target[written + i] = target[match + i]!;
    written = end;
  }
  throw new FormatError('an LZ4 block is corrupt');
}

/** Copies at least `length` bytes, and up to 16 more. */
export function copyWords(from: DataView, read: number, to: DataView, written: number, length: number): void {
  let i = 0;
  do {
    to.setInt32(written + i, from.getInt32(read + i, true), true);
    to.setInt32(written + i + 4, from.getInt32(read + i + 4, true), true);
    to.setInt32(written + i + 8, from.getInt32(read + i + 8, true), true);
    to.setInt32(written + i + 12, from.getInt32(read + i + 12, true), true);
    i += 16;
  } while (i < length);
}

/** A match may overlap its own output. Each round doubles the part that can be copied at once. */
function repeatNatively(bytes: Uint8Array, match: number, start: number, end: number): void {
  for (let at = start; at < end; at += at - match) bytes.copyWithin(at, match, Math.min(at, match + end - at));
}
