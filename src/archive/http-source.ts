import { ArchiveError } from '../../core/errors';
import { EDGE_SIZE } from './catalog';
import { Cursor } from './cursor';
import type { RandomAccessSource } from './source';

interface Part {
  readonly bytes: Uint8Array;
  /** The size of the whole file. */
  readonly size: number;
  readonly tag: string | undefined;
  readonly modified: string | undefined;
}

const [OK, PARTIAL_CONTENT, PRECONDITION_FAILED, RANGE_NOT_SATISFIABLE] = [200, 206, 412, 416];

/**
 * Opens an archive on a server that serves ranges. `init` goes to every `fetch`, as for headers or a signal.
 * The source stands for the file as it is now: once the file has changed, reading from it throws an `ArchiveError`.
 * @throws ArchiveError if the server answers with an error, or ignores ranges.
 */
export async function httpSource(url: string | URL, init: RequestInit = {}): Promise<RandomAccessSource> {
  // The one request that finds the size also brings the bytes that every reader starts with.
  const first = await fetchPart(url, init, 0, EDGE_SIZE);
  const size = first?.size ?? 0;
  return {
    size,
    async read(offset, length) {
      if (!first || offset >= size || length <= 0) return new Uint8Array(0);
      if (offset < first.bytes.length) return first.bytes.slice(offset, offset + length);
      const part = await fetchPart(url, init, offset, Math.min(length, size - offset));
      if (part && isSameFile(first, part)) return part.bytes;
      throw new ArchiveError(`${nameOf(url)} has changed since it was opened. Call httpSource again`, { offset });
    },
  };
}

/** Undefined if the file does not reach that far, or fails a condition in `init`. */
async function fetchPart(
  url: string | URL,
  init: RequestInit,
  offset: number,
  length: number,
): Promise<Part | undefined> {
  const headers = new Headers(init.headers);
  headers.set('Range', `bytes=${offset}-${offset + length - 1}`);
  // A browser's cache would hide a change, and lets only one request for a URL through at a time.
  const response = await fetch(url, { cache: 'no-store', ...init, headers });
  const body = new Cursor(response.body ?? []);
  const fault = (text: string): ArchiveError => new ArchiveError(`the server of ${nameOf(url)} ${text}`);
  const header = (name: string): string | undefined => response.headers.get(name) ?? undefined;
  try {
    const { status } = response;
    if (status === RANGE_NOT_SATISFIABLE || (status === PRECONDITION_FAILED && offset > 0)) return undefined;
    if (status === OK) throw fault('ignores ranges. Read the archive in order, from (await fetch(url)).body');
    if (status !== PARTIAL_CONTENT) throw fault(`answered ${status} ${response.statusText}`.trim());
    if ((header('Content-Encoding') ?? 'identity') !== 'identity') {
      throw fault('compresses ranges. Serve the archive with no Content-Encoding');
    }
    const [, from, to, size] = (/^bytes (\d+)-(\d+)\/(\d+)$/i.exec(header('Content-Range') ?? '') ?? []).map(Number);
    if (to === undefined || size === undefined) {
      throw fault(
        "gave no Content-Range with the file's size. Across origins, list it in Access-Control-Expose-Headers",
      );
    }
    if (from !== offset || to < from) throw fault(`sent bytes ${from} to ${to} when asked for those from ${offset}`);
    const expected = Math.min(to - from + 1, length);
    // Asking for one byte more reads to the end of the body, which leaves the connection fit for the next request.
    const bytes = (await body.peek(expected + 1)).subarray(0, expected);
    if (bytes.length < expected) throw fault(`sent only ${bytes.length} of ${expected} bytes`);
    return { bytes, size, tag: header('ETag')?.replace(/^W\//, ''), modified: header('Last-Modified') };
  } finally {
    await body.close();
    if (!response.bodyUsed) await response.body?.cancel().catch(() => {});
  }
}

function isSameFile(a: Part, b: Part): boolean {
  if (a.size !== b.size) return false;
  return a.tag && b.tag ? a.tag === b.tag : !a.modified || !b.modified || a.modified === b.modified;
}

/** A query may hold a signature, which has no place in a log. */
function nameOf(url: string | URL): string {
  return String(url).replace(/[?#].*/s, '');
}
