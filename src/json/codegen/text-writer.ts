// Writes the common values as JSON. Each method that takes any value says whether it wrote it, and leaves all others.
// The buffer holds ASCII alone, which becomes a string at the cost of a copy. Other text is kept beside it as strings.
import { NO_DEPTH_LIMIT, tooDeep } from '../../../core/limits';
import { copyBytes } from '../../../core/wire/input';
import { latin1Slice } from '../../../core/wire/native-text';
import { OutputBuffer } from '../../../core/wire/output-buffer';
import { decodeUtf8 } from '../../../core/wire/utf8-decode';
import { encodeUtf8 } from '../../../core/wire/utf8-encode';
import { BACKSLASH, FALS, LETTER_E, NULL, QUOTE, SPACE, TRUE } from './characters';
import { ISO_DATE_ROOM, putIsoDate } from './iso-dates';
import { DIGITS_ROOM, putAscii, putFloat, putInteger } from './put-numbers';

/** A longer string is checked by a RegExp and kept as it is, which is faster than copying it here. */
const LONGEST_COPIED = 32;
// eslint-disable-next-line no-control-regex -- JSON escapes the control characters
const MAY_NEED_ESCAPES = /["\\\0-\x1f\ud800-\udfff]/;
const LONE_SURROGATES = /\p{Cs}/gu;

export class TextWriter extends OutputBuffer {
  depth = 0;
  maxDepth = NO_DEPTH_LIMIT;
  /** The text that is not in the buffer, and where each piece of it belongs. */
  private pieces: string[] = [];
  private places: number[] = [];

  text(): string {
    const { bytes, position, pieces, places } = this;
    const ascii = latin1Slice ? latin1Slice.call(bytes, 0, position) : decodeUtf8(bytes, 0, position)!;
    let text = '';
    let from = 0;
    for (let index = 0; index < pieces.length; index++)
      text += ascii.slice(from, (from = places[index]!)) + pieces[index]!;
    return text + ascii.slice(from);
  }

  /** The text as UTF-8. It is put together behind the ASCII, in the same buffer. */
  utf8(): Uint8Array<ArrayBuffer> {
    const { position: start, pieces, places } = this;
    if (pieces.length === 0) return this.toBytes();
    this.reserve(pieces.reduce((room, piece) => room + piece.length * 3, start));
    const { bytes } = this;
    let from = 0;
    let end = start;
    for (let index = 0; index < pieces.length; index++) {
      const place = places[index]!;
      bytes.copyWithin(end, from, place);
      end = encodeUtf8(pieces[index]!, bytes, end + place - from);
      from = place;
    }
    bytes.copyWithin(end, from, start);
    return copyBytes(bytes, start, end + start - from);
  }

  override clear(): void {
    super.clear();
    this.depth = 0;
    if (this.pieces.length === 0) return;
    this.pieces = [];
    this.places = [];
  }

  /** Adds text that is JSON already. */
  insert(json: string): void {
    this.pieces.push(json);
    this.places.push(this.position);
  }

  byte(byte: number): void {
    const at = this.reserve(1);
    this.bytes[at] = byte;
    this.position = at + 1;
  }

  /** Starts an array or object. Each item then starts with a comma. Gives what `leave` needs. */
  enter(): number {
    if (++this.depth > this.maxDepth) throw tooDeep(this.maxDepth);
    return this.position;
  }

  /** Ends an array or object, and turns its first comma into its opening bracket. */
  leave(start: number, opener: number): void {
    const at = Math.max(this.reserve(2), start + 1);
    this.bytes[start] = opener;
    this.bytes[at] = opener + 2;
    this.position = at + 1;
    this.depth--;
  }

  null(): void {
    const at = this.reserve(4);
    this.view.setInt32(at, NULL, true);
    this.position = at + 4;
  }

  boolean(value: unknown): boolean {
    if (typeof value !== 'boolean') return false;
    const at = this.reserve(5);
    this.view.setInt32(at, value ? TRUE : FALS, true);
    this.bytes[at + 4] = LETTER_E;
    this.position = at + (value ? 4 : 5);
    return true;
  }

  integer(value: unknown, min: number, max: number): boolean {
    if (typeof value !== 'number' || !(value >= min && value <= max)) return false;
    if (Math.floor(value) !== value || Object.is(value, -0)) return false;
    const at = this.reserve(DIGITS_ROOM);
    this.position = putInteger(value, this.bytes, at);
    return true;
  }

  bigint(value: unknown, fits: (value: bigint) => boolean): boolean {
    if (typeof value !== 'bigint' || !fits(value)) return false;
    const at = this.reserve(DIGITS_ROOM);
    this.position = putAscii(String(value), this.bytes, at);
    return true;
  }

  number(value: unknown): boolean {
    return this.integer(value, Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER) || this.float64(value);
  }

  float32(value: unknown): boolean {
    return typeof value === 'number' && Math.abs(value) < 3e38 && this.float64(Math.fround(value));
  }

  float64(value: unknown): boolean {
    if (typeof value !== 'number') return false;
    const at = this.reserve(DIGITS_ROOM);
    this.position = putFloat(value, this.bytes, at);
    return true;
  }

  date(value: unknown): boolean {
    // Reading `constructor` shows V8 the object's hidden class, and the prototype then costs nothing.
    if ((value as object | undefined)?.constructor !== Date || Object.getPrototypeOf(value) !== Date.prototype)
      return false;
    const at = this.reserve(ISO_DATE_ROOM);
    if (!putIsoDate((value as Date).getTime(), this.bytes, at)) return false;
    this.position = at + ISO_DATE_ROOM;
    return true;
  }

  string(value: unknown): boolean {
    if (typeof value !== 'string') return false;
    const { length } = value;
    if (length > LONGEST_COPIED) return this.keptString(value);
    const start = this.reserve(length + 2) + 1;
    const { bytes } = this;
    for (let index = 0; index < length; index++) {
      const code = value.charCodeAt(index);
      if (code < SPACE || code > 0x7f || code === QUOTE || code === BACKSLASH) return this.keptString(value);
      bytes[start + index] = code;
    }
    bytes[start - 1] = bytes[start + length] = QUOTE;
    this.position = start + length + 1;
    return true;
  }

  /** Writes what `stored` has for the value, which is a string, a number or a boolean. */
  choice(value: unknown, stored: ReadonlyMap<unknown, unknown>): boolean {
    const found = Object.is(value, -0) ? undefined : stored.get(value);
    return this.string(found) || this.number(found) || this.boolean(found);
  }

  private keptString(value: string): true {
    if (MAY_NEED_ESCAPES.test(value)) {
      const json = JSON.stringify(value);
      // It escapes a lone surrogate, which UTF-8 stores as U+FFFD.
      this.insert(json.includes('\\ud') ? JSON.stringify(value.replace(LONE_SURROGATES, '\ufffd')) : json);
    } else {
      this.byte(QUOTE);
      this.insert(value);
      this.byte(QUOTE);
    }
    return true;
  }
}
