import { FormatError, type MessagePackError, TypeMismatchError } from '../errors';
import { NO_DEPTH_LIMIT, tooDeep } from '../limits';
import { quote } from '../values';
import { Extension } from './extension';
import { type ByteInput, copyBytes, toBytes } from './input';
import { InputBuffer } from './input-buffer';
import { MAX_DATE_MILLISECONDS, MAX_NANOSECONDS, timeAt, Timestamp, TIMESTAMP_CODE, toMilliseconds } from './timestamp';
import {
  declaredLength,
  endOfValue,
  headerSize,
  invalidHead,
  NIL,
  tokenSize,
  type WireType,
  wireTypeOf,
} from './tokens';

const TWO_TO_32 = 0x1_0000_0000;

/** @internal Follows a read, to number the values that references point at. */
export interface ReadWatcher {
  created(container: object): void;
  /** The next value is passed over, since no type is known for it. */
  skipping(type: WireType): void;
  checkpoint(): () => void;
  /** Says that a migration will replace the value that is about to be read. */
  expect(successor: Successor): void;
}

/** @internal An empty instance that a cycle leads to while the migration that will fill it has not yet run. */
export interface Successor {
  readonly instance: object;
  isReferredTo: boolean;
}

/**
 * Reads MessagePack values one after another. Every method throws `TypeMismatchError` if the next
 * value is of another kind, `TruncatedError` if the input ends, and `FormatError` if it is malformed.
 */
export class MessagePackReader extends InputBuffer {
  /** @internal */
  depth = 0;
  /** @internal */
  maxDepth = NO_DEPTH_LIMIT;
  /** @internal */
  oldSpec = false;
  /** @internal */
  watcher: ReadWatcher | undefined = undefined;
  /** @internal The input was converted from JSON, which spells bytes and other values as text. */
  isFromJson = false;

  constructor(input: ByteInput) {
    super();
    this.open(toBytes(input));
  }

  /** The kind of the next value, which stays unread. */
  peekType(): WireType {
    if (this.position >= this.end) throw this.truncated();
    const type = wireTypeOf(this.bytes[this.position]!);
    if (type === undefined) throw invalidHead(this.position);
    return type;
  }

  /** The code of the next value if it is an ext, which stays unread. */
  peekExtensionType(): number | undefined {
    if (this.peekType() !== 'ext') return undefined;
    const at = this.position + headerSize(this.bytes[this.position]!);
    if (at >= this.end) throw this.truncated();
    return this.view.getInt8(at);
  }

  /** Reads a nil if one is next, and says whether it did. */
  tryReadNil(): boolean {
    if (this.bytes[this.position] !== NIL) return false;
    this.position++;
    return true;
  }

  /** Reads true or false. */
  readBoolean(): boolean {
    const head = this.bytes[this.position];
    if (head !== 0xc2 && head !== 0xc3) throw this.mismatch('boolean');
    this.position++;
    return head === 0xc3;
  }

  /** Reads an int of any width that is a safe integer. */
  readInteger(): number {
    return this.readIntegerIn(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER, 'a safe integer');
  }

  /** Reads an int of any width. */
  readBigInt(): bigint {
    const head = this.bytes[this.position];
    if (head === 0xcf) return this.view.getBigUint64(this.take(9) + 1);
    if (head === 0xd3) return this.view.getBigInt64(this.take(9) + 1);
    return BigInt(this.readRoundedInteger('an integer'));
  }

  /** Reads a float of either width, or an int that is a safe integer. */
  readNumber(): number {
    const head = this.bytes[this.position];
    if (head === 0xcb) return this.view.getFloat64(this.take(9) + 1);
    if (head === 0xca) return this.view.getFloat32(this.take(5) + 1);
    return this.readIntegerIn(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER, 'number');
  }

  /** Reads a str. */
  readString(): string {
    const { bytes, position: at } = this;
    const head = bytes[at]!;
    let start = at + 1;
    let length = head - 0xa0;
    if (head === 0xd9 && start < this.end) length = bytes[start++]!;
    else if ((head & 0xe0) !== 0xa0) {
      length = this.readHeader('str', 'string');
      start = this.position;
    }
    const text = this.textAt(at, start, length);
    this.position = start + length;
    return text;
  }

