// The error for a value that needs a descriptor, with the one to add.
import { ContractError } from '../../core/errors';
import type { MemberKey } from '../../core/model/declarations';
import { className, isArray, isBytes, isExactly, isObject, isPlainObject } from '../../core/values';

const SUGGESTION_DEPTH = 4;

const AS_BYTES = 't.bytes /* on a Uint8Array of it */';

const DESCRIPTORS: Readonly<Record<string, string>> = {
  Date: 't.date',
  Timestamp: 't.timestamp',
  URL: 't.url',
  RegExp: 't.regexp',
  ArrayBuffer: AS_BYTES,
  DataView: AS_BYTES,
  boolean: 't.boolean',
  number: 't.number',
  string: 't.string',
  symbol: 't.symbol',
};

/** For each error that has not yet met its member, the message up to the cure. */
const unplaced = new WeakMap<object, string>();

export function missingType(value: unknown, why = ''): ContractError {
  const name = isObject(value) ? className(value) : typeof value;
  const fault = `holds ${/^[aeio]/i.test(name) ? 'an' : 'a'} ${name}${why} but has no type. Add one`;
  const error = new ContractError(`${fault}: ${descriptorFor(value, 0)}`);
  unplaced.set(error, fault);
  return error;
}

/** If the error is a missing type, spells out the decorator for the member that holds `value()`. */
export function suggestDecorator(error: unknown, value: () => unknown, key?: MemberKey): void {
  const fault = unplaced.get(error as object);
  if (fault === undefined) return;
  unplaced.delete(error as object);
  const descriptor = descriptorFor(value(), 0);
  const asType = key === undefined ? /^(?:t\.(?:array|set)\()?(\(\) => [\w$]+)/.exec(descriptor) : null;
  const keyText = key === undefined ? 'key' : typeof key === 'string' ? `'${key}'` : key;
  (error as ContractError).reason = `${fault}: ${asType ? `@Type(${asType[1]})` : `@Key(${keyText}, ${descriptor})`}`;
}

function descriptorFor(value: unknown, depth: number): string {
  const common = (items: Iterable<unknown>): string => {
    const samples = depth < SUGGESTION_DEPTH ? [...items].slice(0, 8) : [];
    const descriptors = new Set(samples.map((item) => descriptorFor(item, depth + 1)));
    return descriptors.size === 1 ? [...descriptors].join() : 't.typeless';
  };
  if (isArray(value)) return `t.array(${common(value)})`;
  if (isExactly(value, Set)) return `t.set(${common(value)})`;
  if (isExactly(value, Map)) return `t.map(${common(value.keys())}, ${common(value.values())})`;
  if (isPlainObject(value)) return `t.record(${common(Object.values(value))})`;
  if (isBytes(value)) return 't.bytes';
  if (typeof value === 'bigint') return BigInt.asIntN(64, value) === value ? 't.int64' : 't.bigint';
  if (!isObject(value)) return DESCRIPTORS[typeof value] ?? 't.any';
  const name = className(value);
  if (Object.hasOwn(DESCRIPTORS, name)) return DESCRIPTORS[name]!;
  return ArrayBuffer.isView(value) ? `t.typedArray(${name})` : `() => ${name}`;
}
