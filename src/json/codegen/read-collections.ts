// The collections that are read without code of their own. Each mirrors a plain formatter.
import { within } from '../../../core/error-path';
import type { Formatter } from '../../../core/model/formatter';
import { entryStep, type KeyedCollection, RECORD } from '../../../formatters/keyed-collections';
import { CLOSE_ARRAY, CLOSE_OBJECT, OPEN_ARRAY, OPEN_OBJECT, QUOTE } from './characters';
import type { Direct, JsonInput } from './input';

type Plain = Pick<Formatter, 'deserialize'>;

/** A record, a Map with string keys, or a Set. */
export function keyedReader(kind: KeyedCollection, item: Direct, plain: Plain): Direct['read'] {
  const opener = kind.kind === 'set' ? OPEN_ARRAY : OPEN_OBJECT;
  return (input) => (input.bytes[input.position] === opener ? readKeyed(kind, item, input) : input.plainly(plain));
}

function readKeyed(kind: KeyedCollection, item: Direct, input: JsonInput): object {
  const { session } = input;
  const hasKeys = kind.kind !== 'set';
  const closer = hasKeys ? CLOSE_OBJECT : CLOSE_ARRAY;
  const collection = kind.create();
  if (!input.enter(closer)) return collection;
  let index = 0;
  let key: unknown;
  try {
    do {
      const at = input.position;
      key = hasKeys ? input.key() : item.read(input, session);
      const value = hasKeys ? item.read(input, session) : undefined;
      const end = input.position;
      input.position = at;
      kind.add(collection, key, value, 0, session);
      input.position = end;
      index++;
    } while (input.hasMore(closer));
  } catch (error) {
    throw within(error, entryStep(index, hasKeys, key));
  }
  return collection;
}

/** Reads a value by what the text says it is. `plain` gets the numbers that are too large. */
export function plainDataReader(plain: Plain): Direct {
  const self: Direct = {
    read(input) {
      const head = input.bytes[input.position];
      if (head === OPEN_OBJECT) return readKeyed(RECORD, self, input);
      if (head === OPEN_ARRAY) return readArray(self, input);
      if (input.null()) return null;
      return (head === QUOTE ? input.string() : (input.number() ?? input.boolean())) ?? input.plainly(plain);
    },
  };
  return self;
}

function readArray(item: Direct, input: JsonInput): unknown[] {
  const items: unknown[] = [];
  if (!input.enter(CLOSE_ARRAY)) return items;
  try {
    do items.push(item.read(input, input.session));
    while (input.hasMore(CLOSE_ARRAY));
  } catch (error) {
    throw within(error, `[${items.length}]`);
  }
  return items;
}
