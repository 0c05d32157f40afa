// What the random models lack: .NET's own types, each kind of enum and union, and names that C# cannot have.
const {
  ContractlessStandardResolver,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  surrogateFormatter,
  t,
  Union,
} = require('classpack');
const { Boxed, DateTime, DateTimeOffset, dotnet, unity } = require('classpack/dotnet');

const Access = { Read: 1, Write: 2 };
const Stock = { plenty: 'in-stock', none: 'sold out' };
const GUID = '00112233-4455-6677-8899-aabbccddeeff';
const label = t.custom('label', surrogateFormatter(t.string, { to: ({ text }) => text, from: (text) => ({ text }) }));
const samples = {};

/** Declares a class with these members, and gives an instance. Each member is a type and a value. */
function sample(name, members, Base = Object, options = {}) {
  const Class = { [name]: class extends Base {} }[name];
  const entries = Object.entries(members);
  entries.forEach(([key, [type]], index) => Key(options.byName ? key : index, type)(Class.prototype, key));
  MessagePackObject({ keyAsPropertyName: options.byName })(Class);
  exports[name] = Class;
  return (samples[name] = Object.assign(
    new Class(),
    Object.fromEntries(entries.map(([key, [, value]]) => [key, value])),
  ));
}

class Shape {}
const circle = sample('Circle', { radius: [t.float64, 2] }, Shape);
const square = sample('Square', { side: [t.number, 2] }, Shape);
Union(0, exports.Circle)(Shape);
Union(1, exports.Square)(Shape);

sample('Unions', {
  shapes: [t.array(Shape), [circle, square]],
  again: [t.union({ 5: exports.Square }), square],
  mixed: [t.array(t.union({ 0: t.string, shape: Shape })), ['a', circle]],
});
sample('Dotnet', {
  id: [dotnet.guid, GUID],
  nativeId: [t.nullable(dotnet.nativeGuid), GUID],
  price: [dotnet.decimal, '1.50'],
  nativePrice: [dotnet.nativeDecimal, '1.50'],
  at: [dotnet.dateTime, new DateTime(1234567n)],
  nativeAt: [dotnet.nativeDateTime, new DateTime(1234567n, 'unspecified')],
  offset: [dotnet.dateTimeOffset, DateTimeOffset.fromDate(new Date(0), 120)],
  times: [t.tuple(dotnet.timeSpan, dotnet.dateOnly, dotnet.timeOnly), [5n, '2024-02-29', 7n]],
  texts: [t.tuple(dotnet.char, dotnet.uri, dotnet.version), ['a', '../b', '1.2']],
  big: [dotnet.bigInteger, 5n],
  complex: [dotnet.complex, { real: 1, imaginary: 2 }],
  wide: [t.nullable(dotnet.fixed('int64')), 1n],
  access: [dotnet.flags(Access, 'uint8'), 7],
  pair: [dotnet.keyValuePair(t.string, t.int32), ['a', 1]],
  nine: [dotnet.valueTuple(...Array(9).fill(t.int8)), [1, 2, 3, 4, 5, 6, 7, 8, 9]],
  stack: [dotnet.stack(t.int32), [1, 2]],
  grid: [dotnet.multiArray(t.bytes, 2), { lengths: [1, 1], elements: [Uint8Array.of(1)] }],
  anything: [dotnet.object, [5, new Boxed('System.Double', 2)]],
  position: [unity.vector3, { x: 1, y: 2, z: 3 }],
});
sample('Others', {
  stock: [t.array(t.enum(Stock)), ['in-stock', 'sold out']],
  mode: [t.literal('on', 'off'), 'off'],
  address: [t.object({ city: t.string, zip: t.nullable(t.int32) }), { city: 'a', zip: null }],
  contacts: [
    t.array(
      t.object({
        name: t.string,
        age: t.optional(t.number),
        id: t.optional(dotnet.nativeGuid),
        rank: t.number,
        tags: t.optional(t.array(t.string)),
      }),
    ),
    [
      { name: 'a', rank: 1 },
      { name: 'b', age: 3, id: GUID, rank: 0.5, tags: ['c'] },
    ],
  ],
  flat: [t.tuple(...Array(8).fill(t.int8)), [1, 2, 3, 4, 5, 6, 7, 8]],
  raw: [t.raw, Uint8Array.of(0x91, 0xd0, 1)],
  // A HashSet would keep one of each pair.
  dates: [t.set(t.date), new Set([new Date(0), new Date(0)])],
  labels: [t.set(label), new Set([{ text: 'a' }, { text: 'a' }])],
  prices: [t.set(dotnet.decimal), new Set(['1.5', '1.50'])],
});
sample('Enums', {
  byValue: [dotnet.enum(Access), 9],
  byName: [t.array(dotnet.enumByName(Access)), [2, 9]],
  flagsByName: [t.nullable(dotnet.enumByName(Access, { flags: true, width: 'int16' })), 3],
});
class Plain {
  name = 'a';
  absent = undefined;
  nil = undefined;
}
sample('Undecorated', { plain: [Plain, Object.assign(new Plain(), { nil: null, unforeseen: ['b'] })] });
const uri = sample('Uri', { class: [t.int32, 1], uri: [t.url, new URL('https://example.com/')] });
sample(
  'Names',
  { names: [t.int32, 1], 'a-b': [t.int32, 2], aB: [t.int32, 3], getType: [exports.Uri, uri], '2\u2028"': [t.int32, 4] },
  Object,
  { byName: true },
);
sample('Empty', {}, Object, { byName: true });
// It has another name in C#, and is read as a member of Names.
delete samples.Uri;

Object.assign(exports, {
  Access,
  Stock,
  Shape,
  samples,
  serializer: new MessagePackSerializer({ resolver: ContractlessStandardResolver }),
});
