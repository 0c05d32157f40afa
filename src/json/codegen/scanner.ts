// Reads the common spellings of JSON's values from UTF-8. Each method that reads a value gives undefined for any other
// spelling, and then has not moved. The position is always at a token, and never at white space before a value.
import { FormatError } from '../../../core/errors';
import { NO_DEPTH_LIMIT, tooDeep } from '../../../core/limits';
import { attempt } from '../../../core/values';
import { latin1Slice } from '../../../core/wire/native-text';
import { OutputBuffer } from '../../../core/wire/output-buffer';
import { decodeUtf8 } from '../../../core/wire/utf8-decode';
import { encodeUtf8 } from '../../../core/wire/utf8-encode';
import { LONE_SURROGATE } from '../scalars';
import {
  BACKSLASH,
  CLOSE_ARRAY,
  COLON,
  COMMA,
  DOT,
  FALS,
  isDigit,
  LETTER_E,
  MINUS,
  NULL,
  OPEN_ARRAY,
  OPEN_OBJECT,
  PLUS,
  QUOTE,
  SPACE,
  TRUE,
  ZERO,
} from './characters';
import { isoTimeAt } from './iso-dates';
import { nearestFloat, POWERS_OF_TEN } from './long-floats';

/** Zeros follow the text. No token holds one, so every loop stops there, and words can be read whole. */
const PADDING = 8;
/** A string that is sliced from the window keeps all of it alive, so the window is small. */
const WINDOW_BYTES = 4096;
/** A float64 holds this many digits exactly. */
const EXACT_DIGITS = 15;
const HIGH_BITS = 0x80808080 | 0;

const KEY_HASH_BITS = 10;
const LONGEST_KEPT_KEY = 48;
/** Keys repeat. Finding one here spares decoding it, and spares the engine hashing it again. */
const keptKeys = /* @__PURE__ */ new Array<string>(1 << KEY_HASH_BITS).fill('');

/** The plain parser has the last word on the text, and says what is wrong with it. */
export function malformed(): FormatError {
  return new FormatError('the text is not JSON');
}

export class Scanner extends OutputBuffer {
  end = 0;
  depth = 0;
  maxDepth = NO_DEPTH_LIMIT;
  /** Whether all was ASCII before the byte that `endOfRun` last found. */
  private isAscii = true;
  private window = '';
  private windowStart = 0;
  private windowEnd = 0;

  /** Copies the text, and moves to its first token. */
  load(source: string | Uint8Array): void {
    const isText = typeof source === 'string';
    this.reserve(source.length * (isText ? 3 : 1) + PADDING);
    if (!isText) this.bytes.set(source);
    this.end = isText ? encodeUtf8(source, this.bytes, 0) : source.length;
    this.view.setFloat64(this.end, 0);
    this.moveOn(0);
  }

  override clear(): void {
    this.position = this.depth = this.windowEnd = 0;
    this.window = '';
    super.clear();
  }

  /** Moves to the first token at or after `from`, and gives its first byte. */
  moveOn(from: number): number {
    const { bytes } = this;
    let at = from;
    let byte = bytes[at]!;
    while (byte <= SPACE && (byte === SPACE || byte === 0x0a || byte === 0x0d || byte === 0x09)) byte = bytes[++at]!;
    this.position = at;
    return byte;
  }

  /** Moves past this byte if it is the next token, and says whether it did. */
  take(byte: number): boolean {
    return this.moveOn(this.position) === byte && this.moveOn(this.position + 1) >= 0;
  }

  /** Enters the array or object that starts here, and says whether it has items. If not, it has been left again. */
  enter(closer: number): boolean {
    if (this.depth >= this.maxDepth) throw tooDeep(this.maxDepth);
    if (this.moveOn(this.position + 1) !== closer) return ++this.depth > 0;
    this.position++;
    return false;
  }

  /** After an item: moves to the next, or leaves the array or object. Says whether there is one. */
  hasMore(closer: number): boolean {
    const { bytes, position: at } = this;
    if (bytes[at] !== COMMA || bytes[at + 1]! <= SPACE) return this.hasMoreAfterSpace(closer);
    this.position = at + 1;
    return true;
  }

  isNull(): boolean {
    return this.view.getInt32(this.position, true) === NULL;
  }

  /** Reads a null if one is next, and says whether it did. */
  null(): boolean {
    if (!this.isNull()) return false;
    this.position += 4;
    return true;
  }

  boolean(): boolean | undefined {
    const { position: at } = this;
    const word = this.view.getInt32(at, true);
    if (word !== TRUE && (word !== FALS || this.bytes[at + 4] !== LETTER_E)) return undefined;
    this.position = at + (word === TRUE ? 4 : 5);
    return word === TRUE;
  }

