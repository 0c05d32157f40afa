import {
  ContractlessStandardResolver,
  deserializeEither,
  Extension,
  fromJson,
  Key,
  MessagePackObject,
  serialize,
  t,
  type TypeRef,
} from 'classpack';
import { NerdbankResolver } from 'classpack/dotnet';
import { onBothPaths } from '../support/both-paths';
import { scratchFolder } from '../support/programs';
import { thrown } from '../support/thrown';
import { collidingBigints, collidingFloats, collidingInts, collidingTexts, collidingWideBigints } from './crafted-keys';
import { join, mapOf } from './payloads';
import { bucketsFilledBy } from './real-buckets';

const COLLISIONS = { code: 'LIMIT', message: expect.stringContaining('too many keys have the same hash') };
const range = <T>(count: number, make: (at: number) => T) => Array.from({ length: count }, (_, at) => make(at));

const ints = collidingInts(2500);
const texts = collidingTexts(200);

const CRAFTED: [string, TypeRef, unknown[]][] = [
  ['ints', t.int32, ints],
  ['floats', t.float64, collidingFloats(2500)],
  ['64-bit ints', t.uint64, collidingBigints(2500)],
  ['negative bigints', t.bigint, collidingBigints(2500).map((key) => -key)],
  ['wide bigints', t.bigint, collidingWideBigints(2500)],
  ['long strings', t.string, texts],
];

const ORDINARY: [string, TypeRef, unknown[]][] = [
  ['counted ints', t.int32, range(20_000, (at) => at)],
  ['multiples of 65,536', t.int32, range(20_000, (at) => at << 16)],
  ['times in milliseconds', t.number, range(20_000, (at) => 1.7e12 + at * 60_000)],
  ['fractions', t.float64, range(20_000, (at) => at / 1024)],
  ['ids in the high bits', t.int64, range(20_000, (at) => BigInt(at) << 40n)],
  ['long strings of one length', t.string, range(300, (at) => `${at}`.padEnd(17_000, '-'))],
  ['long strings that start alike', t.string, range(300, (at) => '-'.repeat(17_000 + at))],
];

// The crafted keys come from the same constants as the library's copy of the hash. Only V8 can say that they are right.
describe('in a real Set', () => {
  const folder = scratchFolder();
  const filledBy = (cases: typeof CRAFTED) => {
    // V8 prints every key, a character at a time, so only the first keys are sent.
    const lists = cases.map(([, type, keys]) => keys.slice(0, type === t.string ? 16 : 512));
    const counts = bucketsFilledBy(lists, folder);
    return cases.map(([name], index) => ({ name, keys: lists[index]!.length, buckets: counts[index]! }));
  };

  test('the crafted keys of each kind all fall in one bucket', () => {
    expect(filledBy(CRAFTED).filter(({ buckets }) => buckets !== 1)).toEqual([]);
  });

  test('ordinary keys spread over many buckets, and so do the longest strings that are hashed by content', () => {
    const spread = ORDINARY.filter(([name]) => name !== 'long strings of one length');
    const longest = range(16, (at) => `${at}`.padStart(16_383, 'a'));
    const filled = filledBy([...spread, ['strings of 16,383 characters', t.string, longest]]);
    expect(filled.filter(({ keys, buckets }) => buckets <= keys / 8)).toEqual([]);
  });
});

