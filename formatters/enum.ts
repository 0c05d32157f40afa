import { enumMembers } from '../core/model/enum-members';
import type { Formatter } from '../core/model/formatter';
import type { EnumObject } from '../core/model/types';
import { shorten, wrongValue } from '../core/values';
import { readKey } from '../core/wire/key-cache';
import { Plan } from './plan';

type EnumValue = string | number;

/** Writes a member's value or its name, and reads both. Of several names for one value, the last is written. */
export function enumPlan(values: EnumObject, form: 'value' | 'name'): Plan {
  const names: [EnumValue, EnumValue][] = enumMembers(values);
  const identities = names.map(([, value]): [EnumValue, EnumValue] => [value, value]);
  const toWire = new Map(form === 'value' ? identities : names.map(([name, value]) => [value, name]));
  // Where one member's name is another's value, the form that is written wins.
  const fromWire = new Map(form === 'value' ? [...names, ...identities] : [...identities, ...names]);
  const expected = oneOf(toWire.values());
  const formatter: Formatter<EnumValue> = {
    serialize(writer, value) {
      const stored = toWire.get(value);
      if (stored === undefined) throw wrongValue(oneOf(toWire.keys()), value);
      if (typeof stored === 'string') writer.writeString(stored);
      else writer.writeNumber(stored);
    },
    deserialize(reader) {
      const at = reader.position;
      const type = reader.peekType();
      const stored = type === 'str' ? readKey(reader) : type === 'float' ? reader.readNumber() : undefined;
      const value = fromWire.get(
        stored ?? reader.readIntegerIn(Number.MIN_SAFE_INTEGER, Number.MAX_SAFE_INTEGER, expected),
      );
      if (value === undefined) throw reader.mismatch(expected, at);
      return value;
    },
  };
  return new Plan<unknown>(formatter, { kind: form === 'name' ? 'enumByName' : 'enum' });
}

function oneOf(values: Iterable<EnumValue>): string {
  return `one of ${shorten([...values].map((value) => JSON.stringify(value)).join(', '), 80)}`;
}
