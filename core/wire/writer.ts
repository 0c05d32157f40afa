import { ContractError } from '../errors';
import { NO_DEPTH_LIMIT, tooDeep } from '../limits';
import { isBytes, isObject, wrongValue } from '../values';
import { OutputBuffer } from './output-buffer';
import { DATE_ROOM, NUMBER_ROOM, putDate, putInstant, putInteger, putNumber } from './put';
import { timeOf, Timestamp, TIMESTAMP_CODE } from './timestamp';
import { NIL } from './tokens';
import { putAnyText, putShortAscii, roomForText } from './utf8-encode';

/** The integer forms that {@link MessagePackWriter.writeFixedInteger} can be made to use. */
export type IntegerWidth = 'uint8' | 'uint16' | 'uint32' | 'uint64' | 'int8' | 'int16' | 'int32' | 'int64';

/** In the order of their first bytes, cc to d3. */
const WIDTHS: readonly IntegerWidth[] = ['uint8', 'uint16', 'uint32', 'uint64', 'int8', 'int16', 'int32', 'int64'];
const FIXEXT_LENGTHS = [1, 2, 4, 8, 16];

const countHeaderSize = (count: number): number => (count < 16 ? 1 : count < 0x10000 ? 3 : 5);

/**
 * Writes MessagePack values one after another, each in its shortest form unless told otherwise.
 * Every method throws `TypeMismatchError` for an argument that it cannot write exactly.
 */
export class MessagePackWriter extends OutputBuffer {
  /** @internal */
  depth = 0;
  /** @internal */
  maxDepth = NO_DEPTH_LIMIT;
  /** @internal */
  oldSpec = false;
  /** @internal A plain object's undefined properties are left out, and not written as nil. */
  skipsUndefined = false;

  /** Writes nil. */
  writeNil(): void {
    this.writeHead(NIL);
  }

  /** Writes true or false. */
  writeBoolean(value: boolean): void {
    if (typeof value !== 'boolean') throw wrongValue('boolean', value);
    this.writeHead(value ? 0xc3 : 0xc2);
  }

  /** Writes a safe integer as an int, and any other number, -0 included, as a float64. */
  writeNumber(value: number): void {
    if (typeof value !== 'number') throw wrongValue('number', value);
    const at = this.reserve(NUMBER_ROOM);
    this.position = putNumber(value, this.view, at);
  }

  /** Writes a safe integer, or a bigint of up to 64 bits. */
  writeInteger(value: number | bigint): void {
    const number = typeof value === 'bigint' ? Number(value) : value;
    if (Number.isSafeInteger(number)) this.writeSafeInteger(number);
    else this.writeFixedInteger(value, number < 0 ? 'int64' : 'uint64');
  }

  /** Writes an integer in the given form, even if a shorter one would hold it. */
  writeFixedInteger(value: number | bigint, width: IntegerWidth): void {
    const index = WIDTHS.indexOf(width);
    if (index < 0) throw wrongValue('an integer width', width);
    const bits = 8 << (index & 3);
    const whole = Number.isSafeInteger(value) ? BigInt(value) : value;
    if (typeof whole !== 'bigint' || whole !== (index < 4 ? BigInt.asUintN(bits, whole) : BigInt.asIntN(bits, whole))) {
      throw wrongValue(width, value);
    }
    const at = this.reserve(9);
    this.bytes[at] = 0xcc + index;
    this.view.setBigUint64(at + 1, bits === 64 ? whole : whole << BigInt(64 - bits));
    this.position = at + 1 + bits / 8;
  }

  /** Writes the nearest float32. A finite number that would become infinite is refused. */
  writeFloat32(value: number): void {
    if (typeof value !== 'number' || Number.isFinite(value) !== Number.isFinite(Math.fround(value))) {
      throw wrongValue('float32', value);
    }
    const at = this.reserve(5);
    this.bytes[at] = 0xca;
    this.view.setFloat32(at + 1, value);
    this.position = at + 5;
  }

  /** Writes a float64, even for a whole number. */
  writeFloat64(value: number): void {
    if (typeof value !== 'number') throw wrongValue('number', value);
    const at = this.reserve(9);
    this.bytes[at] = 0xcb;
    this.view.setFloat64(at + 1, value);
    this.position = at + 9;
  }

  /** Writes UTF-8 text. A lone surrogate becomes U+FFFD. */
  writeString(value: string): void {
    if (typeof value !== 'string') throw wrongValue('string', value);
    const at = this.reserve(roomForText(value));
    const { bytes, view } = this;
    this.position = putShortAscii(value, view, at) || putAnyText(value, bytes, view, at, this.oldSpec ? 0 : 0x100);
  }

  /** Writes bytes as a bin. */
  writeBytes(value: Uint8Array): void {
    if (!isBytes(value)) throw wrongValue('Uint8Array', value);
    if (this.oldSpec) this.writeOldRawHeader(value.length);
    else this.writeLength(0xc4, value.length);
    this.writeRaw(value);
  }

  /** Starts an array. Write `count` values next. */
  writeArrayHeader(count: number): void {
    this.writeCount(0x90, 0xdc, count);
  }

