import { t } from 'classpack';
import { DateTime, dotnet } from 'classpack/dotnet';
import { type Cases, each, equivalent, exact, oneWay, range, readOnly, refused, sized } from './case';
import { Color, interop, LongKey, make, Point } from './models';
import * as s from './samples';

const WIDTHS = ['int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'int64', 'uint64'] as const;
const [int8, uint8, int16, uint16, int32, uint32, int64, uint64] = WIDTHS.map((width) => dotnet.fixed(width)) as any[];
// prettier-ignore
const BOUNDARIES = [
  0n, 127n, 128n, 255n, 256n, 65535n, 65536n, 2n ** 32n - 1n, 2n ** 32n, 2n ** 53n + 1n, 2n ** 63n - 1n,
  -1n, -32n, -33n, -128n, -129n, -32768n, -32769n, -(2n ** 31n), -(2n ** 31n) - 1n, s.INT64_MIN,
];

const NUMBERS: Cases = {
  ...Object.fromEntries(BOUNDARIES.map((value) => [`long ${value}`, exact(value, t.int64)])),
  'sbyte limits': exact([-128, 127], t.array(t.int8)),
  'byte limits': exact([0, 255], t.tuple(t.uint8, t.uint8)),
  'short limits': exact([-32768, 32767], t.array(t.int16)),
  'ushort limits': exact([0, 65535], t.array(t.uint16)),
  'int limits': exact([-(2 ** 31), 2 ** 31 - 1], t.array(t.int32)),
  'uint limits': exact([0, 2 ** 32 - 1], t.array(t.uint32)),
  'ulong limits': exact([0n, s.UINT64_MAX], t.array(t.uint64)),
  'forced signed integers': exact([1, 1, 1, 1n], t.tuple(int8, int16, int32, int64)),
  'forced unsigned integers': exact([1, 1, 1, 1n], t.tuple(uint8, uint16, uint32, uint64)),
  booleans: exact([true, false], t.array(t.boolean)),
  floats: exact([1, Math.fround(0.1), -0, 2 ** -149, 3.4028234663852886e38, -Infinity], t.array(t.float32)),
  doubles: exact([2, 0.1, -0, Number.MIN_VALUE, Number.MAX_VALUE, Infinity], t.array(t.float64)),
  NaN: readOnly("JavaScript does not keep a NaN's sign", exact([NaN, NaN], t.tuple(t.float32, t.float64))),
  halves: exact([1.5, 65504, 2 ** -24, -Infinity], t.array(t.float32)),
  ...each('decimal', s.DECIMALS, dotnet.decimal),
  ...each('native decimal', s.DECIMALS, dotnet.nativeDecimal),
  'decimal negative zero': exact('0.0', dotnet.decimal),
  'native decimal negative zero': exact('-0.0', dotnet.nativeDecimal),
  ...each('BigInteger', s.BIG_INTEGERS, dotnet.bigInteger),
  Complex: exact({ real: 1, imaginary: -2.5 }, dotnet.complex),
};

const oneTwo = exact(Uint8Array.of(1, 2), t.bytes);

const TEXTS: Cases = {
  ...sized('string', [0, 31, 32, 255, 256, 65535, 65536], (length) => exact('a'.repeat(length), t.string)),
  'string beyond ASCII': exact('é€😀\0', t.string),
  'string that outgrows its header': exact('é'.repeat(16), t.string),
  'string with a lone surrogate': exact('a\ufffd', t.string),
  StringBuilder: exact('built', t.string),
  chars: exact(['\0', 'A', 'é', '\ud800', '\uffff'], t.array(dotnet.char)),
  Guid: exact(s.GUID, dotnet.guid),
  'empty Guid': exact('00000000-0000-0000-0000-000000000000', dotnet.guid),
  'native Guid': exact(s.GUID, dotnet.nativeGuid),
  'absolute Uri': exact('HTTPS://Example.com:443/a/../b c', dotnet.uri),
  'relative Uri': exact('../a?b=1', dotnet.uri),
  Versions: exact(['1.2', '1.2.3', '2147483647.0.0.4'], t.array(dotnet.version)),
  Type: exact(interop('Point'), t.string),
  ...sized('bytes', [0, 255, 256, 65535, 65536], (length) => exact(new Uint8Array(length), t.bytes)),
  'byte Memory': oneTwo,
  'byte ArraySegment': oneTwo,
  'byte ReadOnlySequence': oneTwo,
  'List of byte': exact([1, 200], t.array(t.uint8)),
};

const afterEpoch = (seconds: bigint, ticks = 0n) =>
  exact(new DateTime(s.ticksAt('1970-01-01T00:00:00Z', seconds * 10_000_000n + ticks)), dotnet.dateTime);
const unspecified = (ticks: bigint) => new DateTime(ticks, 'unspecified');

const TIMES: Cases = {
  'DateTime at the epoch': afterEpoch(0n),
  'DateTime at the end of 32 bits': afterEpoch(2n ** 32n - 1n),
  'DateTime past 32 bits': afterEpoch(2n ** 32n),
  'DateTime at the end of 34 bits': afterEpoch(2n ** 34n, -1n),
  'DateTime past 34 bits': afterEpoch(2n ** 34n),
  'DateTime one tick before the epoch': afterEpoch(0n, -1n),
  'DateTime with ticks': exact(s.SAMPLE_TIME, dotnet.dateTime),
  'DateTime with milliseconds': exact(new Date(1500), t.date),
  'DateTime.MinValue': exact(new DateTime(0n), dotnet.dateTime),
  'DateTime.MaxValue': exact(new DateTime(s.MAX_TICKS), dotnet.dateTime),
  'local DateTime': exact(s.SAMPLE_TIME, dotnet.dateTime),
  'unspecified DateTime': exact(s.SAMPLE_TIME, dotnet.dateTime),
  'native UTC DateTime': exact(s.SAMPLE_TIME, dotnet.nativeDateTime),
  'native unspecified DateTime': exact(unspecified(s.SAMPLE_TICKS), dotnet.nativeDateTime),
  'native local DateTime': exact(new DateTime(s.SAMPLE_TICKS, 'local'), dotnet.nativeDateTime),
  'native DateTime limits': exact([unspecified(0n), unspecified(s.MAX_TICKS)], t.array(dotnet.nativeDateTime)),
  // Calcutta's clocks were 5:53 ahead before there were zones.
  'native local DateTime.MinValue': exact(new DateTime(-353n * 600_000_000n, 'local'), dotnet.nativeDateTime),
  ...each('DateTimeOffset', s.OFFSETS, dotnet.dateTimeOffset),
  TimeSpans: exact([0n, -15_000_000n, s.INT64_MIN, 2n ** 63n - 1n], t.array(dotnet.timeSpan)),
  DateOnlys: exact(['0001-01-01', '1970-01-01', '2024-02-29', '9999-12-31'], t.array(dotnet.dateOnly)),
  TimeOnlys: exact([0n, 471_092_500_000n, 863_999_999_999n], t.array(dotnet.timeOnly)),
};

const ints = t.array(t.int32);
const list = exact([1, 2, 3], ints);
const stack = exact([1, 2, 3], dotnet.stack(t.int32));
const counting = (length: number) =>
  exact(
    range(length).map((index) => index + 1),
    dotnet.valueTuple(...range(length).map(() => t.int32)),
  );
const mapOf = (...entries: [unknown, unknown][]) => new Map(entries);

const COLLECTIONS: Cases = {
  ...sized('array', [0, 15, 16, 65535, 65536], (length) => exact(Array(length).fill(0), ints)),
  ...sized('dictionary', [0, 15, 16], (size) =>
    exact(new Map(range(size).map((key) => [key, true])), t.map(t.int32, t.boolean)),
  ),
  BitArray: exact([true, false, true], dotnet.bitArray),
  'array of rank 2': exact(s.RANK_2, dotnet.multiArray(t.int32, 2)),
  'array of rank 3': exact(s.RANK_3, dotnet.multiArray(t.string, 3)),
  'array of rank 4': exact({ lengths: [1, 1, 1, 2], elements: [1, 2] }, dotnet.multiArray(t.int32, 4)),
  'empty array of rank 2': exact({ lengths: [0, 3], elements: [] }, dotnet.multiArray(t.int32, 2)),
  'jagged array': exact([[1], [], null], t.array(t.nullable(ints))),
  Tuple: exact([1, 'a'], t.tuple(t.int32, t.string)),
  'Tuple of 8': counting(8),
  'ValueTuple of 7': counting(7),
  'ValueTuple of 9': counting(9),
  KeyValuePair: exact(['a', 1], dotnet.keyValuePair(t.string, t.int32)),
  'dictionary with string keys': exact({ b: 1, ['__proto__']: 2, a: 3 }, t.record(t.int32)),
  'dictionary with digits for keys': exact(mapOf(['2', 1], ['1', 2]), t.map(t.string, t.int32)),
  'dictionary with Guid keys': exact(mapOf([s.GUID, Color.Green]), t.map(dotnet.guid, t.enum(Color))),
  'dictionary with tuple keys': exact(
    mapOf([[1, 2], make(Point, { x: 3, y: 4 })]),
    t.map(t.tuple(t.int32, t.int32), Point),
  ),
  SortedDictionary: exact(mapOf([1, 'a'], [2, 'b']), t.map(t.int32, t.string)),
  ConcurrentDictionary: exact(mapOf([1, 'a']), t.map(t.int32, t.string)),
  ExpandoObject: exact({ a: 'b' }, t.any),
  List: exact(['a', null], t.array(t.nullable(t.string))),
  LinkedList: list,
  Queue: list,
  ImmutableArray: list,
  HashSet: exact(new Set([3, 1, 2]), t.set(t.int32)),
  Stack: stack,
  ConcurrentStack: stack,
  ImmutableStack: stack,
  Lazy: exact(5, t.int32),
  IGrouping: exact(['odd', [1, 3]], t.tuple(t.string, ints)),
  ILookup: exact([...mapOf([1, [1, 3]], [0, [2]])], t.array(t.tuple(t.int32, ints))),
};

const BOXED: Cases = {
  'object holding integers': exact(
    [1, 1, 1, 1, 1, 1, 1n, 1n],
    t.tuple(int8, uint8, int16, uint16, int32, uint32, int64, uint64),
  ),
  'object holding an enum': exact(Color.Green, int32),
  'object holding plain values': exact([null, true, 'a', 1.5, Uint8Array.of(1), new Date(0)], t.any),
  'object holding a dictionary': exact({ a: 'b' }, t.any),
  'object holding a class': oneWay(exact([1, 2], t.any)),
  'a bare object': exact({}, t.any),
};

const oldSpec = { oldSpec: true };

const OLD_SPEC: Cases = {
  ...sized('old spec string', [31, 32, 255], (length) => exact('a'.repeat(length), t.string, oldSpec)),
  ...sized('old spec bytes', [2, 32], (length) => exact(new Uint8Array(length).fill(0xff), t.bytes, oldSpec)),
  'old spec Guid': exact(s.GUID, dotnet.guid, oldSpec),
  'old spec long key': equivalent('a key avoids str 8 too', exact(new LongKey(), LongKey, oldSpec)),
  'old spec decimal': exact('-0.0000000000000000000000000001', dotnet.decimal, oldSpec),
  'old spec typeless class': readOnly('the old spec has no ext', exact(make(Point, { x: 1, y: 2 }), t.typeless)),
  'old spec BigInteger': exact(-129n, dotnet.bigInteger, oldSpec),
  'old spec DateTime': refused('CONTRACT', dotnet.dateTime, oldSpec, s.SAMPLE_TIME),
  'old spec DateTimeOffset': refused('CONTRACT', dotnet.dateTimeOffset, oldSpec, s.OFFSETS[0]),
  'old spec native DateTime': exact(s.SAMPLE_TIME, dotnet.nativeDateTime, oldSpec),
};

export const BUILTINS: Cases = { ...NUMBERS, ...TEXTS, ...TIMES, ...COLLECTIONS, ...BOXED, ...OLD_SPEC };
