// https://github.com/lz4/lz4/blob/dev/doc/lz4_Block_format.md
// `| 0` spares V8 a check for overflow. Blocks are under 2 GiB, so it changes no value.
import { FormatError, LimitError } from '../errors';
import { viewOf } from './input';

/** No byte of a block stands for more than this many. */
export const MAX_LZ4_RATIO = 255;

/** The format's own limit. */
const LARGEST_BLOCK = 0x7e00_0000;
/** From this length on, one native copy beats a loop. */
const NATIVE_COPY_FROM = 96;
/** Copies move 16 bytes a round, so they need this much room beyond their length. */
const OVERRUN = 16;
/** Enough for a short run, its overrun, and the distance that follows it. */
const SHORT_ROOM = 20;

/**
 * Unpacks one raw block, which must fill `target` exactly.
 * @throws FormatError if the block is corrupt. Nothing outside `source` and `target` is touched.
 */
export function decompressBlock(source: Uint8Array, target: Uint8Array): void {
  if (Math.max(source.length, target.length) > LARGEST_BLOCK) throw new LimitError('an LZ4 block cannot pass 2 GiB');
  const from = viewOf(source);
  const to = viewOf(target);
  const sourceEnd = source.length | 0;
  const targetEnd = target.length | 0;
  const shortReadEnd = (sourceEnd - SHORT_ROOM) | 0;
  const shortWriteEnd = (targetEnd - SHORT_ROOM) | 0;
  let read = 0;
  let written = 0;
  while (read < sourceEnd) {
    const token = source[read]!;
    read = (read + 1) | 0;
    let length = token >> 4;
    if (length < 15 && read < shortReadEnd && written < shortWriteEnd) {
      // Most runs are short and far from both ends, and then need no checks of their own.
      copySixteen(from, read, to, written);
      read = (read + length) | 0;
      written = (written + length) | 0;
    } else {
      if (length === 15) for (let more = 255; more === 255 && read < sourceEnd; length += more) more = source[read++]!;
      const room = Math.min(sourceEnd - read, targetEnd - written);
      if (length > room) break;
      if (length < NATIVE_COPY_FROM && length + OVERRUN <= room) copyWords(from, read, to, written, length);
      else target.set(source.subarray(read, read + length), written);
      read = (read + length) | 0;
      written = (written + length) | 0;
      if (read === sourceEnd && written === targetEnd) return;
      if (read + 2 > sourceEnd) break;
    }

    const distance = from.getUint16(read, true);
    const match = (written - distance) | 0;
    read = (read + 2) | 0;
    length = ((token & 15) + 4) | 0;
    if (match < 0 || distance === 0) break;
    if (length < 17 && distance >= 4 && written < shortWriteEnd) {
      copySixteen(to, match, to, written);
      written = (written + length) | 0;
      continue;
    }
    if (length === 19) for (let more = 255; more === 255 && read < sourceEnd; length += more) more = source[read++]!;
    const end = written + length;
    if (end > targetEnd) break;
    if (length >= NATIVE_COPY_FROM) repeatNatively(target, match, written, end);
    else if (distance >= 4 && end + OVERRUN <= targetEnd) copyWords(to, match, to, written, length);
    else for (let i = 0; i < length; i++) target[written + i] = target[match + i]!;
    written = end | 0;
  }
  throw new FormatError('an LZ4 block is corrupt');
}

/** Copies at least `length` bytes, and up to 16 more. */
export function copyWords(from: DataView, read: number, to: DataView, written: number, length: number): void {
  for (let i = 0; i < length; i = (i + 16) | 0) copySixteen(from, (read + i) | 0, to, (written + i) | 0);
}

/** Copying too much costs less than a branch on the length, which the processor cannot foresee. */
function copySixteen(from: DataView, read: number, to: DataView, written: number): void {
  to.setInt32(written, from.getInt32(read, true), true);
  to.setInt32((written + 4) | 0, from.getInt32((read + 4) | 0, true), true);
  to.setInt32((written + 8) | 0, from.getInt32((read + 8) | 0, true), true);
  to.setInt32((written + 12) | 0, from.getInt32((read + 12) | 0, true), true);
}

/** A match may overlap its own output. Each round doubles the part that can be copied at once. */
function repeatNatively(bytes: Uint8Array, match: number, start: number, end: number): void {
  for (let at = start; at < end; at += at - match) bytes.copyWithin(at, match, Math.min(at, match + end - at));
}
