// Input that is too deep or too large, with the code of the error that it must get.
import { Min } from 'class-validator';
import {
  ContractlessStandardResolver,
  type ErrorCode,
  fromJson,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  Migrate,
  serialize,
  type SerializerOptions,
  surrogateFormatter,
  t,
  toJson,
  Typeless,
  type TypeRef,
  Union,
} from 'classpack';
import { decodeArchive, verifyArchive } from 'classpack/archive';
import { dotnet, unity } from 'classpack/dotnet';
import { Box, BOX_EXTENSION } from '../fuzz/targets/models';
import { schemaOf, specArchive } from '../src/archive/spec';
import { join, nestedExts, repeat, uint32 } from './payloads';

type Case = readonly [code: ErrorCode, attempt: () => unknown];

const DEEP = 200_000;

@MessagePackObject()
class Chain {
  @Key(0, t.nullable(() => Chain)) next: Chain | null = null;
}

@Union(0, () => Wrapper)
abstract class Wrapped {}

@MessagePackObject()
class Wrapper extends Wrapped {
  @Key(0, t.nullable(Wrapped)) inner: Wrapped | null = null;
}

@MessagePackObject()
class OldTree {
  @Key('c', t.nullable(() => Tree)) child: unknown = null;
}

@MessagePackObject({ version: 2 })
@Migrate(1, OldTree, () => new Tree())
class Tree {
  @Key('size', t.int32) size = 0;
}

class Loose {}

@MessagePackObject()
class Positive {
  @Key(0, t.int32) @Min(1) value = 1;
}

const custom: TypeRef = t.custom('custom', {
  serialize: (writer) => writer.writeNil(),
  deserialize: (reader, context) => (reader.readArrayHeader(), context.deserialize(reader, custom)),
});

const surrogate: TypeRef = t.custom(
  'surrogate',
  surrogateFormatter(
    t.array(() => surrogate),
    { to: () => [], from: (items) => items },
  ),
);

const arrays = join(repeat('91', DEEP), 'c0');
const maps = join(repeat('81 a1 63', DEEP), 'c0');
const typeless = nestedExts('64', serialize('System.Object'), 20_000);

const NESTED: Record<string, [data: Uint8Array, type?: TypeRef, options?: SerializerOptions]> = {
  arrays: [arrays],
  maps: [maps],
  'map keys': [join(repeat('81', DEEP), repeat('c0', DEEP + 1))],
  classes: [arrays, Chain],
  unions: [join(repeat('92 00 91', DEEP), 'c0'), Wrapped],
  'typeless values': [typeless, t.typeless],
  'registered exts': [nestedExts('07', join(), 20_000), Box, { extensions: [BOX_EXTENSION] }],
  migrations: [maps, Tree],
  'custom formatters': [arrays, custom],
  surrogates: [arrays, surrogate],
  'contractless data': [maps, Loose, { resolver: ContractlessStandardResolver }],
  'values that take reference ids': [arrays, Chain, { preserveReferences: true }],
};

/** Arrays that each claim all the bytes that are left: true one by one, and 4 GB of slots together. */
const greedy = join(...Array.from({ length: 499 }, () => `dd ${uint32(1_000_000)}`), repeat('c0', 1_000_000));

const farKeys = join('dc c350', repeat('81 a4 31303233 00', 50_000), '00');

const OVERSIZED: Record<string, [code: ErrorCode, data: Uint8Array, type?: TypeRef]> = {
  'an array of 16 million items and no more': ['TRUNCATED', join('dd 00ffffff')],
  'a typed array of four billion items': ['TRUNCATED', join('dd ffffffff 01'), t.array(t.float64)],
  'a Set of four billion items': ['TRUNCATED', join('dd ffffffff 01'), t.set(t.int32)],
  'a class of four billion members': ['TRUNCATED', join('dd ffffffff c0 c0'), Chain],
  'a map whose count wraps when doubled': ['TRUNCATED', join('df 80000001 01 01')],
  'a raw map whose count wraps when doubled': ['TRUNCATED', join('df 80000001 01 01'), t.raw],
  'a str of 4 GB': ['TRUNCATED', join('db ffffffff 61')],
  'a bin of 4 GB': ['TRUNCATED', join('c6 ffffffff 61'), t.typedArray(Float64Array)],
  'an ext of 4 GB': ['TRUNCATED', join('c9 ffffffff 05 00')],
  'a timestamp of 4 GB': ['TRUNCATED', join('c9 ffffffff ff 00'), t.date],
  'a typeless value of 4 GB': ['TRUNCATED', join('c9 ffffffff 64 a0'), t.typeless],
  'counts that are each within the input, and not together': ['TRUNCATED', greedy],
  'such counts under a declared type': ['TRUNCATED', greedy, surrogate],
  // The byte too many shows that all before it was read within the heap.
  'small objects with far integer keys, and a byte too many': ['EXTRA_DATA', farKeys],
  'such records, and a byte too many': ['EXTRA_DATA', farKeys, t.array(t.record(t.int32))],
  'an LZ4 block of 2 GB': ['LIMIT', join('c7 07 63 d2 7fffffff 10 00')],
  'an LZ4 block of negative size': ['FORMAT', join('c7 07 63 d2 80000000 10 00')],
  'an LZ4 block of 200 MB in two bytes': ['FORMAT', join('c7 07 63 d2 0c000000 10 00')],
  'LZ4 blocks that pass maxBytes together': ['LIMIT', join('93 c7 0a 62 ce0c000000 ce0c000000 c4 01 00 c4 01 00')],
  'a multi-dimensional array of 2^62 items': [
    'TYPE_MISMATCH',
    join('93 ce7fffffff ce7fffffff 91 01'),
    dotnet.multiArray(t.int32, 2),
  ],
  'a blit of 2 GB': ['FORMAT', join('c7 06 25 ce7ffffffc c3'), unity.blit.int32],
  'a type name that nests without end': [
    'TYPE_MISMATCH',
    typelessNamed(`System.Int32${'[]'.repeat(4000)}`),
    t.typeless,
  ],
  'a type name of a million commas': ['TYPE_MISMATCH', typelessNamed(', Version'.repeat(1_000_000)), t.typeless],
};

