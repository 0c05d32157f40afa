// Set, Map and record: what each is, for the plain and the generated formatter alike.
import { stepTo } from '../core/error-path';
import { FormatError } from '../core/errors';
import type { FormatterContext } from '../core/model/formatter';
import { describeValue, isExactly, isPlainObject, setOwn, wrongValue } from '../core/values';
import { admitKey, admitName } from './key-costs';

export interface KeyedCollection<C extends object = object> {
  readonly kind: 'set' | 'map' | 'record';
  /** A snapshot, so that the count in the header stays true. Throws for a value of another kind. */
  keys(collection: unknown): unknown[];
  /** In the order of the keys. A Set has none, and is stored as an array of its keys. */
  values?(collection: C): unknown[];
  create(): C;
  /** `offset` is where the key was read. */
  add(collection: C, key: unknown, value: unknown, offset: number, context: FormatterContext): void;
}

export const SET: KeyedCollection<Set<unknown>> = {
  kind: 'set',
  keys(set) {
    if (!isExactly<Set<unknown>>(set, Set)) throw wrongValue('Set', set);
    return [...set];
  },
  create: () => new Set(),
  add(set, item, _, offset, context) {
    if (set.size === set.add(item).size) throw duplicate(item, offset);
    admitKey(set, item, offset, context);
  },
};

export const MAP: KeyedCollection<Map<unknown, unknown>> = {
  kind: 'map',
  keys(map) {
    if (!isExactly<Map<unknown, unknown>>(map, Map)) throw wrongValue('Map', map);
    return [...map.keys()];
  },
  values: (map) => [...map.values()],
  create: () => new Map(),
  add(map, key, value, offset, context) {
    if (map.size === map.set(key, value).size) throw duplicate(key, offset);
    admitKey(map, key, offset, context);
  },
};

export const RECORD: KeyedCollection<Record<string, unknown>> = {
  kind: 'record',
  keys(record) {
    if (!isPlainObject(record)) throw wrongValue('a plain object', record);
    return Object.keys(record);
  },
  values: Object.values,
  create: () => ({}),
  add(record, key, value, offset, context) {
    admitName(key as string, offset, context);
    if (Object.hasOwn(record, key as string)) throw duplicate(key, offset);
    setOwn(record, key as string, value);
  },
};

export function duplicate(key: unknown, offset: number): FormatError {
  return new FormatError(`${describeValue(key)} is given twice`, { offset });
}

/** The step to an entry's value, or to the entry by its number while its key is at fault. */
export function entryStep(index: number, isKeyDone: boolean, key: unknown): string {
  return isKeyDone ? stepTo(key) : `[${index}]`;
}
