// A reader and a writer made from docs/archive-format.md and other people's libraries, with nothing of classpack's.
import zlib, { crc32 } from 'node:zlib';
import { decodeMulti, encode } from '@msgpack/msgpack';
import { compressSync, uncompressSync } from 'lz4-napi';

export const [METADATA, SCHEMA, BLOCK, INDEX, END, DIRECTORY] = [1, 2, 3, 4, 5, 6];
export const [CLOSED, APPENDING, CONTINUED, PENDING] = [0x5a, 0x2d, 0x63, 0x14];
export const HEAD = 66;

export const CODECS = ['none', 'lz4', 'deflate', 'zstd'] as const;
export type Codec = (typeof CODECS)[number];

const { zstdCompressSync, zstdDecompressSync } = zlib as any;
export const HAS_ZSTD = zstdCompressSync !== undefined;

/** Each format with each of its codecs that this runtime has. test/compat runs the tests on a Node with zstd too. */
export const FORMS = [1, 2].flatMap((format) =>
  CODECS.slice(0, format === 1 ? 2 : HAS_ZSTD ? 4 : 3).map((codec): [number, Codec] => [format, codec]),
);

export function packed(codec: Codec, records: Uint8Array) {
  const lz4 = (bytes: Buffer) => compressSync(bytes).subarray(4);
  const pack = { none: (bytes: Buffer) => bytes, lz4, deflate: zlib.deflateSync, zstd: zstdCompressSync }[codec];
  return { body: pack(Buffer.from(records)) as Uint8Array, codec: CODECS.indexOf(codec), unpackedSize: records.length };
}

export interface SpecFrame {
  id: Uint8Array;
  kind: number;
  codec: number;
  offset: number;
  records: number;
  blocks: number;
  count: number;
  schema: number;
  unpackedSize: number;
  body: Uint8Array;
}

export function preamble(version: number) {
  const start = encode(['classpack', version, 0]).subarray(0, 12);
  return Buffer.concat([start, uint32(crc32(start))]);
}

export function frameBytes(frame: SpecFrame, bodySize = frame.body.length) {
  const before = Buffer.concat([
    Buffer.from([0x9c, 0xc4, 8, ...frame.id, frame.kind, frame.codec]),
    ...[frame.offset, frame.records].map(uint64),
    ...[frame.blocks, frame.count, frame.schema, frame.unpackedSize, crc32(frame.body)].map((value) => uint32(value)),
  ]);
  const after = uint32(bodySize, 0xc6);
  return Buffer.concat([before, uint32(crc32(Buffer.concat([before, after]))), after, frame.body]);
}

export function endBody(index: number, previous: number) {
  return Buffer.concat([Buffer.of(0x92), uint64(index), uint64(previous)]);
}

/** Every frame, checked against its bytes. */
export function framesOf(archive: Uint8Array): SpecFrame[] {
  expect([preamble(1), preamble(2)]).toContainEqual(Buffer.from(archive.subarray(0, 17)));
  const frames: SpecFrame[] = [];
  let at = 17;
  for (const value of decodeMulti(archive.subarray(17))) {
    if (typeof value === 'number') {
      if (value !== CONTINUED) return frames;
      at++;
      continue;
    }
    const [id, kind, codec, offset, records, blocks, count, schema, unpackedSize, , , body] = value as any[];
    const frame = { id, kind, codec, offset, records, blocks, count, schema, unpackedSize, body };
    if (offset !== at || !frameBytes(frame).equals(archive.subarray(at, (at += HEAD + body.length)))) {
      throw new Error(`the frame before byte ${at} is not as specified`);
    }
    frames.push(frame);
  }
  throw new Error('no end');
}

export const blocksOf = (archive: Uint8Array) => framesOf(archive).filter(({ kind }) => kind === BLOCK);

export function valuesOf({ codec, body, unpackedSize }: SpecFrame): any[] {
  if (codec > 1) return [...decodeMulti(codec === 2 ? zlib.inflateSync(body) : zstdDecompressSync(body))];
  const size = Buffer.alloc(4);
  size.writeUInt32LE(unpackedSize);
  return [...decodeMulti(codec === 1 ? uncompressSync(Buffer.concat([size, body])) : body)];
}

export const bytesOfFrame = (archive: Uint8Array, { offset, body }: SpecFrame) =>
  archive.subarray(offset, offset + HEAD + body.length);

/** The archive with one frame changed in place, and checksums that vouch for the lie. */
export function forge(archive: Uint8Array, frame: SpecFrame, changes: Partial<SpecFrame>) {
  const unpackedSize = changes.body?.length ?? frame.unpackedSize;
  const forged = frameBytes({ ...frame, unpackedSize, ...changes });
  const rest = archive.subarray(frame.offset + HEAD + frame.body.length);
  return Buffer.concat([archive.subarray(0, frame.offset), forged, rest]);
}

type Part = Partial<SpecFrame> & { body: Uint8Array };

type Alter = (index: any[]) => unknown;

export const specArchive = specWriter(1);

/** Gives a function that writes a whole archive. The schema may be given as bytes. `alter` may change the index. */
export function specWriter(format: number) {
  return (schema: unknown, blocks: Part[], alter: Alter = (index) => index, metadata = {}) =>
    write(format, schema, blocks, alter, metadata);
}

function write(format: number, schema: unknown, blocks: Part[], alter: Alter, metadata: object) {
  const chunks = [preamble(format)];
  const head = { id: Buffer.from('testtest'), codec: 0, offset: 17, records: 0, blocks: 0, count: 0, schema: 0 };
  function add(kind: number, part: Part) {
    const { offset } = head;
    chunks.push(frameBytes({ ...head, kind, unpackedSize: part.body.length, ...part }));
    head.offset += HEAD + part.body.length;
    return offset;
  }
  add(METADATA, { body: encode(metadata) });
  const schemaBody = schema instanceof Uint8Array ? schema : encode(schema, { maxDepth: 1000 });
  const index: any[] = [0, [add(SCHEMA, { body: schemaBody })], [], []];
  for (const block of blocks) {
    index[2].push(add(BLOCK, { count: 1, ...block }));
    index[3].push(head.records);
    head.records += block.count ?? 1;
    head.blocks++;
  }
  let last = add(INDEX, { body: encode(alter(index)) });
  if (format > 1) {
    const codecs = [...new Set(blocks.map(({ codec = 0 }) => codec))].sort();
    const entries = blocks.length > 0 ? [[0, index[1][0], last, head.offset]] : [];
    last = add(DIRECTORY, { body: encode([last, codecs, entries]) });
  }
  add(END, { body: endBody(last, 0) });
  return Buffer.concat([...chunks, Buffer.of(CLOSED)]);
}

export const schemaOf = (type: unknown, definitions = {}) => ({ classpackSchema: 1, roots: { T: type }, definitions });

function uint32(value: number, type = 0xce) {
  const bytes = Buffer.of(type, 0, 0, 0, 0);
  bytes.writeUInt32BE(value, 1);
  return bytes;
}

function uint64(value: number) {
  const bytes = Buffer.alloc(9, 0xcf);
  bytes.writeBigUInt64BE(BigInt(value), 1);
  return bytes;
}
