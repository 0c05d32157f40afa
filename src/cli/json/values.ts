// Cuts an input into the texts of its JSON values.
import { FormatError } from '../../../core/errors';
import type { ResolvedOptions } from '../../../core/model/options';
import { Cursor } from '../../archive/cursor';
import type { ArchiveSource } from '../../archive/source';
import { atPlace, type Place, placeAfter, START } from '../../json/lines';
import { JsonSplitter, type JsonValue } from '../../json/split';
import { ENCODING_SHOWS_IN, JsonDecoder } from '../../json/text';

const HEAD_BYTES = 4096;
const [BRACKET, SPACE] = [0x5b, 0x20];

/**
 * Gives the values that each chunk ends. Use each lot up before you ask for the next.
 * If `isList` says so of an input that starts with `[`, it gives the items of that array, so the array may be any size.
 */
export async function* jsonValues(
  source: ArchiveSource,
  options: ResolvedOptions,
  isList?: (afterBracket: string) => boolean,
): AsyncGenerator<Iterable<JsonValue>> {
  const cursor = new Cursor(source);
  // A list's opening bracket is blanked, which needs the start of the input in one chunk.
  const head = Uint8Array.from(await cursor.peek(isList ? HEAD_BYTES : ENCODING_SHOWS_IN));
  const splitter = new JsonSplitter(head, options);
  const opening = isList && new JsonDecoder(head).decode(head, false, () => START).trimStart();
  const list = opening?.startsWith('[') && isList!(opening.slice(1).trimStart()) ? new ListItems() : undefined;
  if (list) head[head.indexOf(BRACKET)] = SPACE;
  const feed = (chunk: Uint8Array, isLast = false): Iterable<JsonValue> =>
    list ? list.among(splitter.feed(chunk, isLast), isLast) : splitter.feed(chunk, isLast);

  yield feed(head);
  cursor.skip(head.length);
  for await (const chunk of cursor.rest()) yield feed(chunk);
  yield feed(new Uint8Array(0), true);
}

/** The splitter gives the commas and the closing bracket of a list as words, or as parts of one, such as `1,2]`. */
class ListItems {
  private last: '[' | ',' | ']' | 'item' = '[';
  private end: JsonValue = { text: '', start: START };

  *among(values: Iterable<JsonValue>, isLast: boolean): Generator<JsonValue> {
    for (const value of values) {
      let place = value.start;
      for (const text of /^\s*["[{]/.test(value.text) ? [value.text] : value.text.split(/([,\]])/)) {
        const part = (this.end = { text, start: place });
        if (text.trim() !== '' && this.isItem(part)) yield part;
        if (text !== value.text) place = placeAfter(text, place);
      }
    }
    if (isLast && this.last !== ']')
      throw fault('the text ends before its array does', placeAfter(this.end.text, this.end.start));
  }

  private isItem(part: JsonValue): boolean {
    const { last } = this;
    const next = (this.last = part.text === ',' || part.text === ']' ? part.text : 'item');
    if (last === ']')
      throw fault('more text follows the array of records. Give one array, or JSON Lines', placeOf(part));
    if (last === 'item' && next === 'item') throw fault('expected a comma between two records', placeOf(part));
    if (last === ',' && next === ']') throw fault('JSON allows no comma before ]', placeOf(part));
    if (last !== 'item' && next === ',') throw fault('expected a record before the comma', placeOf(part));
    return next === 'item';
  }
}

/** Where the value itself starts, after the white space. */
export function placeOf({ text, start }: JsonValue): Place {
  return placeAfter(text.slice(0, text.length - text.trimStart().length), start);
}

function fault(reason: string, place: Place): Error {
  return atPlace(new FormatError(reason, { path: '$' }), place);
}
