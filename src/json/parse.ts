// JSON text (RFC 8259) to MessagePack, token by token. `JSON.parse` would round integers and drop repeated keys.
import { located, stepTo, within } from '../../core/error-path';
import { FormatError, type MessagePackError, TruncatedError } from '../../core/errors';
import type { ResolvedOptions } from '../../core/model/options';
import { quote } from '../../core/values';
import { MessagePackWriter } from '../../core/wire/writer';
import { KeySet } from './key-set';
import { atPlace, type Place, placeAfter, START } from './lines';
import { tryWriteNumber } from './parse-number';
import { LONE_SURROGATE } from './scalars';

const QUOTE = 0x22;
const COMMA = 0x2c;
const BACKSLASH = 0x5c;
const BYTE_ORDER_MARK = 0xfeff;

const WORD = /[\w.+-]+/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;

/** What people put in JSON that does not belong there. */
const CURES: readonly (readonly [RegExp, string])[] = [
  [/^[/#]/, 'JSON has no comments'],
  [/^`/, 'Remove the Markdown fence around the JSON'],
  [/^['‘’“”„]/, 'Strings take straight double quotes'],
  [/^-?(NaN|Infinity)$/, 'Put it in quotes'],
  [/^[\s\p{C}]/u, 'Remove this invisible character'],
];

/** How a text is converted. */
export interface Parsing {
  /** Starts the paths in errors. */
  readonly name?: string;
  /** The place of the text in its file. */
  readonly start?: Place;
  /** Hears of each key and value before it is written: its offset in the output, and its position in the text. */
  readonly onToken?: ((offset: number, position: number) => void) | undefined;
  /** An empty writer with the same options, which spares making one. */
  readonly writer?: MessagePackWriter;
}

/** Converts a text that holds exactly one value. */
export function parseJson(
  text: string,
  { maxDepth, oldSpec }: Pick<ResolvedOptions, 'maxDepth' | 'oldSpec'>,
  {
    name = '$',
    start = START,
    onToken,
    writer = Object.assign(new MessagePackWriter(), { maxDepth, oldSpec }),
  }: Parsing = {},
): MessagePackWriter {
  const parser = new Parser(text, writer, onToken);
  try {
    parser.passByteOrderMarks();
    parser.whole();
  } catch (error) {
    throw atPlace(located(error, name), placeAfter(text.slice(0, parser.position), start));
  }
  return writer;
}

/** Converts one value from inside a larger text, at the writer's depth. Its errors have no place. */
export function parseValueInto(writer: MessagePackWriter, text: string): void {
  new Parser(text, writer, undefined).whole();
}

class Parser {
  /** After a throw, where the mistake is. */
  position = 0;
  private readonly commas: readonly number[];
  private containers = 0;

  constructor(
    private readonly text: string,
    private readonly writer: MessagePackWriter,
    private readonly onToken: Parsing['onToken'],
  ) {
    this.commas = countCommas(text, writer.maxDepth);
  }

  passByteOrderMarks(): void {
    while (this.peek() === BYTE_ORDER_MARK) this.position++;
  }

  whole(): void {
    this.value();
    if (!Number.isNaN(this.peek())) throw this.unexpected('the end of the text after one value');
  }

  private value(): void {
    const head = this.peek();
    this.onToken?.(this.writer.length, this.position);
    if (head === QUOTE) this.writer.writeString(this.string());
    else if (head === 0x5b) this.array();
    else if (head === 0x7b) this.object();
    else this.word();
  }

  private array(): void {
    const count = this.open(']');
    this.writer.writeArrayHeader(count);
    for (let index = 0; index < count; index++) {
      if (index > 0) this.comma(']');
      try {
        this.value();
      } catch (error) {
        throw within(error, `[${index}]`);
      }
    }
    this.close(']');
  }

  private object(): void {
    const count = this.open('}');
    const seen = new KeySet();
    this.writer.writeMapHeader(count);
    for (let index = 0; index < count; index++) {
      if (index > 0) this.comma('}');
      const key = this.key(seen);
      try {
        if (!this.take(':')) throw this.unexpected('a colon');
        this.value();
      } catch (error) {
        throw within(error, stepTo(key));
      }
    }
    this.close('}');
  }

  private key(seen: KeySet): string {
    if (this.peek() !== QUOTE) throw this.unexpected('a key in double quotes');
    const { position } = this;
    this.onToken?.(this.writer.length, position);
    const key = this.string();
    if (!seen.add(key)) throw this.malformed(`the key ${quote(key)} is given twice`, position);
    this.writer.writeString(key);
    return key;
  }

  /** Enters an array or object, and gives its number of items. */
  private open(closer: string): number {
    this.writer.enter();
    this.position++;
    const commas = this.commas[this.containers++]!;
    return this.peek() === closer.charCodeAt(0) ? 0 : commas + 1;
  }

  private comma(closer: string): void {
    if (!this.take(',')) throw this.unexpected(`a comma or ${closer}`);
    const at = this.position - 1;
    if (this.take(closer)) throw this.malformed(`JSON allows no comma before ${closer}`, at);
  }

  private close(closer: string): void {
    if (!this.take(closer)) throw this.unexpected(`a comma or ${closer}`);
    this.writer.depth--;
  }

  private string(): string {
    const { text, position: start } = this;
    let isPlain = true;
    let at = start + 1;
    for (let code = text.charCodeAt(at); code !== QUOTE; code = text.charCodeAt(++at)) {
      if (!(code >= 0x20)) throw this.brokenString(at);
      if (code === BACKSLASH) at = this.endOfEscape(at) - 1;
      if (code === BACKSLASH || (code & 0xf800) === 0xd800) isPlain = false;
    }
    const value = isPlain ? text.slice(start + 1, at) : (JSON.parse(text.slice(start, at + 1)) as string);
    if (!isPlain && LONE_SURROGATE.test(value)) {
      throw this.malformed('a string holds half of a surrogate pair, which UTF-8 cannot store', start);
    }
    this.position = at + 1;
    return value;
  }

  private endOfEscape(at: number): number {
    ESCAPE.lastIndex = at;
    if (ESCAPE.test(this.text)) return ESCAPE.lastIndex;
    if (!this.text.includes('"', at)) throw this.brokenString(this.text.length);
    throw this.malformed('a backslash starts no escape here. Write one backslash as \\\\', at);
  }

  private word(): void {
    const word = this.wordAhead() ?? '';
    if (word === 'null') this.writer.writeNil();
    else if (word === 'true' || word === 'false') this.writer.writeBoolean(word === 'true');
    else if (!tryWriteNumber(this.writer, word)) throw this.unexpected('a value');
    this.position += word.length;
  }

  private wordAhead(): string | undefined {
    WORD.lastIndex = this.position;
    return WORD.test(this.text) ? this.text.slice(this.position, WORD.lastIndex) : undefined;
  }

  /** Passes over white space, and gives the code of the next character, or NaN at the end. */
  private peek(): number {
    for (; ; this.position++) {
      const code = this.text.charCodeAt(this.position);
      if (code !== 0x20 && code !== 0x0a && code !== 0x0d && code !== 0x09) return code;
    }
  }

  private take(character: string): boolean {
    if (this.peek() !== character.charCodeAt(0)) return false;
    this.position++;
    return true;
  }

  private unexpected(expected: string): MessagePackError {
    const code = this.text.codePointAt(this.position);
    if (code === undefined) return new TruncatedError(`expected ${expected}, but the JSON ends`);
    const found = this.wordAhead() ?? String.fromCodePoint(code);
    const cure = CURES.find(([pattern]) => pattern.test(found))?.[1];
    const shown = code > 0x20 && code < 0x7f ? quote(found) : codePoint(code);
    return new FormatError(`expected ${expected}, found ${shown}${cure ? `. ${cure}` : ''}`);
  }

  private brokenString(at: number): MessagePackError {
    if (at >= this.text.length) return new TruncatedError('the JSON ends inside this string');
    const code = this.text.charCodeAt(at);
    const found = code === 0x0a || code === 0x0d ? 'a line break' : `the control character ${codePoint(code)}`;
    return this.malformed(`a string holds ${found}. Close the string, or write an escape`, at);
  }

  private malformed(reason: string, at: number): FormatError {
    this.position = at;
    return new FormatError(reason);
  }
}

/**
 * The commas directly inside each array and object, in the order in which they open: a header comes before its
 * items. The counts are right up to the first mistake in the text, which is as far as the parser gets.
 */
function countCommas(text: string, maxDepth: number): number[] {
  const counts: number[] = [];
  const open: number[] = [];
  for (let at = 0; at < text.length && open.length <= maxDepth; at++) {
    const code = text.charCodeAt(at);
    if (code === QUOTE) {
      for (at++; at < text.length && text.charCodeAt(at) !== QUOTE; at++) if (text.charCodeAt(at) === BACKSLASH) at++;
    } else if (code === COMMA && open.length > 0) counts[open[open.length - 1]!]!++;
    else if (code === 0x5b || code === 0x7b) open.push(counts.push(0) - 1);
    else if (code === 0x5d || code === 0x7d) open.pop();
  }
  return counts;
}

function codePoint(code: number): string {
  return `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}
