// The bytes of an archive, as docs/archive-format.md specifies them. Released archives depend on every one.
import crc from 'crc-32';
import { viewOf } from '../../core/wire/input';
import { zlib } from './runtime';

/** The format of new archives. An append keeps to the format that it finds. */
export const FORMAT_VERSION = 2;

/** `["classpack", version, crc]` up to the version. Every format version starts this way. */
const MAGIC = [0x93, 0xa9, 0x63, 0x6c, 0x61, 0x73, 0x73, 0x70, 0x61, 0x63, 0x6b];
export const PREAMBLE_SIZE = 17;

export const METADATA = 1;
export const SCHEMA = 2;
export const BLOCK = 3;
export const INDEX = 4;
export const END = 5;
export const DIRECTORY = 6;

export const STORED = 0;
export const LZ4 = 1;

// The byte after an end frame. Any two differ in four bits or more, so that decay does not turn one into another.
/** The archive ends here, and so does the file. */
export const CLOSED = 0x5a;
/** The archive ends here. What follows is an append that has not been committed. */
export const APPENDING = 0x2d;
/** The archive goes on. */
export const CONTINUED = 0x63;
/** Format 2: closed, but only the state before it says whether the append that ends here was committed. */
export const PENDING = 0x14;

export function isLastState(state: number | undefined, format: number): boolean {
  return state === CLOSED || state === APPENDING || (state === PENDING && format > 1);
}

export const ID_SIZE = 8;
/** An array of twelve, and the header of its first item, the id. */
export const FRAME_START = [0x9c, 0xc4, ID_SIZE] as const;
/** A frame up to the first byte of its body. */
export const HEAD_SIZE = 66;
const HEAD_CRC_AT = 56;

/** All that a frame says about itself. */
export interface FrameHead {
  /** The same in every frame of one archive. */
  readonly id: bigint;
  readonly kind: number;
  readonly codec: number;
  /** Where the frame was written. */
  readonly offset: number;
  /** How many records and blocks come before the frame. */
  readonly records: number;
  readonly blocks: number;
  /** The records in a block. */
  readonly count: number;
  /** The number of the schema that the frame holds, or that its records follow. */
  readonly schema: number;
  readonly unpackedSize: number;
  readonly bodyCrc: number;
  readonly bodySize: number;
}

export interface Frame extends FrameHead {
  readonly body: Uint8Array;
}

/** The runtime's is three times as fast, once the bytes are enough to pay for the call. */
export function crc32(bytes: Uint8Array, seed = 0): number {
  return zlib?.crc32 && bytes.length > HEAD_SIZE ? zlib.crc32(bytes, seed) : crc.buf(bytes, seed) >>> 0;
}

export function encodePreamble(version: number): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(PREAMBLE_SIZE);
  bytes.set([...MAGIC, version, 0xce]);
  viewOf(bytes).setUint32(13, crc32(bytes.subarray(0, 12)));
  return bytes;
}

/** True if the bytes start like an archive of any version. */
export function hasMagic(bytes: Uint8Array): boolean {
  return MAGIC.every((byte, at) => bytes[at] === byte);
}

/** The format version, or undefined if the preamble is damaged. */
export function decodePreamble(bytes: Uint8Array): number | undefined {
  const version = bytes[MAGIC.length] ?? 0;
  return encodePreamble(version).every((byte, at) => bytes[at] === byte) ? version : undefined;
}

/** Fills in the head of a frame whose body is in place behind it. */
export function sealFrame(frame: Uint8Array, head: Omit<FrameHead, 'bodyCrc' | 'bodySize'>): void {
  const view = viewOf(frame);
  const uint32 = (at: number, value: number, type = 0xce): void => {
    frame[at] = type;
    view.setUint32(at + 1, value);
  };
  const uint64 = (at: number, value: number): void => {
    frame[at] = 0xcf;
    view.setBigUint64(at + 1, BigInt(value));
  };
  frame.set(FRAME_START);
  view.setBigUint64(3, head.id);
  frame[11] = head.kind;
  frame[12] = head.codec;
  uint64(13, head.offset);
  uint64(22, head.records);
  uint32(31, head.blocks);
  uint32(36, head.count);
  uint32(41, head.schema);
  uint32(46, head.unpackedSize);
  uint32(51, crc32(frame.subarray(HEAD_SIZE)));
  uint32(61, frame.length - HEAD_SIZE, 0xc6);
  uint32(HEAD_CRC_AT, headCrc(frame));
}

/** Undefined unless the bytes start with a head that matches its checksum. */
export function decodeHead(bytes: Uint8Array): FrameHead | undefined {
  if (bytes.length < HEAD_SIZE || FRAME_START.some((byte, at) => bytes[at] !== byte)) return undefined;
  const view = viewOf(bytes);
  if (bytes[HEAD_CRC_AT] !== 0xce || view.getUint32(HEAD_CRC_AT + 1) !== headCrc(bytes)) return undefined;
  return {
    id: view.getBigUint64(3),
    kind: bytes[11]!,
    codec: bytes[12]!,
    offset: Number(view.getBigUint64(14)),
    records: Number(view.getBigUint64(23)),
    blocks: view.getUint32(32),
    count: view.getUint32(37),
    schema: view.getUint32(42),
    unpackedSize: view.getUint32(47),
    bodyCrc: view.getUint32(52),
    bodySize: view.getUint32(62),
  };
}

/** A guess for messages about a head that is damaged or cut: goes by its kind and by its count. */
export function mayBeBlock(head: Uint8Array): boolean {
  return head.length < HEAD_SIZE || head[11] === BLOCK || viewOf(head).getUint32(37) > 0;
}

/** Covers the whole head but itself, so a length can be trusted before that many bytes are read. */
function headCrc(frame: Uint8Array): number {
  return crc32(frame.subarray(HEAD_CRC_AT + 5, HEAD_SIZE), crc32(frame.subarray(0, HEAD_CRC_AT)));
}
