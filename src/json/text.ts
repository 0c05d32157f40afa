// JSON as people save it: UTF-8 or UTF-16, with or without a byte-order mark.
import { located } from '../../core/error-path';
import { FormatError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import { type ByteInput, toBytes } from '../../core/wire/input';
import { decodeUtf8 } from '../../core/wire/utf8-decode';
import { atPlace, type Place, placeAfter, START } from './lines';
import { LONE_SURROGATE } from './scalars';

/** How many bytes it takes to tell the encodings apart. */
export const ENCODING_SHOWS_IN = 4;

const STARTS_WITH_MARK = /^\s*\ufeff/;

/** The input as a string or as bytes, if it is not too large. */
export function jsonOf(input: string | ByteInput, maxBytes: number): string | Uint8Array {
  const json = typeof input === 'string' ? input : toBytes(input);
  if (json.length > maxBytes) throw located(tooLarge(maxBytes), '$');
  return json;
}

/** The text of one JSON value. */
export function decodeText(json: string | Uint8Array): string {
  if (typeof json === 'string') return json;
  const text = isBareUtf8(json) ? decodeUtf8(json, 0, json.length) : undefined;
  return text ?? new JsonDecoder(json).decode(json, true, () => START);
}

/** True for UTF-8 with no byte-order mark, and for a string that can be turned into that. */
export function isBareUtf8(json: string | Uint8Array): boolean {
  if (typeof json === 'string') {
    const isWellFormed = (json as { isWellFormed?(): boolean }).isWellFormed?.() ?? !LONE_SURROGATE.test(json);
    return isWellFormed && !STARTS_WITH_MARK.test(json);
  }
  let at = 0;
  while (json[at]! <= 0x20 && json[at] !== 0) at++;
  return json[at]! > 0 && json[at]! < 0x80 && json[1] !== 0;
}

/** Decodes one text, chunk by chunk. */
export class JsonDecoder {
  private readonly strict: TextDecoder;
  /** Runs beside the strict one, to show where that failed. */
  private readonly lenient: TextDecoder;

  /** `head` is the start of the text: all of it, or `ENCODING_SHOWS_IN` bytes at least. */
  constructor(head: Uint8Array) {
    const encoding = encodingOf(head);
    this.strict = new TextDecoder(encoding, { fatal: true });
    this.lenient = new TextDecoder(encoding);
  }

  /** `start` gives the place of the chunk, for an error. */
  decode(chunk: Uint8Array, isLast: boolean, start: () => Place): string {
    const text = this.lenient.decode(chunk, { stream: !isLast });
    try {
      return this.strict.decode(chunk, { stream: !isLast });
    } catch {
      const reason = `the text is not valid ${this.strict.encoding.toUpperCase()}. Save it as UTF-8`;
      throw atPlace(new FormatError(reason, { path: '$' }), placeAfter(text.slice(0, text.indexOf('\ufffd')), start()));
    }
  }
}

/** JSON starts with an ASCII character, so with no byte-order mark the zeros show the encoding. */
function encodingOf([first, second, third, fourth]: Uint8Array): string {
  const isLittleEndian = (first === 0xff && second === 0xfe) || second === 0;
  if ((first === 0 && second === 0) || (isLittleEndian && third === 0 && fourth === 0)) {
    throw atPlace(new FormatError('the text is UTF-32, or is not text. Save it as UTF-8', { path: '$' }), START);
  }
  if (isLittleEndian) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}
