import { Exclude } from 'class-transformer';
import { IgnoreMember, Key, MessagePackObject, SerializationConstructor, t } from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

onBothPaths((serializer) => {
  describe.each([
    ['int keys and no value', 0, '90'],
    ['int keys and nil', 0, '91 c0'],
    ['string keys and no value', 'a', '80'],
    ['string keys and nil', 'a', '81 a1 61 c0'],
  ])('with %s', (given, key, data) => {
    function read(type: unknown, initial?: number) {
      class Holder {
        member = initial;
      }
      (type ? Key(key, type as never) : Key(key))(Holder.prototype as never, 'member');
      MessagePackObject()(Holder);
      return serializer.deserialize(bytes(data), Holder).member;
    }

    test('the initializer of a member that is not nullable stays', () => {
      expect([t.int32, t.optional(t.int32), undefined].map((type) => read(type, 50))).toEqual([50, 50, 50]);
    });

    test('a nullable member takes nil as null, and keeps its initializer otherwise', () => {
      expect(read(t.nullable(t.int32), 50)).toBe(given.endsWith('nil') ? null : 50);
    });

    test('with no initializer, an optional member is undefined and a nullable one null', () => {
      expect([read(t.optional(t.int32)), read(undefined), read(t.nullable(t.int32))]).toStrictEqual([
        undefined,
        undefined,
        null,
      ]);
    });

    test('with no initializer, any other member is an error that names it', () => {
      expect(thrown(() => read(t.int32))).toMatchObject({ code: 'TYPE_MISMATCH', path: 'Holder.member' });
    });
  });

  test('members that the class does not know are skipped, whatever they hold', () => {
    @MessagePackObject()
    class Sparse {
      @Key(1) b = 0;
    }
    @MessagePackObject()
    class Named {
      @Key('b') b = 0;
    }
    expect(hex(serializer.serialize(serializer.deserialize(bytes('93 91 80 02 d4 07 00'), Sparse)))).toBe('92 c0 02');
    expect(serializer.deserialize(bytes('82 a1 61 91 80 a1 62 02'), Named)).toEqual({ b: 2 });
  });

  test('a renamed key reads through its aliases, and is written anew', () => {
    @MessagePackObject({ keepUnknown: true })
    class Renamed {
      @Key('c', { aliases: ['a', 'b'] }) value = 0;
    }
    expect(hex(serializer.serialize(serializer.deserialize(bytes('81 a1 62 07'), Renamed)))).toBe('81 a1 63 07');
    expect(thrown(() => serializer.deserialize(bytes('82 a1 61 01 a1 63 02'), Renamed)).message).toBe(
      'Renamed.value: is given twice (byte 6)',
    );
  });

  describe('keepUnknown', () => {
    @MessagePackObject({ keepUnknown: true })
    class Listed {
      @Key(0) a = 0;
      @Key(2) c = 0;
    }
    @MessagePackObject({ keepUnknown: true })
    class Named {
      @Key('a') a = 0;
    }
    @MessagePackObject({ keepUnknown: true })
    @SerializationConstructor
    class Built {
      @Key(0) readonly a: number;
      constructor(a: number) {
        this.a = a;
        Object.freeze(this);
      }
    }

    test.each([
      ['a gap and the items past the end', Listed, '96 01 d0 02 03 c0 91 ca 3f 80 00 00 c0'],
      ['the entries of a map', Named, '83 a1 61 01 a1 7a d4 07 00 d9 01 79 80'],
      ['items beside those that a constructor took', Built, '92 01 02'],
    ])('writes back %s byte for byte', (_, type, data) => {
      const list = serializer.deserialize(bytes(`92 ${data} ${data}`), t.array(type));
      expect(hex(serializer.serialize(serializer.clone(list, t.array(type))))).toBe(`92 ${data} ${data}`);
    });

    test('keeps them through an edit, out of sight, and apart from the input and from other instances', () => {
      const input = bytes('82 a1 7a 09 a1 61 01');
      const named = serializer.deserialize(input, Named);
      input.fill(0);
      named.a = 2;
      expect(Reflect.ownKeys(named)).toEqual(['a']);
      expect(hex(serializer.serialize([named, new Named()]))).toBe('92 82 a1 61 02 a1 7a 09 81 a1 61 00');
    });

    test('keeps their places when defaults are omitted', () => {
      const listed = serializer.deserialize(bytes('94 00 07 00 08'), Listed);
      expect(hex(serializer.with({ omitDefaults: true }).serialize(listed))).toBe('94 c0 07 c0 08');
    });

    test('does not keep the data of a retired key, or of an ignored or excluded member', () => {
      @MessagePackObject({ keepUnknown: true, retiredKeys: [1, 4] })
      class Trimmed {
        @Key(0) id = 0;
        @Key(2) @IgnoreMember() token = 0;
        @Key(3) @Exclude() password = 0;
      }
      const trimmed = serializer.deserialize(bytes('96 01 02 03 04 05 06'), Trimmed);
      expect(hex(serializer.serialize(trimmed))).toBe('96 01 c0 c0 c0 c0 06');
    });
  });
});