  /** Reads a bin, as a copy unless the `zeroCopy` option is set. */
  readBytes(): Uint8Array {
    const isRaw = this.oldSpec && this.peekType() === 'str';
    return this.takeBytes(this.readHeader(isRaw ? 'str' : 'bin', 'bytes'));
  }

  /** Reads the start of an array, and returns its number of items. */
  readArrayHeader(): number {
    return this.readCount('array', 0x90, 1);
  }

  /** Reads the start of a map, and returns its number of entries. */
  readMapHeader(): number {
    return this.readCount('map', 0x80, 2);
  }

  /** Reads any ext, a timestamp included, without interpreting it. */
  readExtension(): Extension {
    const { type, length } = this.readExtensionHeader();
    return new Extension(type, this.takeBytes(length));
  }

  /** Reads the start of an ext. Its `length` bytes of payload come next. */
  readExtensionHeader(): { type: number; length: number } {
    const at = this.position;
    this.readHeader('ext', 'ext');
    const type = this.view.getInt8(this.take(1));
    const length = at + tokenSize(this.bytes, at) - this.position;
    if (length > this.remaining) throw this.truncated();
    return { type, length };
  }

  /** Reads a timestamp, cut to milliseconds. */
  readDate(): Date {
    const at = this.position;
    const head = this.bytes[at];
    const size = head === 0xd6 ? 6 : 10;
    const time = (head === 0xd6 || head === 0xd7) && at + size <= this.end ? timeAt(this.view, at) : -1;
    if (time >= 0) {
      this.position = at + size;
      return new Date(time);
    }
    const milliseconds = this.readInstant('date', (seconds, nanos) => toMilliseconds(Number(seconds), nanos));
    if (Math.abs(milliseconds) <= MAX_DATE_MILLISECONDS) return new Date(milliseconds);
    throw new TypeMismatchError('date', 'a timestamp beyond its range', { offset: at, cure: 'Use t.timestamp' });
  }

  /** Reads a timestamp in any of its three forms. */
  readTimestamp(): Timestamp {
    return this.readInstant('timestamp', (seconds, nanoseconds) => new Timestamp(seconds, nanoseconds));
  }

  /** Passes over one whole value, however deep. */
  skip(): void {
    const end = endOfValue(this.bytes, this.position, this.end);
    if (end < 0) throw this.truncated();
    this.position = end;
  }

  /** Reads one whole value as a copy of its encoded bytes. */
  readRaw(): Uint8Array {
    const start = this.position;
    this.skip();
    return copyBytes(this.bytes, start, this.position);
  }

  /** @internal Passes over a value that was written with a type which this side does not know. */
  skipUnknown(): void {
    this.watcher?.skipping(this.peekType());
    this.skip();
  }

  /** @internal Like `skipUnknown`, and gives a copy of the value's bytes. */
  readUnknown(): Uint8Array {
    const start = this.position;
    this.skipUnknown();
    return copyBytes(this.bytes, start, this.position);
  }

  /** @internal Goes one level deeper. The caller lowers `depth` when it is done. */
  enter(): void {
    if (++this.depth > this.maxDepth) throw tooDeep(this.maxDepth, this.position);
  }

  /** @internal Called with each container before it is filled, so that its contents can refer to it. */
  created(container: object): void {
    this.watcher?.created(container);
  }

  /** @internal */
  readIntegerIn(min: number, max: number, expected: string): number {
    const at = this.position;
    const value = this.readRoundedInteger(expected);
    if (value >= min && value <= max) return value;
    throw this.mismatch(expected, at);
  }

