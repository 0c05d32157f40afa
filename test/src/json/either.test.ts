import { Exclude, Type } from 'class-transformer';
import { Min } from 'class-validator';
import {
  AfterDeserialize,
  CompositeResolver,
  ContractlessStandardResolver,
  deserializeEither,
  fromJson,
  IgnoreMember,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  Migrate,
  StandardResolver,
  t,
  Timestamp,
  toJson,
  TypelessContractlessStandardResolver,
} from 'classpack';
import { dotnet, NerdbankResolver } from 'classpack/dotnet';
import { onBothPaths } from '../../support/both-paths';
import { bytes } from '../../support/hex';
import { thrown } from '../../support/thrown';

@MessagePackObject()
class Line {
  @Key(0, t.int32) @Min(1) quantity!: number;
}

@MessagePackObject()
class Order {
  @Key(0, t.int64) orderId = 0n;
  @Key(1, t.nullable(t.string)) note: string | null = 'none';
  @Key(2, t.array(Line)) lines: Line[] = [];
  @Key(3, t.date) placedAt = new Date(0);
  @IgnoreMember() isAdmin = false;
}

const order = () =>
  Object.assign(new Order(), {
    orderId: 2n ** 53n + 1n,
    lines: [Object.assign(new Line(), { quantity: 2 })],
    placedAt: new Date('2026-03-01T09:30:00Z'),
  });

