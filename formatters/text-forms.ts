// Built-in values that are stored as their text.
import { LimitError } from '../core/errors';
import type { Formatter } from '../core/model/formatter';
import { attempt, isExactly, wrongValue } from '../core/values';
import type { MessagePackReader } from '../core/wire/reader';
import { admitName } from './key-costs';

/** Converting a host to or from Punycode takes quadratic time. DNS allows 253 characters. */
const LONGEST_HOST = 2048;
/** In the schemes whose hosts are converted. */
const AUTHORITY = /^[^a-z]*(?:https?|wss?|ftp|file):[/\\]*([^/\\?#]*)/i;

export const urlFormatter: Formatter<URL> = {
  serialize(writer, value) {
    if (!isExactly(value, URL)) throw wrongValue('URL', value);
    checkHost(value.href);
    writer.writeString(value.href);
  },
  deserialize(reader) {
    const at = reader.position;
    const text = reader.readString();
    checkHost(text, at);
    return parsed(reader, at, 'an absolute URL', () => new URL(text));
  },
};

export const regexpFormatter: Formatter<RegExp> = {
  serialize(writer, value) {
    if (!isExactly(value, RegExp)) throw wrongValue('RegExp', value);
    writer.writeArrayHeader(2);
    writer.writeString(value.source);
    writer.writeString(value.flags);
  },
  deserialize(reader) {
    const at = reader.position;
    const expected = 'a valid [source, flags]';
    if (reader.readHeader('array', expected) !== 2) throw reader.mismatch(expected, at);
    const source = reader.readString();
    const flags = reader.readString();
    return parsed(reader, at, expected, () => new RegExp(source, flags));
  },
};

export const symbolFormatter: Formatter<symbol> = {
  serialize(writer, value) {
    const key = typeof value === 'symbol' ? Symbol.keyFor(value) : undefined;
    if (key === undefined) throw wrongValue('a symbol made by Symbol.for', value);
    writer.writeString(key);
  },
  deserialize(reader, context) {
    const at = reader.position;
    const key = reader.readString();
    admitName(key, at, context);
    return Symbol.for(key);
  },
};

function checkHost(url: string, offset?: number): void {
  if (url.length <= LONGEST_HOST) return;
  const authority = AUTHORITY.exec(url.replace(/[\t\n\r]/g, ''))?.[1] ?? '';
  if (authority.length - authority.lastIndexOf('@') - 1 > LONGEST_HOST) {
    throw new LimitError(`the host of a URL is longer than ${LONGEST_HOST} characters`, { offset });
  }
}

function parsed<T>(reader: MessagePackReader, at: number, expected: string, parse: () => T): T {
  const value = attempt(parse);
  if (value === undefined) throw reader.mismatch(expected, at);
  return value;
}
