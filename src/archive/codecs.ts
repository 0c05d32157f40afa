// How the records of a block are packed.
import { ContractError, FormatError } from '../../core/errors';
import { entryOf } from '../../core/values';
import { compressBlock, compressBound } from '../../core/wire/lz4-compress';
import { decompressBlock, MAX_LZ4_RATIO } from '../../core/wire/lz4-decompress';
import { type Frame, LZ4, STORED } from './frame';
import { type RuntimeCodec, runtimeCodec, type RuntimeCodecName } from './runtime';

/** Each codec's name, at its number. */
export const CODECS = ['none', 'lz4', 'deflate', 'zstd'] as const;

export type CodecName = (typeof CODECS)[number];

export type PackedBlock = Pick<Frame, 'codec' | 'body' | 'unpackedSize' | 'count'>;

const NEEDS: Record<RuntimeCodecName, string> = {
  deflate: "Node's zlib or CompressionStream, or else the compression 'lz4'",
  zstd: "Node 22.15 or later, Bun or Deno, or else the compression 'deflate'",
};

const found = new Map<RuntimeCodecName, RuntimeCodec>();

export function isCodecOf(format: number, codec: number): boolean {
  return codec <= (format === 1 ? LZ4 : CODECS.length - 1);
}

/**
 * Gives a function that packs `count` records, and keeps them as they are if that would not shrink them.
 * @throws ContractError if the runtime lacks the codec.
 */
export function packerOf(name: CodecName): (records: Uint8Array, count: number) => Promise<PackedBlock> {
  const pack = name === 'none' ? undefined : name === 'lz4' ? packLz4 : fromRuntime(name, 'cannot be written').pack;
  return async (records, count) => {
    const packed = (await pack?.(records)) ?? records;
    const isSmaller = packed.length < records.length;
    const codec = isSmaller ? CODECS.indexOf(name) : STORED;
    return { codec, body: isSmaller ? packed : records, unpackedSize: records.length, count };
  };
}

/**
 * Gives exactly `unpackedSize` bytes, which the caller has bounded.
 * @throws FormatError if the body does not unpack to that.
 * @throws ContractError if the runtime lacks the codec.
 */
export async function unpack({ codec, body, unpackedSize }: PackedBlock, format: number): Promise<Uint8Array> {
  if (!isCodecOf(format, codec)) throw new FormatError(`it cannot have compression ${codec}`);
  const name = CODECS[codec]!;
  let bytes = body;
  if (name === 'lz4') {
    if (unpackedSize > body.length * MAX_LZ4_RATIO) throw wrongSize(unpackedSize);
    decompressBlock(body, (bytes = new Uint8Array(unpackedSize)));
  } else if (name !== 'none') {
    bytes = await fromRuntime(name, 'cannot be read')
      .unpack(body, unpackedSize)
      .catch((cause: unknown) => Promise.reject(wrongSize(unpackedSize, cause)));
  }
  if (bytes.length !== unpackedSize) throw wrongSize(unpackedSize);
  return bytes;
}

function wrongSize(size: number, cause?: unknown): FormatError {
  return new FormatError(`it does not unpack to the ${size} bytes that it declares`, cause ? { cause } : {});
}

function packLz4(records: Uint8Array): Uint8Array {
  const packed = new Uint8Array(compressBound(records.length));
  return packed.subarray(0, compressBlock(records, packed, 0));
}

function fromRuntime(name: RuntimeCodecName, outcome: string): RuntimeCodec {
  return entryOf(found, name, () => {
    const codec = runtimeCodec(name);
    if (codec) return codec;
    throw new ContractError(`this runtime has no ${name}, so blocks packed with it ${outcome}. Use ${NEEDS[name]}`);
  });
}
