import { TypeMismatchError } from '../../core/errors';
import { describeValue, hasTag, isObject } from '../../core/values';
import { type ByteInput, toBytes } from '../../core/wire/input';
import { Source, STOPPED, type StreamSource } from '../streams/source';
import { type Demand, rangeChunks } from './ranges';

/** Bytes that can be read from any position, such as an object in a store that serves ranges. */
export interface RandomAccessSource {
  /** The number of bytes in all. */
  readonly size: number;
  /** Gives the bytes from `offset` on: `length` of them, or fewer. */
  read(offset: number, length: number): Uint8Array | Promise<Uint8Array>;
  /** The most calls of `read` that may be under way at once. Default 6. */
  readonly concurrency?: number | undefined;
}

/** The bytes of an archive. With a buffer, a Blob or a {@link RandomAccessSource}, the index can be used. */
export type ArchiveSource =
  ByteInput | Blob | RandomAccessSource | AsyncIterable<ByteInput> | Iterable<ByteInput> | ReadableStream<Uint8Array>;

/** @internal The source as one that can be read anywhere, or undefined for a stream. */
export function randomAccess(source: ArchiveSource): RandomAccessSource | undefined {
  if (ArrayBuffer.isView(source) || hasTag(source, 'ArrayBuffer') || hasTag(source, 'SharedArrayBuffer')) {
    const bytes = toBytes(source as ByteInput);
    return { size: bytes.length, read: (offset, length) => bytes.subarray(offset, offset + length) };
  }
  if (!isObject(source)) throw notASource(source);
  if (Symbol.asyncIterator in source || Symbol.iterator in source || 'getReader' in source) return undefined;
  if ('arrayBuffer' in source && 'size' in source) {
    return {
      size: source.size,
      read: async (offset, length) => new Uint8Array(await source.slice(offset, offset + length).arrayBuffer()),
    };
  }
  if ('read' in source && typeof source.size === 'number') return source;
  throw notASource(source);
}

/** @internal The source's bytes in order. Only a source with random access can start past 0. */
export async function* chunksOf(
  source: ArchiveSource,
  start = 0,
  end = Infinity,
  demand: Demand = { missing: 0, readsOn: false },
): AsyncGenerator<Uint8Array, void> {
  const ranges = randomAccess(source);
  yield* ranges ? rangeChunks(ranges, start, end, demand) : streamChunks(source as StreamSource<ByteInput>);
}

async function* streamChunks(stream: StreamSource<ByteInput>): AsyncGenerator<Uint8Array, void> {
  const source = new Source(stream, undefined);
  try {
    for (let next = await source.next(); !next.done; next = await source.next()) yield toBytes(next.value);
  } finally {
    await source.close(STOPPED);
  }
}

function notASource(source: unknown): TypeMismatchError {
  const cure = typeof source === 'string' ? "For a path, use 'classpack/node'" : '';
  return new TypeMismatchError('bytes, a Blob, a stream or { size, read }', describeValue(source), { cure });
}
