// The way down to a value inside a stream, by stored keys and indexes, and the way out again.
import { located, stepTo } from '../../core/error-path';
import { quote } from '../../core/values';
import { MessagePackReader } from '../../core/wire/reader';
import { givenTwice } from '../../formatters/object/member-values';
import type { StreamInput } from './input';

type Key = string | number;

/** Passes over the rest of a container that was entered. */
export type Leave = () => Promise<void>;

/** Enters the array or map that comes next, up to the value at `key`. */
export async function enter(input: StreamInput, key: Key): Promise<Leave> {
  const { scanner, inbox } = input;
  const { name } = scanner;
  const { type, size, length } = await input.peekHeader();
  const wanted = typeof key === 'string' ? `a map with the key ${quote(key)}` : `an array or map with the key ${key}`;
  const isSized = type === 'array' || type === 'map';
  const notFound = input.mismatch(wanted, isSized ? `${type} of ${length} without it` : type);
  let left = length;

  /** Passes over entries, up to the value of the next one that has the key. */
  async function seekEntry(): Promise<boolean> {
    while (left > 0) {
      left--;
      if (await readsAs(input, key)) return true;
      await input.skip(1);
    }
    return false;
  }

  inbox.drop(size);
  if (type === 'array' && Number.isInteger(key) && (key as number) >= 0 && (key as number) < length) {
    left -= (key as number) + 1;
    await input.skip(key as number);
  } else if (type !== 'map' || !(await seekEntry())) throw notFound;
  scanner.name = name + stepTo(key);

  return async () => {
    scanner.name = name;
    if (type === 'array') await input.skip(left);
    else if (await seekEntry()) throw located(givenTwice(inbox.offset), name + stepTo(key));
  };
}

/** Reads a key, and says whether it is this one. One that cannot be is not buffered. */
async function readsAs(input: StreamInput, key: Key): Promise<boolean> {
  const { type, size, length } = await input.peekHeader();
  const text = typeof key === 'string' ? new TextEncoder().encode(key) : undefined;
  if (text ? type !== 'str' || length !== text.length : type !== 'int') {
    await input.skip(1);
    return false;
  }
  const bytes = input.tryValue() ?? (await input.awaitValue());
  if (text) return text.every((byte, index) => byte === bytes[size + index]);
  return new MessagePackReader(bytes).readRoundedInteger('int') === key;
}