  /** Digits alone, in this range. */
  integer(min: number, max: number): number | undefined {
    const { bytes, position } = this;
    const start = bytes[position] === MINUS ? position + 1 : position;
    let at = start;
    let value = 0;
    let byte = bytes[at]!;
    for (; isDigit(byte); byte = bytes[++at]!) value = value * 10 + (byte - ZERO);
    if (start > position) value = -value;
    if (at === start || byte === DOT || (byte | 0x20) === LETTER_E || value < min || value > max) return undefined;
    if (bytes[start] === ZERO && at > position + 1) return undefined;
    this.position = at;
    // V8 would otherwise box a small integer once it has seen a large one.
    return (value | 0) === value ? value | 0 : value;
  }

  /** Digits alone, of an integer that fits. */
  bigint(fits: (value: bigint) => boolean): bigint | undefined {
    const { bytes, position } = this;
    const start = bytes[position] === MINUS ? position + 1 : position;
    const end = this.endOfDigits(start);
    const isWhole = bytes[end] !== DOT && (bytes[end]! | 0x20) !== LETTER_E;
    if (end === start || end > start + 20 || !isWhole || (bytes[start] === ZERO && end > position + 1))
      return undefined;
    const value = BigInt(this.asciiAt(position, end));
    if (!fits(value)) return undefined;
    this.position = end;
    return value;
  }

  /** A number that is not beyond the safe integers, where the spelling decides what it is. */
  number(): number | undefined {
    const { bytes, position } = this;
    const start = bytes[position] === MINUS ? position + 1 : position;
    let at = start;
    let digits = 0;
    let byte = bytes[at]!;
    for (; isDigit(byte); byte = bytes[++at]!) digits = digits * 10 + (byte - ZERO);
    const point = at;
    if (at === start || (bytes[start] === ZERO && at > start + 1)) return undefined;
    if (byte === DOT) {
      for (byte = bytes[++at]!; isDigit(byte); byte = bytes[++at]!) digits = digits * 10 + (byte - ZERO);
      if (at === point + 1) return undefined;
    }
    if (at - start > EXACT_DIGITS || (byte | 0x20) === LETTER_E) return this.longNumber(start, point, at);
    this.position = at;
    if (start > position) digits = -digits;
    // Both are exact, so their quotient is the nearest float.
    if (at > point) return digits / POWERS_OF_TEN[at - point - 1]!;
    return (digits | 0) === digits && digits !== 0 ? digits | 0 : digits;
  }

  string(): string | undefined {
    const start = this.position + 1;
    if (this.bytes[start - 1] !== QUOTE) return undefined;
    const end = this.endOfRun(start);
    if (this.bytes[end] !== QUOTE) return this.escapedString();
    const text = this.isAscii ? this.asciiAt(start, end) : decodeUtf8(this.bytes, start, end, this.view);
    if (text !== undefined) this.position = end + 1;
    return text;
  }

  date(): Date | undefined {
    const start = this.position + 1;
    if (this.bytes[start - 1] !== QUOTE) return undefined;
    const end = this.endOfRun(start);
    const time = this.bytes[end] === QUOTE ? isoTimeAt(this.bytes, start, end) : NaN;
    if (Number.isNaN(time)) return undefined;
    this.position = end + 1;
    return new Date(time);
  }

  /** What `values` has for the string, integer or boolean that comes next. */
  choice(values: ReadonlyMap<unknown, unknown>): unknown {
    const { position } = this;
    const stored = this.name() ?? this.integer(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER) ?? this.boolean();
    const value = values.get(stored);
    if (value === undefined) this.position = position;
    return value;
  }

  /** Reads a key and its colon. */
  key(): string {
    const key = this.name();
    if (key === undefined || this.moveOn(this.position) !== COLON) throw malformed();
    this.moveOn(this.position + 1);
    return key;
  }

  /** Whether the object at `start` has one of these keys. */
  hasKey(start: number, keys: readonly unknown[]): boolean {
    const { position } = this;
    let isFound = false;
    for (this.position = start; !isFound && this.take(this.position === start ? OPEN_OBJECT : COMMA);) {
      isFound = keys.includes(this.key());
      this.position = this.endOfValue(this.position);
    }
    this.position = position;
    return isFound;
  }

  textAt(start: number, end: number): string {
    const text = decodeUtf8(this.bytes, start, end, this.view);
    if (text === undefined) throw malformed();
    return text;
  }

