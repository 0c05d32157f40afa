// The types of .NET and numpy, as the values that columns take. A schema knows each by the name of its layout.
import type { Formatter } from '../../../core/model/formatter';
import { resolveType } from '../../../core/model/resolve-type';
import type { TypeOfKind, TypeRef } from '../../../core/model/types';
import type { DateTime, DateTimeOffset } from '../../interop/dotnet/date-time';
import { dotnet } from '../../interop/dotnet/descriptors';
import {
  hiFiDateTime,
  nerdbankBigInteger,
  nerdbankDecimal,
  nerdbankGuid,
  nerdbankWide,
} from '../../interop/dotnet/nerdbank/scalars';
import { timestampOfTicks } from '../../interop/dotnet/ticks';
import { dateTimeOffsetFormatter } from '../../interop/dotnet/times';
import { numpy } from '../../interop/numpy/descriptors';
import { formOf, type Schema, type SchemaType } from '../../schema/schema';
import type { Kind } from './column';
import { Typed } from './scalars';

export interface Interop {
  readonly formatter: Formatter;
  readonly kind?: Kind;
  readonly convert?: (value: never) => unknown;
}

const of = (type: TypeRef): Formatter => (resolveType(type) as TypeOfKind<'custom'>).formatter;

function typed(kind: Typed['kind'], formatter: Formatter): Interop {
  return { formatter, kind, convert: (value: string | bigint) => new Typed(kind, value) };
}

function withKind(formatter: Formatter): Interop {
  return { formatter, convert: ({ ticks, kind }: DateTime) => ({ time: timestampOfTicks(ticks), kind }) };
}

function withOffset(formatter: Formatter): Interop {
  const convert = ({ utcTicks, offsetMinutes }: DateTimeOffset): object => ({
    time: timestampOfTicks(utcTicks),
    offsetMinutes,
  });
  return { formatter, convert };
}

const integer = (formatter: Formatter): Interop => ({ formatter, kind: 'integer' });

const BY_FORM = new Map<string, Interop>([
  ['Guid', typed('uuid', of(dotnet.guid))],
  ['native Guid', typed('uuid', of(dotnet.nativeGuid))],
  ['Nerdbank Guid', typed('uuid', nerdbankGuid(false))],
  ['Nerdbank text Guid', typed('uuid', nerdbankGuid(true))],
  ['decimal', typed('decimal', of(dotnet.decimal))],
  ['native decimal', typed('decimal', of(dotnet.nativeDecimal))],
  ['Nerdbank decimal', typed('decimal', nerdbankDecimal)],
  ['DateOnly', typed('date', of(dotnet.dateOnly))],
  ['TimeOnly', typed('time', of(dotnet.timeOnly))],
  ['native DateTime', withKind(of(dotnet.nativeDateTime))],
  ['Nerdbank DateTime', withKind(hiFiDateTime)],
  ['DateTimeOffset', withOffset(of(dotnet.dateTimeOffset))],
  ['Nerdbank DateTimeOffset', withOffset(dateTimeOffsetFormatter('instant'))],
  [
    'char',
    { formatter: of(dotnet.char), convert: (unit: string) => (/\p{Cs}/u.test(unit) ? unit.charCodeAt(0) : unit) },
  ],
  ['BigInteger', integer(of(dotnet.bigInteger))],
  ['Nerdbank BigInteger', integer(nerdbankBigInteger)],
  ['Int128', integer(of(dotnet.int128))],
  ['Nerdbank Int128', integer(nerdbankWide('Int128'))],
  ['UInt128', integer(of(dotnet.uint128))],
  ['Nerdbank UInt128', integer(nerdbankWide('UInt128'))],
  ['NdArray', { formatter: of(numpy.array) }],
  ['NumpyScalar', { formatter: of(numpy.scalar) }],
  ['Complex', { formatter: of(numpy.complex) }],
  ['numpy.any', { formatter: of(numpy.any) }],
]);

export function interopOf(schema: Schema, type: SchemaType): Interop | undefined {
  const form = formOf(schema, type);
  // Two libraries store this type in one shape with two meanings, and the first release did not record which.
  if (form === undefined || (form === 'DateTimeOffset' && !schema.builtIn)) return undefined;
  return BY_FORM.get(form.startsWith('NdArray of ') ? 'NdArray' : form);
}
