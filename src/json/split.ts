// JSON Lines, and values that simply follow one another, in a stream of any length.
import { located } from '../../core/error-path';
import { TruncatedError } from '../../core/errors';
import { tooLarge } from '../../core/limits';
import type { ResolvedOptions } from '../../core/model/options';
import { atPlace, type Place, placeAfter, START } from './lines';
import { parseJson } from './parse';
import { JsonDecoder } from './text';

/** The text of one value, with the white space before it. */
export interface JsonValue {
  readonly text: string;
  readonly start: Place;
}

/** Files that were joined each keep their byte-order mark. */
const FILLER = ' \n\r\t\ufeff';

/** Cuts a text into values by its brackets and quotes. Whether each is JSON is for the parser to say. */
export class JsonSplitter {
  private readonly decoder: JsonDecoder;
  /** What earlier chunks had of the current value. */
  private pending = '';
  private start = START;
  private state: 'between' | 'word' | 'brackets' | 'string' | 'escape' = 'between';
  private depth = 0;

  /** `head` shows the encoding, and must be fed too. */
  constructor(
    head: Uint8Array,
    private readonly options: ResolvedOptions,
  ) {
    this.decoder = new JsonDecoder(head);
  }

  /** Gives the values that end in this chunk. */
  *feed(chunk: Uint8Array, isLast = false): Generator<JsonValue> {
    const text = this.decoder.decode(chunk, isLast, () => placeAfter(this.pending, this.start));
    let from = 0;
    for (let end = this.scan(text, 0); end >= 0; end = this.scan(text, (from = end))) {
      yield this.take(text.slice(from, end));
    }
    this.append(text.slice(from));
    if (isLast && this.state !== 'between') yield this.take('');
  }

  /** Where the current value ends, or -1 if that is not in this text. */
  private scan(text: string, from: number): number {
    for (let at = from; at < text.length; at++) {
      const character = text[at]!;
      if (this.state === 'string') {
        // A line break in a string is a mistake, and need not wait for the rest of the file.
        if (character === '\n' || (character === '"' && this.depth === 0)) return at + 1;
        if (character === '"') this.state = 'brackets';
        else if (character === '\\') this.state = 'escape';
      } else if (this.state === 'escape') this.state = 'string';
      else if (this.state === 'word') {
        if (FILLER.includes(character) || '"[{'.includes(character)) return at;
      } else if (character === '"') this.state = 'string';
      else if (character === '[' || character === '{') {
        this.state = 'brackets';
        this.depth++;
      } else if (character === ']' || character === '}') {
        if (--this.depth <= 0) return at + 1;
      } else if (this.state === 'between' && !FILLER.includes(character)) this.state = 'word';
    }
    return -1;
  }

  private take(rest: string): JsonValue {
    this.append(rest);
    const value = { text: this.pending, start: this.start };
    this.start = placeAfter(value.text, value.start);
    this.pending = '';
    this.state = 'between';
    this.depth = 0;
    return value;
  }

  private append(text: string): void {
    const { options, start } = this;
    this.pending += text;
    if (this.pending.length <= options.maxBytes) return;
    // A bracket that was left open is a likelier cause than a value of this size.
    try {
      parseJson(this.pending, options, { start });
    } catch (error) {
      if (!(error instanceof TruncatedError)) throw error;
    }
    const lead = this.pending.slice(0, -this.pending.trimStart().length);
    throw atPlace(located(tooLarge(options.maxBytes), '$'), placeAfter(lead, start));
  }
}
