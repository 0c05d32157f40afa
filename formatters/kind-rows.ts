// The kinds of type that bring their own formatter. Each is a function, so that a bundle can have just some of them.
import { t } from '../core/model/descriptors';
import type { Formatter } from '../core/model/formatter';
import { innerTypes } from '../core/model/resolve-type';
import type { IntegerKind, Type, TypeOfKind } from '../core/model/types';
import { arrayPlan, tuplePlan } from './array';
import { bigintFormatter, int64Formatter } from './bigints';
import { literalPlan } from './enum';
import { keyedPlan } from './keyed';
import { MAP, RECORD, SET } from './keyed-collections';
import { ANYTHING, type Kind, type Range, type Wire } from './kind';
import { nullablePlan } from './nullable';
import {
  float32Formatter,
  float64Formatter,
  INTEGER_RANGES,
  integerFormatter,
  numberFormatter,
  toFloat32,
} from './numbers';
import { oneOrManyPlan } from './one-or-many';
import { planOf } from './plan-of';
import {
  booleanFormatter,
  bytesFormatter,
  dateFormatter,
  rawFormatter,
  stringFormatter,
  timestampFormatter,
} from './primitives';
import { schemaPlan } from './standard-schema';
import { regexpFormatter, symbolFormatter, urlFormatter } from './text-forms';
import { typedArrayFormatter } from './typed-array';

type Row<K extends Type['kind']> = Kind<TypeOfKind<K>>;

function leaf(formatter: Formatter, holds: string, wire: Wire, facts?: Partial<Kind>): Kind {
  return { leaf: () => formatter, holds, wire, ...facts };
}

function integer(kind: IntegerKind): Kind {
  const integers = INTEGER_RANGES[kind];
  return leaf(integerFormatter(kind), 'number', 'int', { integers, inline: { min: integers[0], max: integers[1] } });
}

function float(formatter: Formatter, integers: Range, facts: Partial<Kind>): Kind {
  return leaf(formatter, 'number', 'float', { integers, widensTo: ['float64', 'number'], ...facts });
}

function collection(holds: string, container: Required<Kind>['container']): Kind {
  return { holds, takesId: true, container };
}

function orNil(nil: null | undefined): Kind {
  return {
    holds: (type, heldBy) => ['undefined', ...innerTypes(type).flatMap(heldBy)],
    container: ([inner]) => nullablePlan(inner!, nil),
  };
}

export const boolean = (): Row<'boolean'> =>
  leaf(booleanFormatter, 'boolean', 'bool', { inline: 'boolean', widensTo: ['any'] });
export const string = (): Row<'string'> =>
  leaf(stringFormatter, 'string', 'str', { inline: 'string', takesId: true, widensTo: ['any'] });
export const bytes = (): Row<'bytes'> =>
  leaf(bytesFormatter, 'Uint8Array', 'bin', { takesId: true, widensTo: ['any'] });
export const int8 = (): Row<'int8'> => integer('int8');
export const uint8 = (): Row<'uint8'> => integer('uint8');
export const int16 = (): Row<'int16'> => integer('int16');
export const uint16 = (): Row<'uint16'> => integer('uint16');
export const int32 = (): Row<'int32'> => integer('int32');
export const uint32 = (): Row<'uint32'> => integer('uint32');
export const safeInt = (): Row<'safeInt'> => integer('safeInt');
export const number = (): Row<'number'> => float(numberFormatter, INTEGER_RANGES.safeInt, { inline: 'number' });
export const float32 = (): Row<'float32'> =>
  float(float32Formatter, [-(2 ** 24), 2 ** 24], { round: toFloat32, inline: 'float32' });
export const float64 = (): Row<'float64'> => float(float64Formatter, INTEGER_RANGES.safeInt, { inline: 'float64' });
// The upper bounds are the nearest doubles to the true ones.
export const int64 = (): Row<'int64'> =>
  leaf(int64Formatter('int64'), 'bigint', 'int', { integers: [-(2 ** 63), 2 ** 63] });
export const uint64 = (): Row<'uint64'> => leaf(int64Formatter('uint64'), 'bigint', 'int', { integers: [0, 2 ** 64] });
export const bigint = (): Row<'bigint'> =>
  leaf(bigintFormatter, 'bigint', 'bigint', { integers: [-Infinity, Infinity] });
export const date = (): Row<'date'> =>
  leaf(dateFormatter, 'Date', 'date', { inline: 'date', widensTo: ['timestamp', 'any'] });
export const timestamp = (): Row<'timestamp'> => leaf(timestampFormatter, 'Timestamp', 'timestamp');
export const url = (): Row<'url'> => leaf(urlFormatter, 'URL', 'str', { takesId: true, widensTo: ['string'] });
export const regexp = (): Row<'regexp'> => leaf(regexpFormatter, 'RegExp', ['str', 'str'], { takesId: true });
export const symbol = (): Row<'symbol'> => leaf(symbolFormatter, 'symbol', 'str', { widensTo: ['string'] });
export const raw = (): Row<'raw'> => leaf(rawFormatter, 'Uint8Array', 'any');
export const typedArray = (): Row<'typedArray'> => ({
  holds: (type) => [type.class, type.class.name],
  leaf: (type) => typedArrayFormatter(type.class),
  wire: 'bin',
  takesId: true,
});

export const array = (): Row<'array'> => collection('Array', ([element], resolver) => arrayPlan(element!, resolver));
export const tuple = (): Row<'tuple'> => collection('Array', tuplePlan);
export const set = (): Row<'set'> =>
  collection('Set', ([element], resolver) => keyedPlan(SET, element!, undefined, resolver));
export const map = (): Row<'map'> =>
  collection('Map', ([key, value], resolver) => keyedPlan(MAP, key!, value, resolver));
export const record = (): Row<'record'> =>
  collection('Object', ([value], resolver) => keyedPlan(RECORD, planOf(t.string, resolver), value, resolver));
export const nullable = (): Row<'nullable'> => orNil(null);
export const optional = (): Row<'optional'> => orNil(undefined);
export const oneOrMany = (): Row<'oneOrMany'> => ({
  holds: ANYTHING,
  container: ([element], resolver, type) => oneOrManyPlan(element!, planOf(t.array(type), resolver)),
});

export const literal = (): Row<'literal'> => ({
  holds: (type) => type.values.map((value) => typeof value),
  leaf: (type) => literalPlan(type.values),
});
export const schema = (): Row<'schema'> => ({
  holds: (type, heldBy) => heldBy(type.stored),
  container: ([stored], _, type) => schemaPlan(type, stored!),
});
