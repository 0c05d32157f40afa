import { ContractError, Extension, Key, MessagePackObject, MessagePackSerializer, t, Timestamp } from 'classpack';
import { dumpArchive } from 'classpack/archive';
import { dotnet } from 'classpack/dotnet';
import { bytes } from '../../support/hex';
import { schemaOf, specArchive } from './spec';
import { all, archiveOf, Item, items } from './support';

const dumped = async (type: any, value: unknown, options?: object) => {
  const serializer = new MessagePackSerializer(options);
  return (await all(dumpArchive(await archiveOf(type, [value], { serializer }))))[0];
};
const [item] = items(1);

test('members, enum values and union cases have their names, in plain objects', async () => {
  @MessagePackObject({ version: 1, versionKey: 4 })
  class Order {
    @Key(0, t.enum({ Open: 0, Paid: 1 })) status = 1;
    @Key(2, t.union({ 0: t.string, 7: Item })) line: string | Item = item!;
    @Key(3, t.optional(t.string)) note?: string;
  }
  expect(await dumped(Order, new Order())).toStrictEqual({
    status: 'Paid',
    line: { $tag: 7, $type: 'Item', value: { ...item } },
    note: null,
    $v: 1,
  });
});

test.each<[string, any, unknown]>([
  ['an int64', t.int64, 5n],
  ['a bigint', t.bigint, -(10n ** 30n)],
  ['a .NET BigInteger', dotnet.bigInteger, 5n],
  ['a date', t.date, new Date(-1)],
  ['a timestamp', t.timestamp, new Timestamp(1, 0)],
  ['a typed array', Float64Array, Float64Array.of(-0, NaN)],
  ['a map', t.map(t.string, t.bytes), new Map([['a', Uint8Array.of(1)]])],
  ['a record', t.record(t.int8), JSON.parse('{"__proto__":1}')],
  ['a variant', t.variant('kind', { sale: t.object({ id: t.int64 }) }), { kind: 'sale', id: 1n }],
  ['either of two types', t.array(t.either(t.string, t.int64)), ['1', 1n]],
  ['plain data', t.any, { a: [new Date(0), 2n ** 60n, new Map([[1, new Extension(5, Uint8Array.of(1))]])] }],
])('%s comes back as it was written', async (_, type, value) => {
  expect(await dumped(type, value)).toStrictEqual(value);
});

test('typeless values, references and the old spec are shown for what they are', async () => {
  expect(await dumped(t.typeless, item, { knownTypes: [Item] })).toEqual({ $type: 'Item', value: item });
  expect(await dumped(t.array(Item), [item, item], { preserveReferences: true })).toEqual([item, { $ref: 1 }]);
  const pair = ['a', Uint8Array.of(97)];
  expect(await dumped(t.tuple(t.string, t.bytes), pair, { oldSpec: true })).toEqual(pair);
});

test('a range is read, and an option that does not exist is refused', async () => {
  const archive = await archiveOf(t.int8, [0, 1, 2, 3]);
  expect(await all(dumpArchive(archive, { start: 1, end: 3 }))).toEqual([1, 2]);
  await expect(async () => all(dumpArchive(archive, { from: 1 } as any))).rejects.toThrow(ContractError);
});

test('a malformed record ends the read, or goes to onError', async () => {
  const archive = specArchive(schemaOf('any'), [{ body: bytes(`07 a1 ff ${'91'.repeat(9999)}00 08`), count: 4 }]);
  await expect(all(dumpArchive(archive))).rejects.toMatchObject({ record: 1 });
  const failed: unknown[] = [];
  const onError = ({ record, code }: any) => void failed.push([record, code]);
  expect(await all(dumpArchive(archive, { onError }))).toEqual([7, 8]);
  expect(failed).toEqual([
    [1, 'FORMAT'],
    [2, 'LIMIT'],
  ]);
});

test('typeless values and .NET objects keep their bigints and dates, and .NET enums have their names', async () => {
  expect(await dumped(t.typeless, [5, 5n, new Date(7), new Set([6n])])).toMatchObject([
    5,
    5n,
    { value: new Date(7) },
    { value: [6n] },
  ]);
  expect(await dumped(dotnet.object, [5, { long: 5n }])).toStrictEqual([5, { long: 5n }]);
  expect(await dumped(t.array(dotnet.enum({ A: 0, B: 1 })), [1, 7])).toStrictEqual(['B', 7]);
});
