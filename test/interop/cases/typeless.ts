import { type SerializerOptions, t } from 'classpack';
import { Boxed, DotnetTypelessResolver } from 'classpack/dotnet';
import { type Cases, equivalent, exact, oneWay } from './case';
import * as m from './models';
import { interop, make } from './models';
import { GUID, OFFSETS, SAMPLE_TIME } from './samples';

const CORE = 'System.Private.CoreLib, Version=10.0.0.0, Culture=neutral, PublicKeyToken=7cec85d7bea7798e';
const framework = (assembly: string) =>
  `${assembly}, Version=10.0.0.0, Culture=neutral, PublicKeyToken=b03f5f7f11d50a3a`;
const system = (name: string, assembly = CORE) => `System.${name}, ${assembly}`;
const of = (name: string, ...args: string[]) => `${name}\`${args.length}[${args.map((arg) => `[${arg}]`).join()}]`;
const generic = (name: string, ...args: string[]) => system(of(`Collections.Generic.${name}`, ...args));
const [INT, STRING, OBJECT, POINT] = [system('Int32'), system('String'), system('Object'), interop('Point')];

export const TYPELESS_CLASSES = {
  [interop('Plain')]: m.Plain,
  [interop('Guarded')]: m.Guarded,
  [interop('IShape')]: m.Shape,
  [interop(of('Pair', STRING))]: m.StringPair,
};

const options: SerializerOptions = {
  resolver: DotnetTypelessResolver.create({ types: { 'Interop.Color, Interop': t.enum(m.Color) } }),
  knownTypes: TYPELESS_CLASSES,
};
const unversioned = { ...options, knownTypes: { 'Interop.Point, Interop': m.Point } };

const plain = (value: unknown, given = options) => exact(value, undefined, given);
const boxed = (typeName: string, value: unknown) => plain(new Boxed(typeName, value));
const shortName = (value: unknown) => equivalent('the name is written without a version', plain(value));

const point = make(m.Point, { x: 1, y: 2 });
const circle = make(m.Circle, { radius: 2 });
const SHORT_LIST = of('System.Collections.Generic.List', 'Interop.Point, Interop');

const CASES: Cases = {
  null: plain(null),
  bool: plain(true),
  sbyte: boxed('System.SByte', 1),
  byte: boxed('System.Byte', 1),
  short: boxed('System.Int16', 1),
  ushort: boxed('System.UInt16', 1),
  int: plain(1),
  uint: boxed('System.UInt32', 1),
  long: plain(1n),
  ulong: boxed('System.UInt64', 1n),
  float: boxed('System.Single', 1.5),
  double: boxed('System.Double', 2),
  string: plain('a'),
  bytes: plain(Uint8Array.of(1)),
  'anonymous type': oneWay(plain({ Name: 'a' })),
  'bare object': boxed(OBJECT, {}),
  char: boxed(system('Char'), 'A'),
  decimal: boxed(system('Decimal'), '1.50'),
  Guid: boxed(system('Guid'), GUID),
  DateTime: shortName(SAMPLE_TIME),
  DateTimeOffset: shortName(OFFSETS[0]),
  TimeSpan: boxed(system('TimeSpan'), 10_000_000n),
  DateOnly: boxed(system('DateOnly'), '2024-02-29'),
  TimeOnly: boxed(system('TimeOnly'), 471_000_000_000n),
  Uri: boxed(system('Uri', framework('System.Private.Uri')), 'https://example.com'),
  Version: boxed(system('Version'), '1.2'),
  BigInteger: boxed(system('Numerics.BigInteger', framework('System.Runtime.Numerics')), 128n),
  Complex: boxed(system('Numerics.Complex', framework('System.Runtime.Numerics')), { real: 1, imaginary: 2 }),
  enum: boxed(interop('Color'), m.Color.Blue),
  'class with int keys': plain(point),
  'class with string keys': plain(make(m.Person, { name: 'Ada', age: 36 })),
  'contractless class': plain(make(m.Plain, { Id: 7, Title: 'x' })),
  'class with a private field': plain(new m.Guarded()),
  'nested class': plain(make(m.Inner, { depth: 2 })),
  'generic class': plain(make(m.StringPair, { left: 'a', right: 'b' })),
  'union case': plain(circle),
  'object member': plain(make(m.Envelope, { body: point })),
  'interface members': plain(make(m.Board, { note: make(m.Note, { text: 'a' }), shape: circle, tags: ['b'] })),
  'inner integers': plain(
    make(m.Counters, {
      plain: 1,
      nullable: 2,
      array: [3],
      list: [4],
      map: new Map([[5, 6n]]),
      at: SAMPLE_TIME,
      color: m.Color.Red,
    }),
  ),
  'int array': boxed(system('Int32[]'), [1, 2]),
  'string array': boxed(system('String[]'), ['a', null]),
  'class array': boxed(interop('Point[]'), [point, null]),
  'union array': boxed(interop('IShape[]'), [circle]),
  'jagged array': boxed(system('Int32[][]'), [[1], []]),
  'array of rank 2': boxed(system('Int32[,]'), { lengths: [1, 2], elements: [1, 2] }),
  'byte array array': boxed(system('Byte[][]'), [Uint8Array.of(1)]),
  'object array': shortName([1.5, 'a', point]),
  'List of int': boxed(generic('List', INT), [1, 2]),
  'List of byte': boxed(generic('List', system('Byte')), [1, 2]),
  'List of nullable int': boxed(generic('List', system(of('Nullable', INT))), [1, null]),
  'List of Guid': boxed(generic('List', system('Guid')), [GUID]),
  'List of enum': boxed(generic('List', interop('Color')), [m.Color.Red]),
  'List of class': boxed(generic('List', POINT), [point]),
  'List of object': boxed(generic('List', OBJECT), [point, 'a']),
  HashSet: boxed(generic('HashSet', STRING), new Set(['a'])),
  Queue: boxed(generic('Queue', STRING), ['a', 'b']),
  Stack: boxed(system(of('Collections.Generic.Stack', STRING), framework('System.Collections')), ['a', 'b']),
  KeyValuePair: boxed(generic('KeyValuePair', STRING, INT), ['a', 1]),
  ValueTuple: boxed(system(of('ValueTuple', STRING, INT)), ['a', 1]),
  'Dictionary of class': boxed(generic('Dictionary', STRING, POINT), new Map([['a', point]])),
  'Dictionary of lists': boxed(generic('Dictionary', INT, generic('List', POINT)), new Map([[1, [point]]])),
  'Dictionary with string keys and objects': boxed(generic('Dictionary', STRING, OBJECT), new Map([['a', point]])),
  'Dictionary of objects': shortName(new Map([[1.5, 'a']])),
  'class without a version': plain(point, unversioned),
  'List without a version': plain(new Boxed(`${SHORT_LIST}, System.Private.CoreLib`, [point]), unversioned),
  'object array without a version': plain([SAMPLE_TIME, OFFSETS[0], 2n ** 64n, point], unversioned),
  'collections without a version': plain(new Map([[1.5, new Set(['a'])]]), unversioned),
  'and compressed': plain(new Boxed(generic('List', POINT), Array(30).fill(point)), {
    ...options,
    compression: 'lz4Block',
  }),
};

export const TYPELESS = Object.fromEntries(Object.entries(CASES).map(([name, entry]) => [`typeless ${name}`, entry]));
