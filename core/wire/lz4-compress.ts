// https://github.com/lz4/lz4/blob/dev/doc/lz4_Block_format.md
import { viewOf } from './input';
import { copyWords } from './lz4-decompress';

const MIN_MATCH = 4;
const MAX_DISTANCE = 0xffff;
/** The format ends each block with five literals, and starts no match in its last twelve bytes. */
const LAST_LITERALS = 5;
const LAST_MATCH_START = 12;
/** After 2^5 misses in a row the search takes longer strides, which speeds it through random data. */
const STRIDE_SHIFT = 5;
const MAX_HASH_BITS = 13;

/** Where each hash was last seen. Cleared for each block, so equal input gives equal output. */
const lastSeen = /* @__PURE__ */ new Int32Array(1 << MAX_HASH_BITS);

/** The most room that packing `length` bytes can need. */
export function compressBound(length: number): number {
  return length + Math.floor(length / 255) + 32;
}

/** Packs `source` as one raw block at `start`, and returns its end. `target` needs `compressBound` room. */
export function compressBlock(source: Uint8Array, target: Uint8Array, start: number): number {
  const from = viewOf(source);
  const to = viewOf(target);
  const searchEnd = (source.length - LAST_MATCH_START) | 0;
  const matchEnd = (source.length - LAST_LITERALS) | 0;
  const shift = Math.max(Math.clz32(source.length | 0xff), 32 - MAX_HASH_BITS);
  lastSeen.fill(0, 0, 1 << (32 - shift));
  let written = start;
  let anchor = 0;
  let misses = 1 << STRIDE_SHIFT;
  for (let at = 1; at <= searchEnd;) {
    const word = from.getInt32(at, true);
    const hash = hashOf(word, from.getUint16((at + 4) | 0, true), shift);
    let match = lastSeen[hash]!;
    lastSeen[hash] = at;
    if (at - match > MAX_DISTANCE || from.getInt32(match, true) !== word) {
      at = (at + (misses >> STRIDE_SHIFT)) | 0;
      misses = (misses + 1) | 0;
      continue;
    }
    const distance = at - match;
    const end = endOfMatch(from, at + MIN_MATCH, distance, matchEnd);
    for (; at > anchor && match > 0 && source[at - 1] === source[match - 1]; match--) at--;

    const literals = at - anchor;
    const extra = end - at - MIN_MATCH;
    target[written++] = (Math.min(literals, 15) << 4) | Math.min(extra, 15);
    if (literals >= 15) written = writeLongLength(target, written, literals - 15);
    if (literals < 96 && at + 16 <= source.length) copyWords(from, anchor, to, written, literals);
    else target.set(source.subarray(anchor, at), written);
    to.setUint16(written + literals, distance, true);
    written += literals + 2;
    if (extra >= 15) written = writeLongLength(target, written, extra - 15);

    at = anchor = end;
    misses = 1 << STRIDE_SHIFT;
    lastSeen[hashOf(from.getInt32(end - 2, true), from.getUint16(end + 2, true), shift)] = end - 2;
  }
  const literals = source.length - anchor;
  target[written++] = Math.min(literals, 15) << 4;
  if (literals >= 15) written = writeLongLength(target, written, literals - 15);
  target.set(source.subarray(anchor), written);
  return written + literals;
}

/** Hashing six bytes passes over the shortest matches, which save the least and cost the most time. */
function hashOf(word: number, nextTwo: number, shift: number): number {
  return (Math.imul(word, 0x9e3779b1) + Math.imul(nextTwo, 0x85ebca77)) >>> shift;
}

function endOfMatch(view: DataView, start: number, distance: number, limit: number): number {
  for (let at = start; at < limit; at = (at + 4) | 0) {
    const difference = view.getInt32(at, true) ^ view.getInt32((at - distance) | 0, true);
    // The lowest set bit lies in the first byte that differs.
    if (difference !== 0) return Math.min(at + ((31 - Math.clz32(difference & -difference)) >> 3), limit);
  }
  return limit;
}

function writeLongLength(target: Uint8Array, start: number, length: number): number {
  let at = start;
  let rest = length;
  for (; rest >= 255; rest -= 255) target[at++] = 255;
  target[at] = rest;
  return at + 1;
}