  /** Goes by brackets, commas and quotes alone, so it is right only if the value is well-formed. */
  endOfValue(start: number): number {
    const { bytes, end } = this;
    let at = start;
    for (let depth = 0; at < end; at++) {
      const byte = bytes[at]!;
      // The two kinds of bracket differ in one bit.
      if ((byte & ~0x20) === OPEN_ARRAY) depth++;
      else if (byte === QUOTE) at = this.closingQuote(at + 1);
      else if ((byte & ~0x20) === CLOSE_ARRAY ? depth-- === 0 : byte === COMMA && depth === 0) break;
    }
    return Math.min(at, end);
  }

  /** A string that is likely to come again. */
  private name(): string | undefined {
    const { bytes, view } = this;
    const start = this.position + 1;
    if (bytes[start - 1] !== QUOTE) return undefined;
    const end = this.endOfRun(start);
    const length = end - start;
    if (bytes[end] !== QUOTE || !this.isAscii || length > LONGEST_KEPT_KEY || length < 2) return this.string();
    const hash = Math.imul(view.getInt32(start - 1, true), 31) + view.getInt32(end - 3, true) + length;
    const index = Math.imul(hash, 0x9e3779b1) >>> (32 - KEY_HASH_BITS);
    const kept = keptKeys[index]!;
    let same = 0;
    if (kept.length === length) while (same < length && kept.charCodeAt(same) === bytes[start + same]) same++;
    this.position = end + 1;
    return same === length ? kept : (keptKeys[index] = decodeUtf8(bytes, start, end, view)!);
  }

  private hasMoreAfterSpace(closer: number): boolean {
    const byte = this.moveOn(this.position);
    if (byte === COMMA) return this.take(COMMA);
    if (byte !== closer) throw malformed();
    this.position++;
    this.depth--;
    return false;
  }

  /** Finds the next quote, backslash or control character, four bytes at a time. */
  private endOfRun(start: number): number {
    const { view } = this;
    for (let at = start, before = 0; ; at += 4) {
      const word = view.getInt32(at, true);
      // A subtraction sets the high bit of a byte that is too small. The xor puts the quote next to the controls.
      const stops = (((word ^ 0x02020202) - 0x21212121) | ((word ^ 0x5c5c5c5c) - 0x01010101)) & ~word & HIGH_BITS;
      if (stops !== 0) {
        const first = stops & (0 - stops);
        this.isAscii = ((before | (word & (first - 1))) & HIGH_BITS) === 0;
        return at + ((31 - Math.clz32(first)) >> 3);
      }
      before |= word;
    }
  }

  /** The end of the text, if the string has none. */
  private closingQuote(start: number): number {
    let at = this.endOfRun(start);
    while (at < this.end && this.bytes[at] !== QUOTE) at = this.endOfRun(at + (this.bytes[at] === BACKSLASH ? 2 : 1));
    return Math.min(at, this.end);
  }

  private escapedString(): string | undefined {
    const end = this.closingQuote(this.position + 1) + 1;
    const json = decodeUtf8(this.bytes, this.position, end, this.view);
    const text = attempt(() => JSON.parse(json!) as string);
    if (text === undefined || (json!.includes('\\u') && LONE_SURROGATE.test(text))) return undefined;
    this.position = end;
    return text;
  }

  private endOfDigits(start: number): number {
    let at = start;
    while (isDigit(this.bytes[at]!)) at++;
    return at;
  }

  /** A number of many digits, or with an exponent. Its digits run from `start` past `point` to `at`. */
  private longNumber(start: number, point: number, at: number): number | undefined {
    const { bytes } = this;
    const isSigned = bytes[at + 1] === MINUS || bytes[at + 1] === PLUS;
    const end = (bytes[at]! | 0x20) === LETTER_E ? this.endOfDigits(at + (isSigned ? 2 : 1)) : at;
    const size = end === at && at > point ? nearestFloat(bytes, start, at, at - point - 1) : NaN;
    const value = size > 0 ? (start > this.position ? -size : size) : Number(this.asciiAt(this.position, end));
    if (value === 0 || !(Math.abs(value) <= Number.MAX_SAFE_INTEGER)) return undefined;
    this.position = end;
    return value;
  }

  /** One native call decodes a window of the text, and the strings in it are then cheap slices. */
  private asciiAt(start: number, end: number): string {
    if (end > this.windowEnd || start < this.windowStart) {
      if (!latin1Slice) return decodeUtf8(this.bytes, start, end, this.view)!;
      this.windowStart = start;
      this.windowEnd = Math.max(end, Math.min(start + WINDOW_BYTES, this.end));
      this.window = latin1Slice.call(this.bytes, start, this.windowEnd);
    }
    return this.window.slice(start - this.windowStart, end - this.windowStart);
  }
}
