import { passOver } from '../../core/wire/look-ahead';
import { MessagePackReader } from '../../core/wire/reader';
import { Timestamp } from '../../core/wire/timestamp';
import { spellsAFloat } from './parse-number';
import { NOT_FINITE, parseBase64, parseTimestamp } from './scalars';

/** Finding the value of more digits would take more than linear time. */
const DIGITS = /^-?(?:0|[1-9]\d{0,9999})$/;
const DATE_CURE = 'Write it in ISO 8601 with its offset, as in 2026-03-01T09:30:00Z';

/**
 * Reads MessagePack that was made from JSON. Asked for something that JSON lacks, it takes JSON's spelling of it,
 * so every formatter works, a user's too.
 */
export class JsonReader extends MessagePackReader {
  override isFromJson = true;

  /** A reader of other bytes that stand at this one's place in the value. */
  nested(bytes: Uint8Array): JsonReader {
    return Object.assign(new JsonReader(bytes), { depth: this.depth, maxDepth: this.maxDepth });
  }

  override readBytes(): Uint8Array {
    return this.peekType() === 'str' ? this.spelled('bytes as base64', parseBase64) : super.readBytes();
  }

  override readDate(): Date {
    return this.peekType() === 'str' ? this.spelled('date', parseTimestamp, DATE_CURE).toDate() : super.readDate();
  }

  override readTimestamp(): Timestamp {
    if (this.peekType() === 'str') return this.spelled('timestamp', parseTimestamp, DATE_CURE);
    const timestamp = this.tryReadPair(
      ['seconds', () => this.readBigInt()],
      ['nanoseconds', (seconds) => new Timestamp(seconds, this.readInteger())],
    );
    return timestamp?.value ?? super.readTimestamp();
  }

  override readNumber(): number {
    const at = this.position;
    const type = this.peekType();
    if (type === 'str') return this.spelled('number', (text) => (NOT_FINITE.includes(text) ? Number(text) : undefined));
    if (type !== 'int') return super.readNumber();
    const integer = super.readBigInt();
    if (spellsAFloat(integer)) return Number(integer);
    throw this.mismatch('number', at, 'It would be rounded: use t.int64 or t.uint64');
  }

  /** Those who know that `JSON.parse` rounds put their large integers in quotes. */
  override readBigInt(): bigint {
    if (this.peekType() !== 'str') return super.readBigInt();
    return this.spelled('an integer', (text) => (DIGITS.test(text) ? BigInt(text) : undefined));
  }

  /** JSON has one kind of number, so 2.0 and 1e3 are integers too. */
  override readRoundedInteger(expected: string): number {
    if (this.peekType() !== 'float') return super.readRoundedInteger(expected);
    const at = this.position;
    const value = super.readNumber();
    if (Number.isSafeInteger(value)) return value + 0;
    throw this.mismatch(expected, at);
  }

  /** Reads an object that has exactly these two keys, in either order. Anything else stays unread. */
  tryReadPair<A, B>(
    [firstKey, readFirst]: readonly [string, () => A],
    [secondKey, readSecond]: readonly [string, (first: A) => B],
  ): { value: B } | undefined {
    const start = this.position;
    const starts = new Map<unknown, number>();
    if (this.peekType() === 'map' && this.readHeader('map', 'map') === 2) {
      for (let left = 2; left > 0 && this.peekType() === 'str'; left--) {
        const key = this.readString();
        if (key !== firstKey && key !== secondKey) break;
        starts.set(key, this.position);
        passOver(this);
      }
    }
    const end = this.position;
    this.position = start;
    if (starts.size < 2) return undefined;
    this.position = starts.get(firstKey)!;
    const first = readFirst();
    this.position = starts.get(secondKey)!;
    const value = readSecond(first);
    this.position = end;
    return { value };
  }

  private spelled<T>(expected: string, parse: (text: string) => T | undefined, cure?: string): T {
    const at = this.position;
    const value = parse(this.readString());
    if (value === undefined) throw this.mismatch(expected, at, cure);
    return value;
  }
}
