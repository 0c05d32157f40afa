import { enumMembers } from '../core/model/enum-members';
import type { Formatter } from '../core/model/formatter';
import type { EnumObject } from '../core/model/types';
import { shorten, wrongValue } from '../core/values';
import { readKey } from '../core/wire/key-cache';
import { own } from './traits';

type EnumValue = string | number;

/** Writes a member's value or its name, and reads both. Of several names for one value, the last is written. */
export function enumFormatter(values: EnumObject, form: 'value' | 'name'): Formatter {
  const names: [EnumValue, EnumValue][] = enumMembers(values);
  const identities = names.map(([, value]): [EnumValue, EnumValue] => [value, value]);
  const toWire = new Map(form === 'value' ? identities : names.map(([name, value]) => [value, name]));
  // Where one member's name is another's value, the form that is written wins.
  const fromWire = new Map(form === 'value' ? [...names, ...identities] : [...identities, ...names]);
  const expected = `one of ${shorten(names.map(([name]) => name).join(', '), 80)}`;
  return own<EnumValue>(
    {
      serialize(writer, value) {
        const stored = toWire.get(value);
        if (stored === undefined) throw wrongValue(expected, value);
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
    },
    { shape: { kind: form === 'name' ? 'enumByName' : 'standard' } },
  );
}
