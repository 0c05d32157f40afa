import { Expose, Transform } from 'class-transformer';
import { IsOptional } from 'class-validator';
import {
  ContractlessStandardResolver,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  MessagePackSerializer,
  type NamingPolicy,
  SerializationConstructor,
  surrogateFormatter,
  t,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

class Undecorated {
  userId = 1;
  HTTPPort2 = 2;
  _rowId = 3;
  @Expose({ name: 'Own_Name' }) renamed = 4;
}

@MessagePackObject({ keyAsPropertyName: true })
class ByName extends Undecorated {}

onBothPaths((standard) => {
  const serializer = standard.with({ resolver: ContractlessStandardResolver });

  describe.each([ByName, Undecorated])('for %p', (type) => {
    test.each<[NamingPolicy, string[]]>([
      ['camelCase', ['userId', 'httpPort2', '_rowId']],
      ['PascalCase', ['UserId', 'HTTPPort2', '_RowId']],
      ['snake_case', ['user_id', 'http_port2', '_row_id']],
      ['kebab-case', ['user-id', 'http-port2', '_row-id']],
      [(name) => name.toUpperCase(), ['USERID', 'HTTPPORT2', '_ROWID']],
    ])('the naming policy %p applies both ways, except to a name that is spelled out', (namingPolicy, keys) => {
      const naming = serializer.with({ namingPolicy, unknownMembers: 'throw' });
      const value = Object.assign(new type(), { userId: 5, HTTPPort2: 6, _rowId: 7, renamed: 8 });
      expect(Object.keys(serializer.deserialize(naming.serialize(value)) as object)).toEqual([...keys, 'Own_Name']);
      expect(naming.clone(value)).toStrictEqual(value);
    });

    test('a policy that gives two members one key is refused', () => {
      const clashing = serializer.with({ namingPolicy: () => 'same' });
      expect(thrown(() => clashing.serialize(new type())).code).toBe('CONTRACT');
    });

    test("unknownMembers: 'throw' reports a key that matches no member", () => {
      const strict = serializer.with({ unknownMembers: 'throw' });
      expect(thrown(() => strict.deserialize(serializer.serialize({ UserId: 4 }), type)).message).toBe(
        `${type.name}: expected a key of ${type.name}, found str "UserId". The member is unknown (byte 1)`,
      );
    });

    test('a member given twice is refused', () => {
      const entry = hex(serializer.serialize('userId'));
      expect(thrown(() => serializer.deserialize(bytes(`82 ${entry} 01 ${entry} 01`), type))).toMatchObject({
        code: 'FORMAT',
        path: `${type.name}.userId`,
      });
    });

    test('omitDefaults leaves out the members that equal their initializer', () => {
      const value = Object.assign(new type(), { userId: 0 });
      const data = serializer.with({ omitDefaults: true }).serialize(value);
      expect(serializer.deserialize(data)).toEqual({ userId: 0 });
      expect(serializer.deserialize(data, type)).toStrictEqual(value);
    });
  });

  test('a naming policy leaves @Key names and the keys of data alone', () => {
    @MessagePackObject({ keyAsPropertyName: true })
    class Report {
      @Key('ownKey') keyed = 1;
      byCity = { newYork: 1 };
    }
    const data = serializer.with({ namingPolicy: 'snake_case' }).serialize(new Report());
    expect(serializer.deserialize(data)).toEqual({ ownKey: 1, by_city: { newYork: 1 } });
  });

  describe("unknownMembers: 'throw'", () => {
    const strict = serializer.with({ unknownMembers: 'throw' });

    test('refuses a value in a gap or past the last key, but not nil or a retired key', () => {
      @MessagePackObject({ retiredKeys: [2] })
      class Sparse {
        @Key(1) b = 0;
      }
      expect(strict.deserialize(bytes('94 c0 01 02 c0'), Sparse).b).toBe(1);
      expect(() => strict.deserialize(bytes('92 00 01'), Sparse)).toThrow('no value at key 0 of Sparse');
      expect(() => strict.deserialize(bytes('94 c0 01 02 03'), Sparse)).toThrow('no value at key 3 of Sparse');
    });

    test('knows a property that only a decorator or a setter shows', () => {
      class Dto {
        @IsOptional() declare ruled: number;
        @Transform(({ value }) => value) declare transformed: number;
        set assigned(value: number) {
          this.ruled += value;
        }
      }
      const data = serializer.serialize({ ruled: 1, transformed: 2, assigned: 3 });
      expect(strict.deserialize(data, Dto)).toEqual({ ruled: 4, transformed: 2 });
    });
  });

  describe('omitDefaults', () => {
    const omitting = serializer.with({ omitDefaults: true });

    @MessagePackObject()
    class Settings {
      @Key(0) retries = 3;
      @Key(1, t.nullable(t.int32)) limit: number | null = 5;
      @Key(2, t.array(t.int8)) ports: number[] = [];
      @Key(3) offset = 0;
    }

    test.each([
      [{}, '90'],
      [{ retries: 0 }, '91 00'],
      [{ limit: null }, '92 c0 c0'],
      [{ ports: [1] }, '93 c0 05 91 01'],
      [{ offset: -0 }, '94 c0 05 c0 cb 80 00 00 00 00 00 00 00'],
    ])('an array with %j has nil for defaults, and ends at its last other value', (values, expected) => {
      const settings = Object.assign(new Settings(), values);
      expect(hex(omitting.serialize(settings))).toBe(expected);
      expect(serializer.deserialize(bytes(expected), Settings)).toStrictEqual(settings);
    });

    test('the version, and an initializer that could differ next time, are written', () => {
      let created = 0;
      @MessagePackObject({ keyAsPropertyName: true, version: 1 })
      class Entry {
        id = created++;
        at = Date.now();
        day = new Date().toDateString();
        kind = 'note';
      }
      const stored = serializer.deserialize(omitting.serialize(new Entry())) as object;
      expect(Object.keys(stored)).toEqual(['$v', 'id', 'at', 'day']);
    });

    test('a default is written where nil, a constructor or a transform would give something else', () => {
      const orUnknown = surrogateFormatter(t.nullable(t.string), {
        to: (text: string) => text,
        from: (text) => text ?? 'unknown',
      });
      @MessagePackObject()
      class Surrogated {
        @Key(0) @MessagePackFormatter(orUnknown) text = '';
        @Key(1, t.symbol) mark = Symbol.for('a');
      }
      @MessagePackObject()
      @SerializationConstructor
      class Range {
        @Key(0) from: number;
        @Key(1) to: number;
        constructor(from = 0, to = from) {
          [this.from, this.to] = [from, to];
        }
      }
      class Doubled {
        @Transform(({ value }) => value * 2, { toPlainOnly: true })
        @Transform(({ value }) => value / 2, { toClassOnly: true })
        size = 2;
      }
      const values = [
        Object.assign(new Surrogated(), { mark: Symbol.for('b') }),
        new Range(5, 0),
        Object.assign(new Doubled(), { size: 1 }),
      ];
      expect(values.map((value) => omitting.clone(value))).toStrictEqual(values);
    });

    test('an empty collection that is shared stays shared under preserveReferences', () => {
      const settings = new Settings();
      const type = t.tuple(Settings, t.array(t.int8));
      const [copy, ports] = omitting.with({ preserveReferences: true }).clone([settings, settings.ports], type);
      expect(ports).toBe((copy as Settings).ports);
    });
  });

  test.each([
    [t.string, 'ab', 'aé'],
    [t.bytes, new Uint8Array(2), new Uint8Array(3)],
    [t.nullable(t.set(t.int8)), null, new Set([1, 2, 3])],
    [t.record(t.int8), { a: 1, b: 2 }, { a: 1, b: 2, c: 3 }],
    [t.any, [1, 2], [1, 2, 3]],
  ])('maxLength counts the bytes, items or entries of %j', (type, fitting, longer) => {
    @MessagePackObject()
    class Limited {
      @Key(0, type, { maxLength: 2 }) value: unknown;
    }
    const limited = (value: unknown) => Object.assign(new Limited(), { value });
    expect(serializer.clone(limited(fitting))).toStrictEqual(limited(fitting));
    expect(thrown(() => serializer.serialize(limited(longer))).code).toBe('LIMIT');
    expect(thrown(() => serializer.deserialize(serializer.serialize([longer]), Limited)).code).toBe('LIMIT');
  });
});

test('a naming policy that gives no key is refused, and the name does not take its place', () => {
  @MessagePackObject({ keyAsPropertyName: true })
  class Point {
    x = 1;
  }
  const serializer = new MessagePackSerializer({ namingPolicy: () => undefined as never });
  expect(() => serializer.serialize(new Point())).toThrow(/^Point\.x: expected .*, found undefined/);
});
