// Sorting the finished bytes, and not each formatter's output, covers custom formatters and kept members too.
import type { ResolvedOptions } from '../../core/model/options';
import { MessagePackReader } from '../../core/wire/reader';
import { headerSize, valuesFill, wireTypeOf } from '../../core/wire/tokens';
import type { MessagePackWriter } from '../../core/wire/writer';

/**
 * Sorts every map in the writer's message, in place. String keys go by their UTF-8 bytes and after other keys,
 * which go by their encoding.
 */
export function sortKeys(writer: MessagePackWriter, options: ResolvedOptions): void {
  const reader = new MessagePackReader(writer.bytes.subarray(writer.start, writer.position));
  reader.maxDepth = options.maxDepth;
  const nested = options.extensions.flatMap((extension) => ('encode' in extension ? [] : extension.code));
  sortValue(reader, [options.extensionCodes.typeless, ...nested]);
}

interface Entry {
  readonly start: number;
  readonly end: number;
  readonly isText: boolean;
  /** The bytes that decide its place. */
  readonly key: Uint8Array;
}

/** `nestedCodes` are the exts whose payload is MessagePack, the typeless one first. */
function sortValue(reader: MessagePackReader, nestedCodes: readonly number[]): void {
  const type = reader.peekType();
  const isNested =
    type === 'ext' && nestedCodes.includes(reader.peekExtensionType()!) && holdsValues(reader, nestedCodes);
  if (type !== 'map' && type !== 'array' && !isNested) return reader.skip();
  reader.enter();
  if (type === 'map') sortMap(reader, nestedCodes);
  else if (type === 'array') for (let left = reader.readArrayHeader(); left > 0; left--) sortValue(reader, nestedCodes);
  else
    for (const end = reader.readExtensionHeader().length + reader.position; reader.position < end;)
      sortValue(reader, nestedCodes);
  reader.depth--;
}

function sortMap(reader: MessagePackReader, nestedCodes: readonly number[]): void {
  const { bytes } = reader;
  const count = reader.readMapHeader();
  const first = reader.position;
  const entries = Array.from({ length: count }, (): Entry => {
    const start = reader.position;
    const isText = reader.peekType() === 'str';
    sortValue(reader, nestedCodes);
    const key = bytes.subarray(isText ? start + headerSize(bytes[start]!) : start, reader.position);
    sortValue(reader, nestedCodes);
    return { start, end: reader.position, isText, key };
  });
  const sorted = [...entries].sort(compare);
  if (sorted.every((entry, index) => entry === entries[index])) return;
  const unsorted = bytes.slice(first, reader.position);
  let at = first;
  for (const { start, end } of sorted) {
    bytes.set(unsorted.subarray(start - first, end - first), at);
    at += end - start;
  }
}

function compare(a: Entry, b: Entry): number {
  if (a.isText !== b.isText) return a.isText ? 1 : -1;
  const index = a.key.findIndex((byte, at) => byte !== b.key[at]);
  return index < 0 ? a.key.length - b.key.length : a.key[index]! - (b.key[index] ?? -1);
}

/** False for an unknown ext that only shares a code with ours, and must pass unchanged. */
function holdsValues(reader: MessagePackReader, [typeless]: readonly number[]): boolean {
  const start = reader.position;
  const { type, length } = reader.readExtensionHeader();
  const { bytes, position: at } = reader;
  reader.position = start;
  return (type !== typeless || ['str', 'int'].includes(wireTypeOf(bytes[at]!)!)) && valuesFill(bytes, at, at + length);
}