  /** Starts a map. Write a key and a value `count` times next. */
  writeMapHeader(count: number): void {
    this.writeCount(0x80, 0xde, count);
  }

  /** Writes an ext with a code from -128 to 127. */
  writeExtension(type: number, data: Uint8Array): void {
    if (!isBytes(data)) throw wrongValue('Uint8Array', data);
    this.writeExtensionHeader(type, data.length);
    this.writeRaw(data);
  }

  /** Starts an ext. Write exactly `length` bytes next. */
  writeExtensionHeader(type: number, length: number): void {
    if (type !== (type << 24) >> 24) throw wrongValue('an ext code from -128 to 127', type);
    if (length !== length >>> 0) throw wrongValue('a length', length);
    if (this.oldSpec) throw new ContractError('the old spec has no ext values, dates among them. Turn oldSpec off');
    const fixext = FIXEXT_LENGTHS.indexOf(length);
    if (fixext >= 0) this.writeHead(0xd4 + fixext);
    else this.writeLength(0xc7, length);
    this.writeHead(type);
  }

  /** Writes a Date as a timestamp. */
  writeDate(value: Date): void {
    const at = this.reserve(DATE_ROOM);
    const end = this.oldSpec ? 0 : putDate(value, this.view, at);
    if (end > 0) return void (this.position = end);
    const milliseconds = timeOf(value);
    const seconds = Math.floor(milliseconds / 1000);
    this.writeInstant(seconds, (milliseconds - seconds * 1000) * 1e6);
  }

  /** Writes the shortest of the three timestamp forms. */
  writeTimestamp(value: Timestamp): void {
    if (!isObject(value) || !('seconds' in value)) throw wrongValue('Timestamp', value);
    const { seconds, nanoseconds } = new Timestamp(value.seconds, value.nanoseconds);
    this.writeInstant(seconds, nanoseconds);
  }

  /** Copies bytes that are MessagePack already, unchecked. */
  writeRaw(bytes: Uint8Array): void {
    if (!isBytes(bytes)) throw wrongValue('Uint8Array', bytes);
    const at = this.reserve(bytes.length);
    this.bytes.set(bytes, at);
    this.position = at + bytes.length;
  }

  /** @internal Makes an ext of all that was written since `length` was `from`. */
  wrapInExtension(type: number, from: number): void {
    const size = this.length - from;
    this.writeExtensionHeader(type, size);
    const start = this.start + from;
    const header = this.bytes.slice(start + size, this.position);
    this.bytes.copyWithin(start + header.length, start, start + size);
    this.bytes.set(header, start);
  }

  /** @internal Corrects the header of a map, which was written for `expected` entries when `length` was `from`. */
  amendMapHeader(from: number, expected: number, count: number): void {
    const shift = countHeaderSize(count) - countHeaderSize(expected);
    const end = this.reserve(5);
    const at = this.start + from;
    if (shift !== 0) this.bytes.copyWithin(at + countHeaderSize(count), at + countHeaderSize(expected), end);
    this.position = at;
    this.writeMapHeader(count);
    this.position = end + shift;
  }

  /** @internal Goes one level deeper. The caller lowers `depth` when it is done. */
  enter(): void {
    if (++this.depth > this.maxDepth) throw tooDeep(this.maxDepth);
  }

  /** @internal For callers that have checked the value. */
  writeSafeInteger(value: number): void {
    const at = this.reserve(NUMBER_ROOM);
    this.position = putInteger(value, this.view, at);
  }

  private writeHead(head: number): void {
    const at = this.reserve(1);
    this.bytes[at] = head;
    this.position = at + 1;
  }

  private writeCount(fixHead: number, head16: number, count: number): void {
    if (count !== count >>> 0) throw wrongValue('a count', count);
    if (count < 16) this.writeHead(fixHead | count);
    else this.writeWideLength(head16, count);
  }

  /** For the families whose 8-, 16- and 32-bit forms follow one another. */
  private writeLength(head8: number, length: number): void {
    if (length >= 0x100) return this.writeWideLength(head8 + 1, length);
    const at = this.reserve(2);
    this.view.setUint16(at, (head8 << 8) | length);
    this.position = at + 2;
  }

  private writeWideLength(head16: number, length: number): void {
    const at = this.reserve(5);
    const isShort = length < 0x10000;
    this.bytes[at] = isShort ? head16 : head16 + 1;
    if (isShort) this.view.setUint16(at + 1, length);
    else this.view.setUint32(at + 1, length);
    this.position = at + (isShort ? 3 : 5);
  }

  private writeOldRawHeader(length: number): void {
    if (length < 32) this.writeHead(0xa0 | length);
    else this.writeWideLength(0xda, length);
  }

  private writeInstant(seconds: number | bigint, nanoseconds: number): void {
    const start = this.reserve(DATE_ROOM);
    const end = this.oldSpec ? 0 : putInstant(Number(seconds), nanoseconds, this.view, start);
    if (end > 0) return void (this.position = end);
    this.writeExtensionHeader(TIMESTAMP_CODE, 12);
    const at = this.reserve(12);
    this.view.setUint32(at, nanoseconds);
    this.view.setBigInt64(at + 4, BigInt(seconds));
    this.position = at + 12;
  }
}
