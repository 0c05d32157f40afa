import type { MessagePackReader } from '../../../core/wire/reader';

/** Reads the bin of a native Guid, decimal or 128-bit integer, or with a `code` Nerdbank's ext of one. */
export function readSixteenBytes(reader: MessagePackReader, expected: string, code?: number): Uint8Array {
  const at = reader.position;
  const bytes = code === undefined ? readBin(reader, expected) : readPayload(reader, expected, code);
  if (bytes.length !== 16) throw reader.mismatch(`${expected} of 16 bytes`, at);
  return bytes;
}

function readBin(reader: MessagePackReader, expected: string): Uint8Array {
  const type = reader.peekType();
  // A str is bytes in the old spec and in JSON. Any other reader refuses it.
  if (type !== 'bin' && type !== 'str') throw reader.mismatch(expected);
  return reader.readBytes();
}

export function readPayload(reader: MessagePackReader, expected: string, code: number): Uint8Array {
  if (reader.peekExtensionType() !== code) throw reader.mismatch(expected);
  return reader.readExtension().data;
}
