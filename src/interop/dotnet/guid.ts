import { wrongValue } from '../../../core/values';
import { scalar } from '../../../formatters/plan';
import { readSixteenBytes } from './binary';
import { checkedText } from './text';

const GUID = /^[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}$/;

/** The bytes in the order of the text. */
export function guidToBytes(guid: string): Uint8Array {
  return Uint8Array.from(checked(guid).match(/[0-9a-f]{2}/g)!, (pair) => parseInt(pair, 16));
}

export function guidFromBytes(bytes: Uint8Array): string {
  const digits = Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
}

const eitherCase = checkedText('Guid', (text) => GUID.test(text.toLowerCase()));

export const guidFormatter = scalar<string>({
  serialize: (writer, value) => writer.writeString(checked(value)),
  deserialize: (reader, context) => eitherCase.deserialize(reader, context).toLowerCase(),
});

export const nativeGuidFormatter = scalar<string>({
  serialize: (writer, value) => writer.writeBytes(swapGroups(guidToBytes(value))),
  deserialize: (reader) => guidFromBytes(swapGroups(readSixteenBytes(reader, 'a native Guid'))),
});

/** Upper case is refused, since it would come back as lower case. */
function checked(guid: string): string {
  if (typeof guid !== 'string' || !GUID.test(guid)) throw wrongValue('a Guid in lower case, with hyphens', guid);
  return guid;
}

/** In memory, the first three groups are little-endian. */
function swapGroups(bytes: Uint8Array): Uint8Array {
  return Uint8Array.from([3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15], (index) => bytes[index]!);
}