onBothPaths((serializer) => {
  test.each(CRAFTED)('a Set of colliding %s is refused, and an array of them is not', (_, type, keys) => {
    const data = serializer.serialize(keys, t.array(type));
    expect(thrown(() => serializer.deserialize(data, t.set(type)))).toMatchObject(COLLISIONS);
    expect(serializer.deserialize(data, t.array(type))).toHaveLength(keys.length);
  });

  test.each(ORDINARY)('a Set of %s is read, even where maxBytes leaves nothing to spare', (name, type, keys) => {
    const data = serializer.serialize(keys, t.array(type));
    const maxBytes = name.includes('one length') ? undefined : data.length;
    expect(serializer.with({ maxBytes }).deserialize(data, t.set(type)).size).toBe(keys.length);
  });

  test.each<[string, TypeRef | undefined, unknown[]]>([
    ['a Map', t.map(t.int32, t.int32), ints],
    ['an untyped map', undefined, ints],
    ['a typeless map', t.typeless, ints],
    ['a map that starts with strings', undefined, ['a', 'b', ...ints.flatMap((key) => [key, `${key}`])]],
    ['a record', t.record(t.int32), texts],
    ['a plain object', undefined, texts],
  ])('colliding keys in %s are refused', (_, type, keys) => {
    expect(thrown(() => serializer.deserialize(mapOf(keys), type))).toMatchObject(COLLISIONS);
  });

  test('keys that collide only while the table is small are refused', () => {
    const data = serialize([...collidingInts(4096, 11), ...range(60_000, (at) => at + 0.5)]);
    expect(thrown(() => serializer.deserialize(data, t.set(t.number)))).toMatchObject(COLLISIONS);
  });

  test('the allowance is for the whole message, starts anew with the next, and grows with maxBytes', () => {
    const type = t.array(t.set(t.int32));
    const [one, five] = [1, 5].map((count) => serialize(Array(count).fill(ints.slice(0, 1200))));
    expect(thrown(() => serializer.deserialize(five!, type))).toMatchObject({
      ...COLLISIONS,
      offset: expect.any(Number),
    });
    for (let call = 0; call < 5; call++) expect(serializer.deserialize(one!, type)[0]!.size).toBe(1200);
    expect(serializer.with({ maxBytes: Infinity }).deserialize(five!, type)).toHaveLength(5);
  });

  test('long names collide across objects and as symbols, unless they are the same name', () => {
    const objectsWith = (names: string[]) => join('dc 00c8', ...names.map((name) => mapOf([name])));
    expect(thrown(() => serializer.deserialize(objectsWith(texts)))).toMatchObject(COLLISIONS);
    expect(thrown(() => serializer.deserialize(serialize(texts), t.array(t.symbol)))).toMatchObject(COLLISIONS);
    expect(serializer.deserialize(objectsWith(texts.map(() => texts[0]!)))).toHaveLength(200);
  });

  test('long strings that collide are still interned, shared and read', () => {
    const sharing = serializer.with({ preserveReferences: true, internStrings: true });
    expect(sharing.serialize([texts[0], texts[0]]).length).toBeLessThan(17_000);
    const twice = [...texts, ...texts];
    expect(sharing.clone(twice)).toEqual(twice);
  });

  test('colliding keys are refused in a contractless class, a typeless set and a Nerdbank object', () => {
    @MessagePackObject()
    class Indexed {
      @Key(0, t.optional(t.int32)) id?: number;
    }
    const contractless = serializer.with({ resolver: ContractlessStandardResolver });
    const name = serialize('System.Collections.Generic.HashSet`1[[System.Int32]]');
    const positive = collidingInts(6000).filter((key) => key > 0);
    for (const read of [
      () => contractless.deserialize(mapOf(texts), class Loose {}),
      () => serializer.deserialize(serialize(new Extension(100, join(name, serialize(ints)))), t.typeless),
      () => serializer.with({ resolver: NerdbankResolver }).deserialize(mapOf(positive), Indexed),
    ]) {
      expect(thrown(read)).toMatchObject(COLLISIONS);
    }
  });

  test('integer keys far apart are read as they are, without room for those between', () => {
    const data = mapOf(['1000', '2400', '40', '41', '1073741823', '3000']);
    for (const type of [undefined, t.record(t.int32)]) {
      expect(serializer.deserialize(data, type)).toEqual({ 40: 0, 41: 0, 1000: 0, 2400: 0, 3000: 0, 1073741823: 0 });
    }
  });

  test('a URL may be long, but its host may not', () => {
    const host = range(5000, (at) => String.fromCodePoint(0x4e00 + at)).join('');
    for (const url of [`https://${host}/`, ` H\tTTP:\\\\u@${host}`, `file://${encodeURI(host)}`]) {
      expect(thrown(() => serializer.deserialize(serialize(url), t.url)).code).toBe('LIMIT');
    }
    expect(thrown(() => serializer.serialize(new URL(`http://${'a'.repeat(5000)}`), t.url)).code).toBe('LIMIT');
    for (const url of [`https://${host}@example.com/${host}`, `data:,${host}`]) {
      expect(serializer.deserialize(serialize(url), t.url).href).toBe(new URL(url).href);
    }
  });
});

test('colliding keys in JSON are refused', () => {
  const object = (keys: unknown[]) => `{${keys.map((key) => `"${key}":0`).join()}}`;
  expect(thrown(() => deserializeEither(object(texts), t.record(t.int32)))).toMatchObject(COLLISIONS);
  expect(thrown(() => fromJson(object(ints), t.map(t.int32, t.int32)))).toMatchObject(COLLISIONS);
});
