import { Exclude, Type } from 'class-transformer';
import {
  ContractlessStandardResolver,
  deserialize,
  deserializeEither,
  type Formatter,
  fromJson,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  MessagePackSerializer,
  serialize,
  surrogateFormatter,
  t,
  toJson,
  TypelessContractlessStandardResolver,
} from 'classpack';
import { encodeArchive } from 'classpack/archive';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

/** An array header of n, and then 2n values. */
const pairs: Formatter<Map<string, unknown>> = {
  unchecked: true,
  serialize(writer, settings, context) {
    writer.writeArrayHeader(settings.size);
    for (const [name, value] of settings) {
      writer.writeString(name);
      context.serialize(writer, value, t.any);
    }
  },
  deserialize: (reader, context) =>
    new Map(
      Array.from({ length: reader.readArrayHeader() }, () => [reader.readString(), context.deserialize(reader, t.any)]),
    ),
};
const Settings = t.custom('Settings', pairs);

@MessagePackObject()
class Mod {
  @Key(0, t.string) acronym = 'DT';
  @Key(1) @MessagePackFormatter(pairs) settings = new Map<string, unknown>([
    ['speed', 1.5],
    ['pitch', true],
  ]);
}

@MessagePackObject()
class Score {
  @Key(0, t.array(Mod)) mods = [new Mod(), new Mod()];
  @Key(1, t.int32) total = 7;
}

const MOD = '92 a24454 92 a57370656564 cb3ff8000000000000 a57069746368 c3';
const standard = new MessagePackSerializer();
const refusal = { code: 'CONTRACT', message: expect.stringContaining('unchecked formatter') };

test.each([{ codegen: true }, { codegen: false }])(
  'bytes that are not well-formed are written and read (%o)',
  (options) => {
    const serializer = standard.with(options);
    expect(hex(serializer.serialize(new Mod()))).toBe(hex(bytes(MOD)));
    expect(serializer.deserialize(bytes(`92 92 ${MOD} ${MOD} 07`), Score)).toStrictEqual(new Score());
  },
);

test.each([
  { compression: 'lz4Block' },
  { compression: 'lz4BlockArray' },
  { preserveReferences: true },
  { strict: true },
  { omitDefaults: true },
] as const)('it works with %o', (options) => {
  const score = Object.assign(new Score(), { mods: Array.from({ length: 9 }, () => new Mod()), total: 9 });
  expect(standard.with(options).clone(score)).toStrictEqual(score);
});

test('it works in a union, in typeless data and in a partial read', () => {
  const union = t.array(t.union({ 0: Mod, 1: t.string }));
  expect(standard.clone([new Mod(), 'a'], union)).toStrictEqual([new Mod(), 'a']);
  const typeless = standard.with({ resolver: TypelessContractlessStandardResolver, knownTypes: [Mod] });
  expect([...typeless.deserializeMany(typeless.serializeMany([new Mod(), 1]))]).toStrictEqual([new Mod(), 1]);
  expect(standard.deserializeAt(serialize(new Score()), Score, ['total'])).toBe(7);
});

test('errors have their paths, and the limits hold', () => {
  const path = 'Score.mods[0].settings';
  expect(thrown(() => deserialize(bytes('92 91 92 a0 91 01 c3 07'), Score))).toMatchObject({
    code: 'TYPE_MISMATCH',
    path,
  });
  expect(thrown(() => deserialize(bytes('92 91 92 a0 ddffffffff'), Score))).toMatchObject({ code: 'TRUNCATED', path });
  expect(thrown(() => standard.with({ maxBytes: 20 }).deserialize(bytes(MOD), Mod)).code).toBe('LIMIT');
  expect(thrown(() => deserialize(bytes(`${MOD} 00`), Mod)).code).toBe('EXTRA_DATA');

  const endless = t.custom<unknown>('endless', {
    unchecked: true,
    serialize: (writer, value, context) => context.serialize(writer, value, endless),
    deserialize: (reader, context) => context.deserialize(reader, endless),
  });
  expect(thrown(() => serialize(1, endless)).code).toBe('LIMIT');
  expect(thrown(() => deserialize(bytes('01'), endless)).code).toBe('LIMIT');
});

test('it must take at least a byte', () => {
  const nothing = t.custom('nothing', { unchecked: true, serialize() {}, deserialize: () => 0 });
  expect(thrown(() => serialize([0], t.array(nothing))).code).toBe('CONTRACT');
  expect(thrown(() => deserialize(bytes('9100'), t.array(nothing))).code).toBe('CONTRACT');
});

test('a formatter around it must say that it is unchecked too', () => {
  const around: Formatter<Mod> = {
    serialize: (writer, mod, context) => context.serialize(writer, mod, Mod),
    deserialize: (reader, context) => context.deserialize(reader, Mod),
  };
  expect(thrown(() => serialize(new Mod(), t.custom('around', around))).message).toContain('unchecked: true');
  expect(standard.clone(new Mod(), t.custom('around', { ...around, unchecked: true }))).toStrictEqual(new Mod());
});

describe.each([
  ['a member', Score, new Score()],
  ['a surrogate', t.custom('mod', surrogateFormatter(Mod, { to: (mod: Mod) => mod, from: (mod) => mod })), new Mod()],
  ['a case of a union', t.union({ 0: Settings }), new Map()],
] as [string, any, any][])('in %s', (_, type, value) => {
  const data = serialize(value, type);
  test.each<[string, () => unknown]>([
    ['sortKeys', () => standard.with({ sortKeys: true }).serialize(value, type)],
    ['serializeMany', () => standard.serializeMany([value], type)],
    ['serializeStream', () => standard.serializeStream([value], type)],
    ['serializeItems', () => standard.serializeItems([value], type)],
    ['deserializeFirst', () => standard.deserializeFirst(data, type)],
    ['deserializeMany', () => standard.deserializeMany(data, type)],
    ['deserializeStream', () => standard.deserializeStream([data], type)],
    ['deserializeItems', () => standard.deserializeItems([data], type)],
    ['createDecoder', () => standard.createDecoder(type)],
    ['toJson', () => toJson(data, type)],
    ['fromJson', () => fromJson('{}', type)],
    ['a JSON body', () => deserializeEither(new TextEncoder().encode('{}'), type)],
    ['an archive', () => encodeArchive(type, [value]).next()],
  ])('%s refuses it', async (_, use) => {
    await expect(Promise.resolve().then(use)).rejects.toMatchObject(refusal);
  });
});

test('an archive of untyped records refuses it too', async () => {
  const write = async () => {
    for await (const chunk of encodeArchive(t.any, [new Mod()])) void chunk;
  };
  await expect(write()).rejects.toMatchObject(refusal);
});

test('a class whose reading would skip it, or look past it, is refused', () => {
  @MessagePackObject({ version: 2, versionKey: 1 })
  class Versioned {
    @Key(0, Mod) mod = new Mod();
    @Key(2, t.int32, { since: 2 }) added = 0;
  }
  @MessagePackObject()
  class WriteOnly {
    @Key(0, Mod) @Exclude({ toClassOnly: true }) mod = new Mod();
  }
  class Hinted {
    @Type(() => Mod) mods = [new Mod()];
  }
  const serializer = standard.with({ resolver: ContractlessStandardResolver });
  for (const type of [Versioned, WriteOnly, Hinted, t.variant('kind', { mod: t.object({ mod: Mod }) })]) {
    expect(thrown(() => serializer.deserialize(bytes('80'), type)).message).toContain('unchecked formatter');
  }
});
