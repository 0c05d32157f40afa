// Reading the pieces of an archive one at a time. Whether they belong together is for the caller to judge.
import { ArchiveError, LimitError } from '../../core/errors';
import type { Cursor } from './cursor';
import {
  BLOCK,
  crc32,
  decodeHead,
  decodePreamble,
  FORMAT_VERSION,
  type Frame,
  type FrameHead,
  hasMagic,
  HEAD_SIZE,
  PREAMBLE_SIZE,
} from './frame';

/** The largest `blockSize`. A reader takes frames up to this size whatever its `maxBytes`. */
export const MAX_BLOCK_SIZE = 16 * 1024 * 1024;

export const KIND_NAMES = ['', 'the metadata', 'a schema', 'the block', 'the index', 'the end marker', 'the directory'];

/** The error for a fault in a frame whose head is intact. `fault` follows the name of the frame. */
export function damaged(head: FrameHead, fault: string, offset = head.offset, cause?: unknown): ArchiveError {
  return new ArchiveError(`${KIND_NAMES[head.kind] || 'a frame'} ${fault}`, {
    offset,
    block: head.kind === BLOCK ? head.blocks : undefined,
    ...(cause !== undefined && { cause }),
  });
}

/**
 * Moves past the preamble, and gives the format version. Returns the error for one that is damaged, and then stays where it is.
 * @throws ArchiveError for an unknown format version.
 */
export async function takePreamble(cursor: Cursor): Promise<number | ArchiveError> {
  const bytes = await cursor.peek(PREAMBLE_SIZE);
  const version = decodePreamble(bytes);
  if (version === undefined) {
    const fault = hasMagic(bytes)
      ? 'the header is damaged or cut short'
      : `this is not a classpack archive: ${bytes.length > 0 ? 'it does not start like one' : 'it is empty'}`;
    return new ArchiveError(fault, { offset: 0 });
  }
  if (version < 1 || version > FORMAT_VERSION) {
    const reason = `the archive has format version ${version}, and this classpack reads only 1 to ${FORMAT_VERSION}`;
    throw new ArchiveError(`${reason}. Upgrade to a newer classpack`, { offset: 0 });
  }
  cursor.skip(PREAMBLE_SIZE);
  return version;
}

export async function peekHead(cursor: Cursor): Promise<FrameHead | undefined> {
  return decodeHead(await cursor.peek(HEAD_SIZE));
}

/**
 * Moves past the frame whose head is at the cursor. Returns the error for a damaged body, and then stays where it is.
 * @throws LimitError for a frame that is too large.
 */
export async function takeFrame(cursor: Cursor, head: FrameHead, maxBytes: number): Promise<Frame | ArchiveError> {
  const { offset } = cursor;
  checkFrameSize(head, offset, maxBytes);
  const frame = frameOf(head, (await cursor.peek(HEAD_SIZE + head.bodySize)).subarray(HEAD_SIZE), offset);
  if (!(frame instanceof ArchiveError)) cursor.skip(HEAD_SIZE + head.bodySize);
  return frame;
}

/** @throws LimitError for a frame that is too large. */
export function checkFrameSize(head: FrameHead, offset: number, maxBytes: number): void {
  const size = Math.max(head.bodySize, head.unpackedSize);
  if (size > Math.max(maxBytes, MAX_BLOCK_SIZE)) {
    throw new LimitError(`a frame of the archive holds ${size} bytes. Raise maxBytes if the data is sound`, { offset });
  }
}

/** Returns the error for a body that is not the head's. */
export function frameOf(head: FrameHead, body: Uint8Array, offset: number): Frame | ArchiveError {
  if (body.length < head.bodySize) return damaged(head, 'is cut short', offset);
  if (crc32(body) !== head.bodyCrc) return damaged(head, 'does not match its checksum', offset);
  return { ...head, body };
}