  /** @internal Reads any int. One beyond 2^53 is rounded, but never to a safe integer. */
  readRoundedInteger(expected: string): number {
    const { view, position: at } = this;
    const head = this.bytes[at]!;
    if (head < 0x80 || head >= 0xe0) {
      this.position = at + 1;
      return (head << 24) >> 24;
    }
    switch (head) {
      case 0xcc:
        return view.getUint8(this.take(2) + 1);
      case 0xcd:
        return view.getUint16(this.take(3) + 1);
      case 0xce:
        return view.getUint32(this.take(5) + 1);
      case 0xcf:
        return view.getUint32(this.take(9) + 1) * TWO_TO_32 + view.getUint32(at + 5);
      case 0xd0:
        return view.getInt8(this.take(2) + 1);
      case 0xd1:
        return view.getInt16(this.take(3) + 1);
      case 0xd2:
        return view.getInt32(this.take(5) + 1);
      case 0xd3:
        return view.getInt32(this.take(9) + 1) * TWO_TO_32 + view.getUint32(at + 5);
      default:
        throw this.mismatch(expected);
    }
  }

  /**
   * @internal Reads `count` items if all are float64s. Arrays that are made here hold nothing else,
   * so V8 stores their numbers unboxed.
   */
  tryReadFloats(count: number): number[] | undefined {
    const { bytes, view, position: start } = this;
    if (bytes[start] !== 0xcb || count * 9 > this.end - start) return undefined;
    for (let i = 1; i < count; i++) if (bytes[start + i * 9] !== 0xcb) return undefined;
    const floats = new Array<number>(count);
    for (let i = 0; i < count; i++) floats[i] = view.getFloat64(start + i * 9 + 1);
    this.position = start + count * 9;
    return floats;
  }

  /** @internal Reads the header of a value of the given kind, and returns the length in it. */
  readHeader(type: WireType, expected: string): number {
    if (this.peekType() !== type) throw this.mismatch(expected);
    return declaredLength(this.bytes, this.take(headerSize(this.bytes[this.position]!)));
  }

  /** @internal The error for a value at `at` that is not what the type calls for. Leaves the reader there. */
  mismatch(expected: string, at = this.position, cure = ''): MessagePackError {
    this.position = at;
    const found = this.describeNext();
    this.position = at;
    return new TypeMismatchError(expected, found, { offset: at, cure });
  }

  private describeNext(): string {
    const type = this.peekType();
    switch (type) {
      case 'str': {
        const length = this.readHeader(type, type);
        const start = this.take(length);
        return `str ${quote(new TextDecoder().decode(this.bytes.slice(start, start + Math.min(length, 200))))}`;
      }
      case 'int':
        return `int ${this.readBigInt()}`;
      case 'float':
        return `float ${this.readNumber()}`;
      case 'bool':
        return `bool ${this.readBoolean()}`;
      case 'ext':
        return `ext ${this.peekExtensionType()}`;
      case 'nil':
        return type;
      default:
        return `${type} of ${this.readHeader(type, type)}`;
    }
  }

  private readCount(type: WireType, fixHead: number, valuesEach: number): number {
    const head = this.bytes[this.position]!;
    let count = head & 0x0f;
    if ((head & 0xf0) === fixHead) this.position++;
    else count = this.readHeader(type, type);
    const values = count * valuesEach;
    if (values > this.itemsLeft || values > this.end - this.position) throw this.truncated();
    this.itemsLeft -= values;
    return count;
  }

  private takeBytes(length: number): Uint8Array {
    const start = this.take(length);
    const { bytes } = this;
    return this.zeroCopy
      ? new Uint8Array(bytes.buffer, bytes.byteOffset + start, length)
      : copyBytes(bytes, start, start + length);
  }

  private readInstant<T>(expected: string, build: (seconds: number | bigint, nanoseconds: number) => T): T {
    const { view, position: offset } = this;
    if (this.peekExtensionType() !== TIMESTAMP_CODE) throw this.mismatch(expected);
    const { length } = this.readExtensionHeader();
    const at = this.take(length);
    if (length === 4) return build(view.getUint32(at), 0);
    if (length !== 8 && length !== 12) throw new FormatError(`a timestamp cannot have ${length} bytes`, { offset });
    const first = view.getUint32(at);
    const nanoseconds = length === 8 ? first >>> 2 : first;
    if (nanoseconds > MAX_NANOSECONDS) throw new FormatError('a timestamp has too many nanoseconds', { offset });
    return build(
      length === 8 ? (first & 3) * TWO_TO_32 + view.getUint32(at + 4) : view.getBigInt64(at + 4),
      nanoseconds,
    );
  }
}