function typelessNamed(name: string) {
  const payload = join(serialize(name), '90');
  return join(`c9 ${uint32(payload.length)} 64`, payload);
}

async function drain(values: AsyncIterable<unknown>) {
  for await (const value of values) void value;
}

function* endless(first: string, rest: string) {
  yield join(first);
  for (const chunk = repeat(rest, 65_536); ;) yield chunk;
}

const standard = new MessagePackSerializer();
const archiveOf = (block: Parameters<typeof specArchive>[1][0]) => specArchive(schemaOf('any'), [block]);

export const CASES: Record<string, Case> = {
  'a stream that nests without end': ['LIMIT', () => drain(standard.deserializeStream(endless('91', '91')))],
  'a stream with a str of 4 GB': ['LIMIT', () => drain(standard.deserializeStream(endless('db ffffffff', '61')))],
  'a stream with a timestamp of 4 GB': [
    'LIMIT',
    () => drain(standard.deserializeStream(endless('c9ffffffffff', '00'))),
  ],
  'a stream with four billion items': ['LIMIT', () => drain(standard.deserializeStream(endless('dd ffffffff', '01')))],
  'an item that nests without end': ['LIMIT', () => drain(standard.deserializeItems(endless('91', '91')))],
  'a decoder fed deep nesting': [
    'LIMIT',
    () => {
      const decoder = standard.createDecoder();
      decoder.feed(arrays);
      return [...decoder];
    },
  ],
  'a deep part of a value': ['LIMIT', () => standard.deserializeAt(arrays, t.any, [0, 0])],
  'deep typeless data': ['LIMIT', () => Typeless.deserialize(typeless)],
  'a deep record in an archive': ['LIMIT', () => drain(decodeArchive(archiveOf({ body: arrays }), t.any))],
  'a deep schema in an archive': ['ARCHIVE', () => verifyArchive(specArchive(maps, []))],
  'an archive block of 4 GB': [
    'LIMIT',
    () => verifyArchive(archiveOf({ body: join('10 01'), codec: 1, unpackedSize: 2 ** 32 - 1 })),
  ],
  'an archive block of 200 MB in two bytes': [
    'ARCHIVE',
    () => verifyArchive(archiveOf({ body: join('10 01'), codec: 1, unpackedSize: 200_000_000 })),
  ],
  'a megabyte of text that is referred to 100,000 times': [
    'LIMIT',
    () => {
      const data = join(`dd ${uint32(100_001)}`, serialize('a'.repeat(1_000_000)), repeat('d4 01 01', 100_000));
      return standard.with({ preserveReferences: true }).deserialize(data);
    },
  ],
  'half a million items that each break a rule': [
    'VALIDATION_FAILED',
    () => standard.deserialize(join(`dd ${uint32(500_000)}`, repeat('91 00', 500_000)), t.array(Positive)),
  ],
  'deep JSON arrays': ['LIMIT', () => fromJson('['.repeat(DEEP))],
  'deep JSON objects': ['LIMIT', () => fromJson('{"a":'.repeat(DEEP))],
  'deep JSON for a class': ['LIMIT', () => fromJson(`${'{"next":'.repeat(DEEP)}null${'}'.repeat(DEEP)}`, Chain)],
  'a million JSON commas': ['FORMAT', () => fromJson(`[${','.repeat(1_000_000)}]`)],
  'a million JSON colons': ['FORMAT', () => fromJson(`{"a"${':'.repeat(1_000_000)}1}`)],
  'a JSON number of a million digits': ['FORMAT', () => fromJson('9'.repeat(1_000_000))],
  'deep arrays as JSON': ['LIMIT', () => toJson(arrays)],
  'deep typeless values as JSON': ['LIMIT', () => toJson(typeless)],
  'counts that are too large together, as JSON': ['TRUNCATED', () => toJson(greedy)],
};

for (const codegen of [true, false]) {
  const path = codegen ? 'generated' : 'plain';
  for (const [name, [code, data, type]] of Object.entries(OVERSIZED)) {
    CASES[`${name} (${path})`] = [code, () => standard.with({ codegen, codegenAfter: 0 }).deserialize(data, type)];
  }
  for (const [name, [data, type, options]] of Object.entries(NESTED)) {
    const read = (maxDepth?: number) =>
      standard.with({ ...options, codegen, codegenAfter: 0, maxDepth }).deserialize(data, type);
    CASES[`deep ${name} (${path})`] = ['LIMIT', () => read()];
    CASES[`deep ${name} with no maxDepth (${path})`] = ['LIMIT', () => read(Infinity)];
  }
}
