import {
  BeforeSerialize,
  Key,
  MessagePackObject,
  Migrate,
  SerializationConstructor,
  t,
  Union,
  UnknownUnionCase,
} from 'classpack';
import { NerdbankResolver } from 'classpack/dotnet';
import { make } from '../../interop/cases/models';
import { onBothPaths } from '../../support/both-paths';
import { bytes, hex } from '../../support/hex';
import { thrown } from '../../support/thrown';

@MessagePackObject()
class Sparse {
  @Key(0, t.int32) id!: number;
  @Key(5, t.int32) limit = 50;
  @Key(6, t.nullable(t.string)) note: string | null = 'none';
}

@MessagePackObject({ keepUnknown: true })
class Keeping {
  @Key(3, t.int32) id = 0;
}

@MessagePackObject({ version: 2, versionKey: 0 })
@Migrate(1, (old: Versioned) => make(Versioned, { size: old.size * 10 }))
class Versioned {
  @Key(9, t.int32) size = 0;
}

@Union(0, () => Minified)
abstract class Base {}

@MessagePackObject({ typeName: 'Zoo.Outer+Cow, Zoo' })
class Minified extends Base {}

onBothPaths((standard) => {
  const serializer = standard.with({ resolver: NerdbankResolver });
  const omitting = serializer.with({ omitDefaults: true });

  describe('a map of int keys', () => {
    test('follows the rules of an array for absent members and nil', () => {
      expect(serializer.deserialize(bytes('83 06 c0 05 c0 00 07'), Sparse)).toStrictEqual(
        make(Sparse, { id: 7, note: null }),
      );
      expect(thrown(() => serializer.deserialize(bytes('81 05 01'), Sparse))).toMatchObject({
        code: 'TYPE_MISMATCH',
        path: 'Sparse.id',
      });
    });

    test('is refused by the standard chain', () => {
      expect(thrown(() => standard.deserialize(bytes('81 00 07'), Sparse)).code).toBe('TYPE_MISMATCH');
    });

    test.each([
      ['a value of another type', '81 05 a1 78', 'Sparse.limit', 2],
      ['a string key', '81 a1 78 01', 'Sparse', 1],
      ['a negative key', '81 ff 01', 'Sparse', 1],
    ])('names the place of %s', (_, data, path, offset) => {
      expect(thrown(() => serializer.deserialize(bytes(data), Sparse))).toMatchObject({ path, offset });
    });

    test('skips a huge key, unless unknown members are refused', () => {
      const data = bytes('82 ce ffffffff 01 00 07');
      expect(serializer.deserialize(data, Sparse).id).toBe(7);
      expect(thrown(() => serializer.with({ unknownMembers: 'throw' }).deserialize(data, Sparse)).code).toBe(
        'TYPE_MISMATCH',
      );
    });

    test('feeds a serialization constructor', () => {
      @MessagePackObject()
      @SerializationConstructor
      class Built {
        @Key(7, t.string) readonly code: string;
        constructor(code: string) {
          this.code = code.trim();
        }
      }
      expect(serializer.deserialize(bytes('81 07 a2 61 20'), Built).code).toBe('a');
    });

    test('keeps an unknown member in a gap, and refuses one that it could not write back', () => {
      expect(hex(omitting.serialize(omitting.deserialize(bytes('81 01 c3'), Keeping)))).toBe('94 c0 c3 c0 00');
      expect(thrown(() => serializer.deserialize(bytes('81 09 c3'), Keeping)).message).toContain(
        'write default values',
      );
    });

    test('is read at the current version only, and is never written for a class with versions', () => {
      expect(serializer.deserialize(bytes('82 09 03 00 02'), Versioned).size).toBe(3);
      for (const data of ['81 09 03', '82 00 c0 09 03', '82 00 03 09 03']) {
        expect(thrown(() => serializer.deserialize(bytes(data), Versioned)).code).toBe('VERSION');
      }
      expect(hex(omitting.serialize(new Versioned()))).toBe(`9a 02 ${'c0 '.repeat(8)}00`);
      expect(serializer.deserialize(bytes(`9a ${'c0'.repeat(9)} 03`), Versioned).size).toBe(30);
    });

    test('counts toward depth', () => {
      @MessagePackObject()
      class Chain {
        @Key(4, t.optional(() => Chain)) next?: Chain;
      }
      expect(thrown(() => serializer.deserialize(bytes(`${'81 04'.repeat(5000)} c0`), Chain)).code).toBe('LIMIT');
      const loop = new Chain();
      loop.next = loop;
      expect(thrown(() => omitting.serialize(loop)).message).toContain('preserveReferences');
    });
  });

  describe('leaving defaults out', () => {
    test('writes a null that replaces an initializer, and names a member of the wrong type', () => {
      expect(hex(omitting.serialize(make(Sparse, { id: 1, note: null })))).toBe('82 00 01 06 c0');
      expect(thrown(() => omitting.serialize(make(Sparse, { id: 1.5 }))).path).toBe('Sparse.id');
    });

    test('looks at the members after the hooks have run, once', () => {
      @MessagePackObject()
      class Counting {
        @Key(0, t.int32) calls = 0;
        @BeforeSerialize() count() {
          this.calls++;
        }
      }
      expect(hex(omitting.serialize(new Counting()))).toBe('91 01');
    });
  });

  describe('unions', () => {
    const create = (options) => standard.with({ resolver: NerdbankResolver.create(options) });

    test('take their short name from typeName, which a minifier leaves alone', () => {
      expect(hex(create({ unionNames: true }).serialize(new Minified(), Base))).toBe('92 a3 43 6f 77 90');
    });

    test('as maps work for t.union, keep unknown cases on request, and have one entry', () => {
      const maps = create({ discriminatorObjects: true, unionNames: true });
      const type = t.union({ 1: t.string });
      expect(hex(maps.serialize('a', type))).toBe('81 01 a1 61');
      const unknown = maps.with({ unknownUnionTags: 'keep' }).deserialize(bytes('81 09 90'), Base);
      expect(unknown).toBeInstanceOf(UnknownUnionCase);
      expect(hex(maps.serialize(unknown, Base))).toBe('81 09 90');
      expect(thrown(() => maps.deserialize(bytes('82 01 a0 02 a0'), type)).code).toBe('TYPE_MISMATCH');
    });
  });
});

test('a misspelt option is refused', () => {
  expect(thrown(() => NerdbankResolver.create({ flat: true } as never)).code).toBe('CONTRACT');
});
