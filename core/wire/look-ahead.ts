// A version or a discriminator decides how an object is read, yet may come after its other members.
import { readKey } from './key-cache';
import type { MessagePackReader } from './reader';
import { childCount, endOfValue, headerSize, tokenSize, type WireType } from './tokens';

/** Nested objects each look over the same bytes. Past this many passes, an index keeps the work linear. */
const PASSES_BEFORE_INDEX = 8;

/**
 * Reads one member of the array or map that comes next, and leaves the reader where it was.
 * Gives undefined if the member is absent or nil.
 */
export function peekMember<T>(
  reader: MessagePackReader,
  key: number | string,
  read: (reader: MessagePackReader) => T,
  mayBeMap = typeof key === 'string',
): T | undefined {
  const start = reader.position;
  const isFound =
    mayBeMap && reader.peekType() === 'map' ? seekKey(reader, key) : typeof key === 'number' && seekIndex(reader, key);
  const value = isFound && !reader.tryReadNil() ? read(reader) : undefined;
  reader.position = start;
  return value;
}

/** Reads an int. Gives NaN, which equals no version, for anything else. */
export function integerOrNaN(reader: MessagePackReader): number {
  return reader.peekType() === 'int' ? reader.readRoundedInteger('int') : NaN;
}

/** Whether an item of the array that comes next is of a kind that passes the test. Leaves the reader where it was. */
export function hasItem(reader: MessagePackReader, test: (type: WireType) => boolean): boolean {
  const start = reader.position;
  let left = reader.readHeader('array', 'array');
  for (; left > 0 && !test(reader.peekType()); left--) passOver(reader);
  reader.position = start;
  return left > 0;
}

function seekIndex(reader: MessagePackReader, index: number): boolean {
  if (reader.peekType() !== 'array' || reader.readHeader('array', 'array') <= index) return false;
  for (let i = 0; i < index; i++) passOver(reader);
  return true;
}

/** Enters the map that comes next, up to the value of a key, and says whether it has one. */
export function seekKey(reader: MessagePackReader, key: number | string): boolean {
  const keyType = typeof key === 'string' ? 'str' : 'int';
  for (let left = reader.readHeader('map', 'map'); left > 0; left--) {
    if (reader.peekType() !== keyType) passOver(reader);
    else if ((keyType === 'str' ? readKey(reader) : reader.readRoundedInteger('int')) === key) return true;
    passOver(reader);
  }
  return false;
}

/** Skips a value that will be read later. */
export function passOver(reader: MessagePackReader): void {
  const { position: start, valueEnds } = reader;
  const end = valueEnds?.[start] || endOfValue(reader.bytes, start, reader.end);
  if (end < 0) throw reader.truncated();
  reader.position = end;
  if (valueEnds?.[start]) return;
  reader.lookedAhead += end - start;
  if (reader.lookedAhead > reader.end * PASSES_BEFORE_INDEX) {
    indexContainers(reader.bytes, start, end, (reader.valueEnds ??= new Uint32Array(reader.end)));
  }
}

/** Notes the end of every container in a value that is known to be whole. */
function indexContainers(bytes: Uint8Array, start: number, end: number, valueEnds: Uint32Array): void {
  const starts: number[] = [];
  const childrenLeft: number[] = [];
  for (let at = start; at < end;) {
    const children = childCount(bytes, at);
    if (children > 0) {
      starts.push(at);
      childrenLeft.push(children);
      at += headerSize(bytes[at]!);
      continue;
    }
    at += tokenSize(bytes, at);
    while (starts.length > 0 && --childrenLeft[starts.length - 1]! === 0) {
      childrenLeft.pop();
      valueEnds[starts.pop()!] = at;
    }
  }
}
