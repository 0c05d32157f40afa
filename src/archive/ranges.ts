// Reads a stretch of a source with random access in order, with several reads under way at once.
import { toBytes } from '../../core/wire/input';
import type { RandomAccessSource } from './source';

/** What the reader of the chunks knows. It may change this between chunks. */
export interface Demand {
  /** The bytes that are needed for certain, so that one read can bring them all. */
  missing: number;
  /** All that follows is likely to be needed too. */
  readsOn: boolean;
}

interface Read {
  readonly offset: number;
  readonly length: number;
  readonly bytes: Promise<Uint8Array>;
}

/** Reads grow with the distance covered, so that a short read wastes little and a long one takes few requests. */
const [LEAST_READ, MOST_READ] = [64 * 1024, 1024 * 1024];
/** As many as a browser opens connections to one host. */
const MOST_AT_ONCE = 6;

/** The last answer of each source, or true once two answers in a row were in memory of their own. */
const lastAnswers = new WeakMap<RandomAccessSource, Uint8Array | true>();

/** A source that fills one buffer again and again can serve only one read at a time, so it has to show that it does not. */
export function concurrencyOf(source: RandomAccessSource): number {
  return source.concurrency ?? (lastAnswers.get(source) === true ? MOST_AT_ONCE : 1);
}

/** Up to `length` bytes, which the source may overwrite at its next read. */
export async function readRange(source: RandomAccessSource, offset: number, length: number): Promise<Uint8Array> {
  const bytes = toBytes(await source.read(offset, length)).subarray(0, length);
  const last = lastAnswers.get(source);
  if (last !== true && bytes.length > 0) lastAnswers.set(source, last && !shareMemory(last, bytes) ? true : bytes);
  return bytes;
}

export async function* rangeChunks(
  source: RandomAccessSource,
  start: number,
  end: number,
  demand: Demand,
): AsyncGenerator<Uint8Array, void> {
  const reads: Read[] = [];
  let planned = start;
  for (;;) {
    // The size is asked for each time, since a file may be appended to while it is read.
    const stop = Math.min(end, source.size);
    const atOnce = demand.readsOn ? concurrencyOf(source) : 1;
    while (planned < stop && (reads.length === 0 || reads.length < atOnce)) {
      const usual = Math.min(Math.max(Math.floor((planned - start) / 2), LEAST_READ), MOST_READ);
      const length = Math.min(usual + (reads.length === 0 ? demand.missing : 0), stop - planned);
      reads.push(begin(source, planned, length));
      planned += length;
    }
    const read = reads.shift();
    const chunk = await read?.bytes;
    if (!read || !chunk?.length) return;
    const reached = read.offset + chunk.length;
    if (reads.length === 0) planned = reached;
    else if (chunk.length < read.length) reads.unshift(begin(source, reached, read.length - chunk.length));
    yield chunk;
  }
}

function begin(source: RandomAccessSource, offset: number, length: number): Read {
  const bytes = readRange(source, offset, length);
  // A failure counts only once the reader gets this far.
  bytes.catch(() => {});
  return { offset, length, bytes };
}

function shareMemory(a: Uint8Array, b: Uint8Array): boolean {
  return a.buffer === b.buffer && a.byteOffset < b.byteOffset + b.length && b.byteOffset < a.byteOffset + a.length;
}
