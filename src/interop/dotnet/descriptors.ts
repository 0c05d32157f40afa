import { t } from '../../../core/model/descriptors';
import type { Descriptor, Infer, TypeRef } from '../../../core/model/types';
import type { IntegerWidth } from '../../../core/wire/writer';
import { positional, struct } from './building';
import { flags, keyValuePair, multiArray, stack, valueTuple } from './collections';
import { decimalFormatter, nativeDecimalFormatter } from './decimal';
import type { FlagsObject } from './flags';
import { guidFormatter, nativeGuidFormatter } from './guid';
import { binaryBigInteger, fixedInteger, type IntegerOf, wideFormatter } from './integers';
import type { MultiArray } from './multi-array';
import { objectFormatter } from './object';
import { charFormatter, uriFormatter, versionFormatter } from './text';
import {
  dateOnlyFormatter,
  dateTimeFormatter,
  dateTimeOffsetFormatter,
  nativeDateTimeFormatter,
  timeOnlyFormatter,
  timeSpanFormatter,
} from './times';

/** Descriptors for .NET's types, in MessagePack-CSharp's layouts. `NerdbankResolver` gives them Nerdbank's. */
export const dotnet = Object.freeze({
  /** `Guid`, as lower-case text with hyphens. */
  guid: t.custom('Guid', guidFormatter),
  /** `Guid` under `NativeGuidResolver`: the same text here, and 16 bytes on the wire. */
  nativeGuid: t.custom('native Guid', nativeGuidFormatter),
  /** `decimal`, as exact text that keeps its trailing zeros: `'1.50'`. */
  decimal: t.custom('decimal', decimalFormatter),
  /** `decimal` under `NativeDecimalResolver`: the same text here, and 16 bytes on the wire. */
  nativeDecimal: t.custom('native decimal', nativeDecimalFormatter),
  /** `DateTime` to the tick, as a timestamp. Its kind must be `'utc'`. */
  dateTime: t.custom('DateTime', dateTimeFormatter),
  /** `DateTime` under `NativeDateTimeResolver`, which keeps its kind. */
  nativeDateTime: t.custom('native DateTime', nativeDateTimeFormatter),
  /** `DateTimeOffset`. */
  dateTimeOffset: t.custom('DateTimeOffset', dateTimeOffsetFormatter('clock')),
  /** `TimeSpan`, as ticks of 100 ns. */
  timeSpan: t.custom('TimeSpan', timeSpanFormatter),
  /** `DateOnly`, as text: `'2024-02-29'`. */
  dateOnly: t.custom('DateOnly', dateOnlyFormatter),
  /** `TimeOnly`, as ticks of 100 ns since midnight. */
  timeOnly: t.custom('TimeOnly', timeOnlyFormatter),
  /** `char`, as a string of one UTF-16 unit. */
  char: t.custom('char', charFormatter),
  /** `Uri`, as its original text, which may be relative. */
  uri: t.custom('Uri', uriFormatter),
  /** `Version`, as text: `'1.2.3'`. */
  version: t.custom('Version', versionFormatter),
  /** `BigInteger`. */
  bigInteger: t.custom('BigInteger', binaryBigInteger),
  /** `Int128`. */
  int128: t.custom('Int128', wideFormatter('Int128')),
  /** `UInt128`. */
  uint128: t.custom('UInt128', wideFormatter('UInt128')),
  /** `Complex`. */
  complex: positional<{ real: number; imaginary: number }>('Complex', ['real', 'imaginary'], t.float64),
  /** `BitArray`. */
  bitArray: t.array(t.boolean),
  /** `object`, null included. A number whose plain form would be another type to .NET is a `Boxed`. */
  object: t.custom('object', objectFormatter),

  /** An integer that is always written at its full width, as by `ForceInt32BlockFormatter` and its kin. */
  fixed: <Width extends IntegerWidth>(width: Width): Descriptor<IntegerOf<Width>> => fixedInteger(width),
  /** A `[Flags]` enum with the given integer type, `'int32'` by default. Bits that have no name are kept. */
  flags: <Width extends IntegerWidth = 'int32'>(values: FlagsObject, width?: Width): Descriptor<IntegerOf<Width>> =>
    flags(values, width ?? 'int32', 'list'),
  /** An enum as .NET has it: unlike `t.enum`, it keeps a value that has no member. Its integer type is `'int32'` by default. */
  enum: <E extends FlagsObject, Width extends IntegerWidth = 'int32'>(
    values: E,
    width?: Width,
  ): Descriptor<
    IntegerOf<Width> extends bigint ? bigint : keyof E extends number ? number : E[Exclude<keyof E, number>]
  > => flags(values, width ?? 'int32', 'digits'),
  /** An enum under `EnumAsStringFormatter`, which is written by name whatever the resolver. */
  enumByName: <Width extends IntegerWidth = 'int32'>(
    values: FlagsObject,
    options: { readonly width?: Width; readonly flags?: boolean } = {},
  ): Descriptor<IntegerOf<Width>> => flags(values, options.width ?? 'int32', options.flags ? 'list' : 'digits', true),
  /** `KeyValuePair<K, V>`, as `[key, value]`. */
  keyValuePair: <K extends TypeRef, V extends TypeRef>(key: K, value: V): Descriptor<[Infer<K>, Infer<V>]> =>
    keyValuePair(key, value),
  /** A `ValueTuple` of any length, as a flat tuple. */
  valueTuple: <const E extends readonly TypeRef[]>(
    ...items: E
  ): Descriptor<{ -readonly [I in keyof E]: Infer<E[I]> }> => valueTuple(items),
  /** `Stack<T>`, as an array whose top is last, so that `push` and `pop` work as in .NET. */
  stack: <E extends TypeRef>(element: E): Descriptor<Infer<E>[]> => stack(element),
  /** `T[,]`, `T[,,]` or `T[,,,]`. */
  multiArray: <E extends TypeRef>(element: E, rank: 2 | 3 | 4): Descriptor<MultiArray<Infer<E>>> =>
    multiArray(element, rank),
  /** A `struct`. Its bytes are the type's own, but `preserveReferences` gives it no id, as in Nerdbank. */
  struct: <T extends TypeRef>(type: T): Descriptor<Infer<T>> => struct(type),
});