onBothPaths((serializer) => {
  const read = (input, type, options = {}): any =>
    deserializeEither(input, type, { serializer: serializer.with(options) });

  test('each form of a value gives the same instance', () => {
    const data = serializer.serialize(order());
    const json = toJson(data, Order);
    const legacy = JSON.stringify(order(), (_, value) => (typeof value === 'bigint' ? String(value) : value));
    const forms = [data, json, legacy, toJson(data), Buffer.from(`\ufeff${json}`), Buffer.from(json, 'utf16le')];
    for (const form of forms) expect(read(form, Order)).toStrictEqual(order());
  });

  test('rules are checked in both formats', () => {
    for (const input of ['{"lines":[{"quantity":0}]}', bytes('93 00 c0 91 91 00')]) {
      expect(thrown(() => read(input, Order))).toMatchObject({
        code: 'VALIDATION_FAILED',
        path: 'Order.lines[0].quantity',
      });
    }
  });

  test('a wrong value has its path and line', () => {
    expect(thrown(() => read('{\n  "lines": [{"quantity": "2"}]\n}', Order)).message).toBe(
      'Order.lines[0].quantity: expected int32, found str "2" (line 2, column 26)',
    );
  });

  test('an absent member keeps its initializer, null is null, and a required one is an error', () => {
    expect(read('{"lines":[]}', Order).note).toBe('none');
    expect(read('{"note":null}', Order).note).toBeNull();
    expect(thrown(() => read('{}', Line)).path).toBe('Line.quantity');
  });

  test('JSON cannot set an ignored member or a prototype', () => {
    expect(read('{"isAdmin":true,"__proto__":{"isAdmin":true},"constructor":1}', Order)).toStrictEqual(new Order());
  });

  test('unknown members are refused by option, but not ignored ones', () => {
    expect(thrown(() => read('{"other":1}', Order, { unknownMembers: 'throw' })).message).toContain('"other"');
    expect(read('{"isAdmin":true}', Order, { unknownMembers: 'throw' }).isAdmin).toBe(false);
  });

  test('a member is read by its key and by its own name, but not by both', () => {
    const options = { namingPolicy: 'snake_case' };
    for (const json of ['{"order_id":5}', '{"orderId":5}']) expect(read(json, Order, options).orderId).toBe(5n);
    expect(thrown(() => read('{"order_id":5,"orderId":6}', Order, options)).message).toContain('given twice');
  });

  test('a key wins over the name of another member', () => {
    @MessagePackObject()
    class Swapped {
      @Key('b') a = 0;
      @Key('a') b = 0;
    }
    expect({ ...read('{"a":1,"b":2}', Swapped) }).toEqual({ a: 2, b: 1 });
  });

  test('members that are only read, hooks and freezing work as for bytes', () => {
    @MessagePackObject()
    class Login {
      @Key(0, t.string) @Exclude({ toPlainOnly: true }) password = '';
      @IgnoreMember() length = 0;
      @AfterDeserialize() measure() {
        this.length = this.password.length;
      }
    }
    const login = read('{"password":"abc"}', Login, { freeze: true });
    expect([login.length, Object.isFrozen(login)]).toEqual([3, true]);
  });

  test('old JSON is migrated, and newer JSON refused', () => {
    @MessagePackObject()
    class Old {
      @Key(0, t.string) name = '';
    }
    @MessagePackObject({ version: 2, versionKey: 1 })
    @Migrate(1, Old, (old) => ({ names: old.name.split(' ') }))
    class Person {
      @Key(0, t.array(t.string)) names: string[] = [];
    }
    for (const json of ['{"name":"a b"}', '{"name":"a b","$v":1}', '{"names":["a","b"],"$v":2}', '["a b"]']) {
      expect(read(json, Person).names).toEqual(['a', 'b']);
    }
    expect(thrown(() => read('{"$v":3}', Person)).code).toBe('VERSION');
  });

  test.each([
    [t.int32, '1e3', 1000],
    [t.int32, '-0', 0],
    [t.int64, '2.0', 2n],
    [t.uint64, '"18446744073709551615"', 2n ** 64n - 1n],
    [t.bigint, '"-1000000000000000000000000000001"', -(10n ** 30n) - 1n],
    [t.number, JSON.stringify(2 ** 63), 2 ** 63],
    [t.float64, '"-Infinity"', -Infinity],
    [t.date, '"2026-03-01T11:30+02:00"', new Date('2026-03-01T09:30:00Z')],
    [t.date, '"2026-03-01"', new Date('2026-03-01T00:00:00Z')],
    [t.timestamp, '"1969-12-31T23:59:59.0000001Z"', new Timestamp(-1, 100)],
    [t.timestamp, '{"nanoseconds":1,"seconds":4611686018427387904}', new Timestamp(2n ** 62n, 1)],
    [t.typedArray(Int16Array), '"AQD//w=="', Int16Array.of(1, -1)],
    [
      t.map(t.enum({ A: 0, B: 1 }), t.int8),
      '{"A":1,"1":2}',
      new Map([
        [0, 1],
        [1, 2],
      ]),
    ],
    [t.map(t.tuple(t.int8, t.string), t.int8), '{"[1,\\"a\\"]":2}', new Map([[[1, 'a'], 2]])],
    [t.any, '"2026-03-01"', '2026-03-01'],
  ] as [any, string, unknown][])('%j reads %s', (type, json, value) => {
    expect(read(json, type)).toEqual(value);
  });

  test.each([
    [t.int32, '1.5'],
    [t.int32, '"1"'],
    [t.boolean, '"true"'],
    [t.string, '1'],
    [t.int64, '9.007199254740993e15'],
    [t.int64, '9223372036854775808'],
    [t.uint64, '"-1"'],
    [t.int64, '"0x10"'],
    [t.number, '9007199254740993'],
    [t.float64, '"1.5"'],
    [t.date, '"2026-03-01T09:30:00"'],
    [t.date, '"2026-02-30T00:00:00Z"'],
    [t.date, '"01/02/2026"'],
    [t.date, '1772357400000'],
    [t.bytes, '"hello world!"'],
    [t.map(t.int8, t.int8), '{"one":1}'],
    [t.map(t.int8, t.int8), '{"300":1}'],
  ] as [any, string][])('%j refuses %s', (type, json) => {
    expect(thrown(() => read(json, type)).code).toBe('TYPE_MISMATCH');
  });

  test("class-transformer's classes are read from their JSON", () => {
    class Visit {
      @Type(() => Date) at!: Date;
      @Type(() => Line) lines: Line[] = [];
    }
    const json = '{"at":"1970-01-01T00:00:01Z","lines":[{"quantity":2}]}';
    expect(read(json, Visit, { resolver: ContractlessStandardResolver })).toStrictEqual(
      Object.assign(new Visit(), { at: new Date(1000), lines: order().lines }),
    );
  });

  test('typeless values build registered classes only', () => {
    const options = { resolver: TypelessContractlessStandardResolver, knownTypes: [Order] };
    const value = [order(), new Date(5), new Set([1]), { $type: 'not alone' }];
    const json = toJson(serializer.with(options).serialize(value));
    expect(read(json, undefined, options)).toStrictEqual(value);
    expect(thrown(() => read('{"$type":"Line","value":[1]}', t.typeless)).message).toContain('registered type name');
  });

  test("extensions and a user's formatters read the JSON of what they wrote", () => {
    class Tag {
      constructor(readonly byte: number) {}
    }
    const extensions: any = [
      { code: 5, class: Tag, encode: (tag) => Uint8Array.of(tag.byte), decode: ([byte]) => new Tag(byte) },
    ];
    const stamp = t.custom<Date>('stamp', {
      serialize: (writer, value) => writer.writeDate(value),
      deserialize: (reader) => reader.readDate(),
    });
    const type = t.tuple(Tag, stamp, dotnet.nativeGuid);
    const value: any = [new Tag(7), new Date(5), '00112233-4455-6677-8899-aabbccddeeff'];
    expect(read(toJson(serializer.with({ extensions }).serialize(value, type)), type, { extensions })).toEqual(value);
  });

  test.each([StandardResolver, NerdbankResolver])(
    "the digits of .NET's BigInteger are never taken for base64",
    (resolver) => {
      const options = { serializer: serializer.with({ resolver }) };
      for (const type of [dotnet.bigInteger, t.bigint, t.typeless]) {
        for (const value of [-496169n, 10n ** 31n]) {
          const json = toJson(options.serializer.serialize(value, type), type, options);
          expect(BigInt(read(json, type, { resolver }))).toBe(value);
        }
      }
      for (const type of [dotnet.bigInteger, t.bigint]) expect(read('"1234"', type, { resolver })).toBe(1234n);
    },
  );

  test('a formatter that stores bigints as text reads its own text', () => {
    const inHex = {
      serialize: (writer, value) => writer.writeString(value.toString(16)),
      deserialize: (reader) => BigInt(`0x${reader.readString()}`),
    };
    const resolver = CompositeResolver.create({ formatters: [[t.bigint, inHex]], resolvers: [StandardResolver] });
    expect(read('"10"', t.bigint, { resolver })).toBe(16n);
  });

  test('a reference in JSON is refused, not read as an empty object', () => {
    const options = { preserveReferences: true };
    const shared = order();
    const sharing = { serializer: serializer.with(options) };
    const json = toJson(sharing.serializer.serialize([shared, shared], t.array(Order)), t.array(Order), sharing);
    expect(thrown(() => read(json, t.array(Order), options))).toMatchObject({ code: 'FORMAT', path: '$[1]' });
  });
});

