// MessagePack-CSharp's two LZ4 envelopes, which wrap a whole message:
//   lz4Block       ext 99 { int32 size, block }
//   lz4BlockArray  [ ext 98 { size, size, … }, bin32 block, bin32 block, … ]
import { FormatError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import type { ResolvedOptions } from '../../core/model/options';
import { compressBlock, compressBound } from '../../core/wire/lz4-compress';
import { decompressBlock, MAX_LZ4_RATIO } from '../../core/wire/lz4-decompress';
import type { MessagePackReader } from '../../core/wire/reader';
import { declaredLength, headerSize, wireTypeOf } from '../../core/wire/tokens';
import { MessagePackWriter } from '../../core/wire/writer';

/** A shorter message is left as it is. */
const PACK_FROM = 64;
/** LZ4 looks back 64 KiB, so larger blocks lose little at their seams. */
const BLOCK_BYTES = 1024 * 1024;

/** Blocks are packed here and then copied over the message, which is cheaper than copying the message aside. */
const packed = /* @__PURE__ */ new MessagePackWriter();

type Codes = Pick<ResolvedOptions, 'extensionCodes'>;

/** Rules out nearly every message by its first two bytes: an envelope is an ext, or an array that starts with one. */
export function mayBePacked(bytes: Uint8Array, start: number): boolean {
  let head = bytes[start]!;
  if (head > 0x90 && head < 0xa0) head = bytes[start + 1]!;
  return head >= 0xc7 && (head <= 0xc9 || (head >= 0xd4 && head <= 0xdd));
}

/** The ext code of the envelope that starts at `start`, if one does. */
export function packedCodeAt(
  bytes: Uint8Array,
  start: number,
  end: number,
  { extensionCodes }: Codes,
): number | undefined {
  if (end - start < 3 || !mayBePacked(bytes, start)) return undefined;
  const head = bytes[start]!;
  const isArray = wireTypeOf(head) === 'array' && start + headerSize(head) < end && declaredLength(bytes, start) > 0;
  const at = isArray ? start + headerSize(head) : start;
  if (wireTypeOf(bytes[at]!) !== 'ext') return undefined;
  const code = isArray ? extensionCodes.lz4BlockArray : extensionCodes.lz4Block;
  const codeAt = at + headerSize(bytes[at]!);
  return codeAt < end && bytes[codeAt] === (code & 0xff) ? code : undefined;
}

/** Reads the envelope that comes next, and gives the message in it. Sizes are checked before anything is allocated. */
export function unpack(reader: MessagePackReader, { maxBytes }: Pick<ResolvedOptions, 'maxBytes'>): Uint8Array {
  const offset = reader.position;
  const blocks = reader.peekType() === 'ext' ? [readBlock(reader)] : readBlockArray(reader);
  const total = blocks.reduce((sum, { size }) => sum + size, 0);
  if (total > maxBytes) throw tooLarge(maxBytes, offset);
  if (total === 0 || blocks.some(({ size, start, end }) => size <= 0 || size > (end - start) * MAX_LZ4_RATIO)) {
    throw new FormatError('an LZ4 block declares a size that it cannot have', { offset });
  }
  const message = new Uint8Array(total);
  const { position } = reader;
  let at = 0;
  for (const { size, start, end } of blocks) {
    // The offset of a corrupt block is the reader's.
    reader.position = start;
    decompressBlock(reader.bytes.subarray(start, end), message.subarray(at, (at += size)));
  }
  reader.position = position;
  return message;
}

/** Replaces the message in the writer with its envelope. */
export function pack(writer: MessagePackWriter, { compression, extensionCodes }: ResolvedOptions): void {
  if (writer.length < PACK_FROM) return;
  const message = writer.bytes.subarray(writer.start, writer.position);
  writer.position = writer.start;
  try {
    if (compression === 'lz4Block') {
      packed.writeFixedInteger(message.length, 'int32');
      writeBlock(packed, message);
      writer.writeExtensionHeader(extensionCodes.lz4Block, packed.length);
    } else {
      writeBlockArray(packed, message, extensionCodes.lz4BlockArray);
    }
    writer.writeRaw(packed.bytes.subarray(0, packed.length));
  } finally {
    packed.clear();
  }
}

function writeBlockArray(writer: MessagePackWriter, message: Uint8Array, code: number): void {
  const blocks = Array.from({ length: Math.ceil(message.length / BLOCK_BYTES) }, (_, index) =>
    message.subarray(index * BLOCK_BYTES, (index + 1) * BLOCK_BYTES),
  );
  writer.writeArrayHeader(blocks.length + 1);
  const from = writer.length;
  for (const block of blocks) writer.writeInteger(block.length);
  writer.wrapInExtension(code, from);
  for (const block of blocks) {
    writer.writeRaw(Uint8Array.of(0xc6, 0, 0, 0, 0));
    const size = writeBlock(writer, block);
    writer.view.setUint32(writer.position - size - 4, size);
  }
}

interface Block {
  /** Once unpacked. */
  readonly size: number;
  readonly start: number;
  readonly end: number;
}

function readBlock(reader: MessagePackReader): Block {
  const end = reader.readExtensionHeader().length + reader.position;
  const size = readSize(reader, end);
  return { size, start: reader.take(end - reader.position), end };
}

function readBlockArray(reader: MessagePackReader): Block[] {
  const count = reader.readArrayHeader() - 1;
  const end = reader.readExtensionHeader().length + reader.position;
  const sizes = Array.from({ length: count }, () => readSize(reader, end));
  if (reader.position !== end) throw new FormatError('an LZ4 envelope has more sizes than blocks');
  return sizes.map((size) => {
    if (reader.peekType() !== 'bin') throw new FormatError('an LZ4 envelope holds something other than a block');
    const start = reader.take(reader.readHeader('bin', 'bin'));
    return { size, start, end: reader.position };
  });
}

function readSize(reader: MessagePackReader, end: number): number {
  const size = reader.position < end && reader.peekType() === 'int' ? reader.readRoundedInteger('int') : undefined;
  if (size === undefined || reader.position > end) throw new FormatError('an LZ4 envelope lacks the size of a block');
  return size;
}

/** Returns the packed size. */
function writeBlock(writer: MessagePackWriter, block: Uint8Array): number {
  const start = writer.reserve(compressBound(block.length));
  writer.position = compressBlock(block, writer.bytes, start);
  return writer.position - start;
}
