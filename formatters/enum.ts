import { ContractError } from '../core/errors';
import { enumMembers } from '../core/model/enum-members';
import type { Formatter } from '../core/model/formatter';
import type { EnumObject, Literal } from '../core/model/types';
import { shorten, wrongValue } from '../core/values';
import { readKey } from '../core/wire/key-cache';
import type { MessagePackReader } from '../core/wire/reader';
import { Plan } from './plan';

type EnumValue = string | number;

/** Writes a member's value or its name, and reads both. Of several names for one value, the last is written. */
export function enumPlan(values: EnumObject, form: 'value' | 'name'): Plan {
  const names: [EnumValue, EnumValue][] = enumMembers(values);
  const identities = names.map(([, value]): [EnumValue, EnumValue] => [value, value]);
  const toWire = new Map(form === 'value' ? identities : names.map(([name, value]) => [value, name]));
  // Where one member's name is another's value, the form that is written wins.
  const fromWire = new Map(
    form === 'value' ? [...(Array.isArray(values) ? [] : names), ...identities] : [...identities, ...names],
  );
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
  return new Plan<unknown>(formatter, {
    kind: form === 'name' ? 'enumByName' : 'enum',
    inline: { choices: [...toWire] },
  });
}

export function literalPlan(values: readonly Literal[]): Plan {
  const isLiteral = (value: unknown): boolean => ['string', 'boolean'].includes(typeof value) || Number.isFinite(value);
  if (values.length === 0 || !values.every(isLiteral)) {
    throw new ContractError(
      't.literal takes one or more strings, finite numbers or booleans. For null, use t.nullable',
    );
  }
  const [allowed, expected] = [new Set<unknown>(values), oneOf(values)];
  const formatter: Formatter = {
    serialize(writer, value) {
      if (!allowed.has(value)) throw wrongValue(expected, value);
      if (typeof value === 'string') writer.writeString(value);
      else if (typeof value === 'boolean') writer.writeBoolean(value);
      else writer.writeNumber(value as number);
    },
    deserialize(reader) {
      const at = reader.position;
      const value = readLiteral(reader);
      if (!allowed.has(value)) throw reader.mismatch(expected, at);
      return value;
    },
  };
  return new Plan(formatter, { kind: 'literal', inline: { choices: values.map((value) => [value, value]) } });
}

/** Reads a str, a bool or a number. Gives undefined for anything else. */
export function readLiteral(reader: MessagePackReader): Literal | undefined {
  const type = reader.peekType();
  if (type === 'str') return readKey(reader);
  if (type === 'bool') return reader.readBoolean();
  return type === 'float' ? reader.readNumber() : type === 'int' ? reader.readRoundedInteger('int') : undefined;
}

function oneOf(values: Iterable<Literal>): string {
  return `one of ${shorten([...values].map((value) => JSON.stringify(value)).join(', '), 80)}`;
}