describe('telling the formats apart', () => {
  test.each([
    ['7b', 123],
    ['ff', -1],
    ['a1 31', '1'],
    ['cc 80', 128],
    ['31 32', 12],
    ['20 37', 7],
    ['fe ff 00 37', 7],
  ])('%s is %j', (data, value) => {
    expect(deserializeEither(bytes(data))).toBe(value);
  });

  test('compressed MessagePack is read', () => {
    const value = 'x'.repeat(200);
    expect(deserializeEither(new MessagePackSerializer({ compression: 'lz4Block' }).serialize(value))).toBe(value);
  });

  test('one digit is both, and needs the format', () => {
    expect(thrown(() => deserializeEither(bytes('37'))).message).toContain('7 in JSON, and 55 in MessagePack');
    expect(deserializeEither(bytes('37'), t.int8, { format: 'json' })).toBe(7);
    expect(deserializeEither(bytes('37'), t.int8, { format: 'msgpack' })).toBe(55);
    expect(deserializeEither('7')).toBe(7);
  });

  test.each([[Buffer.from('<html>')], [bytes('')], [bytes('c1 00')], [bytes('92 01')], [5], [null]])(
    'input that is neither is an error',
    (input: any) => {
      expect(thrown(() => deserializeEither(input)).code).toMatch(/FORMAT|TRUNCATED|TYPE_MISMATCH/);
    },
  );

  test('the format that is given is the only one read', () => {
    expect(thrown(() => deserializeEither(fromJson('[1]'), t.any, { format: 'json' })).code).toBe('FORMAT');
    expect(thrown(() => deserializeEither('[1]', t.any, { format: 'yaml' as never })).code).toBe('CONTRACT');
  });
});
