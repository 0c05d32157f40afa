import { encode } from '@msgpack/msgpack';
import { Type } from 'class-transformer';
import {
  CompositeResolver,
  EnumAsStringResolver,
  Extension,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  Migrate,
  serialize,
  StandardResolver,
  surrogateFormatter,
  t,
  Timestamp,
  toJson,
  Union,
} from 'classpack';
import { NerdbankResolver } from 'classpack/dotnet';
import fc from 'fast-check';
import { bytes } from '../../support/hex';
import { thrown } from '../../support/thrown';

const using = (options) => ({ serializer: new MessagePackSerializer(options) });

const Status = { Open: 0, Paid: 1 };

@MessagePackObject()
class Line {
  @Key(0, t.string) productName = 'tea';
  @Key(2, t.enum(Status)) status = Status.Paid;
}

describe('with no type', () => {
  test.each([
    ['cf ff ff ff ff ff ff ff ff', '18446744073709551615'],
    ['d3 80 00 00 00 00 00 00 00', '-9223372036854775808'],
    ['cf 00 20 00 00 00 00 00 01', '9007199254740993'],
    ['cb 40 00 00 00 00 00 00 00', '2.0'],
    ['cb 43 e0 00 00 00 00 00 00', '9.223372036854776e+18'],
    ['cb 80 00 00 00 00 00 00 00', '-0'],
    ['ca 3d cc cc cd', '0.10000000149011612'],
    ['92 ca 7f c0 00 00 ca ff 80 00 00', '["NaN","-Infinity"]'],
    ['c4 03 00 ff 01', '"AP8B"'],
    ['a3 22 0a 00', '"\\"\\n\\u0000"'],
    ['d6 ff 00 00 00 01', '"1970-01-01T00:00:01.000Z"'],
    ['d4 05 01', '{"$ext":5,"data":"AQ=="}'],
    ['c7 03 64 a1 41 90', '{"$type":"A","value":[]}'],
    ['83 01 c0 c3 c0 91 a1 61 c0', '{"1":null,"true":null,"[\\"a\\"]":null}'],
  ])('%s is %s', (data, json) => {
    expect(toJson(bytes(data))).toBe(json);
    expect(() => JSON.parse(json)).not.toThrow();
  });

  test("another library's bytes give what JSON.stringify would", () => {
    const property = fc.property(fc.jsonValue(), (value) => {
      const plain = JSON.parse(JSON.stringify(value));
      expect(JSON.parse(toJson(encode(plain)))).toEqual(plain);
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('a key named __proto__ is kept', () => {
    expect(toJson(serialize(JSON.parse('{"__proto__":{"a":1}}')))).toBe('{"__proto__":{"a":1}}');
  });

  test('two keys that would be one in JSON are refused', () => {
    expect(thrown(() => toJson(bytes('81 a1 6d 82 01 c0 a1 31 c0')))).toMatchObject({
      code: 'FORMAT',
      message: '$.m: two keys of a map are both "1" in JSON (byte 6)',
    });
  });

  test.each(['c1', 'c0 01', '01 02 03', 'a5 41'])('an ext 100 that holds %s is shown as any other ext', (data) => {
    expect(JSON.parse(toJson(serialize(new Extension(100, bytes(data)))))).toEqual({
      $ext: 100,
      data: Buffer.from(bytes(data)).toString('base64'),
    });
  });

  test.each(['lz4Block', 'lz4BlockArray'])('%s is unpacked unasked', (compression) => {
    const value = Array(100).fill('again');
    const packed = using({ compression }).serializer.serialize(value);
    expect(packed.length).toBeLessThan(100);
    expect(toJson(packed)).toBe(JSON.stringify(value));
    expect(thrown(() => toJson(packed, undefined, using({ maxBytes: 200 }))).code).toBe('LIMIT');
  });

  test('a reference is printed and not followed, so sharing cannot multiply the output', () => {
    const options = using({ preserveReferences: true });
    let value: unknown[] = [];
    for (let level = 0; level < 100; level++) value = [value, value];
    const json = toJson(options.serializer.serialize(value), undefined, options);
    expect(json).toContain('[[],{"$ref":100}]');
    expect(json.length).toBeLessThan(2000);
  });

  test("the old spec's raw values are text where they can be", () => {
    expect(toJson(bytes('92 a1 41 a1 ff'), undefined, using({ oldSpec: true }))).toBe('["A","/w=="]');
  });

  test.each([
    ['', 'TRUNCATED'],
    ['dd ff ff ff ff', 'TRUNCATED'],
    ['91 c1', 'FORMAT'],
    ['a1 ff', 'FORMAT'],
    ['d5 ff 00 00', 'FORMAT'],
    ['01 02', 'EXTRA_DATA'],
  ])('"%s" fails with %s', (data, code) => {
    expect(thrown(() => toJson(bytes(data))).code).toBe(code);
  });

  test('maxDepth counts arrays, maps and typeless values, and holds where the stack would not', () => {
    expect(toJson(bytes('91 91 01'), undefined, using({ maxDepth: 2 }))).toBe('[[1]]');
    for (const data of ['91 91 91 01', '91 91 81 01 01', '91 91 d5 64 00 01']) {
      expect(thrown(() => toJson(bytes(data), undefined, using({ maxDepth: 2 }))).code).toBe('LIMIT');
    }
    const deep = bytes(`${'91'.repeat(100_000)}01`);
    expect(thrown(() => toJson(deep, undefined, using({ maxDepth: 1_000_000 }))).code).toBe('LIMIT');
  });

  test('maxBytes bounds the input and the text', () => {
    for (const value of ['x'.repeat(30), '\0'.repeat(10), Array(10).fill(false)]) {
      expect(thrown(() => toJson(serialize(value), undefined, using({ maxBytes: 20 }))).code).toBe('LIMIT');
    }
  });
});

describe('with a type', () => {
  test('int keys have their names at any depth, and all else is as stored', () => {
    @Union(7, () => Card)
    abstract class Payment {}
    @MessagePackObject()
    class Card extends Payment {
      @Key('n', t.array(Line)) lines = [new Line()];
    }
    @MessagePackObject()
    class Order {
      @Key(0, Payment) payment: Payment = new Card();
      @Key(1, t.map(t.int8, t.nullable(Line))) byNumber = new Map([[1, new Line()]]);
      @Key(2, t.bigint) big = 10n ** 30n;
      @Key(3, t.timestamp) at = new Timestamp(1, 2);
    }
    const line = { productName: 'tea', status: 1 };
    expect(JSON.parse(toJson(serialize(new Order()), Order))).toEqual({
      payment: [7, { n: [line] }],
      byNumber: { 1: line },
      big: '1000000000000000000000000000000',
      at: '1970-01-01T00:00:01.000000002Z',
    });
  });

  test('a value that the class has no member for keeps its key', () => {
    expect(toJson(encode(['a', 5, 0, null, true]), Line)).toBe('{"productName":"a","1":5,"status":0,"4":true}');
  });

  test("the serializer's resolver and naming policy apply", () => {
    class Wrapped {}
    const formatter = surrogateFormatter(Line, { to: () => new Line(), from: () => new Wrapped() });
    const resolver = CompositeResolver.create({
      formatters: [[Wrapped, formatter]],
      resolvers: [EnumAsStringResolver, StandardResolver],
    });
    const options = using({ resolver, namingPolicy: 'snake_case' });
    expect(toJson(options.serializer.serialize(new Wrapped()), Wrapped, options)).toBe(
      '{"product_name":"tea","status":"Paid"}',
    );
  });

  test("Nerdbank's map of int keys has names too", () => {
    expect(toJson(bytes('81 02 00'), Line, using({ resolver: NerdbankResolver }))).toBe('{"status":0}');
  });

  test('@Type on its own names one value and an array of them', () => {
    @MessagePackObject()
    class Holder {
      @Key(0) @Type(() => Line) held: unknown;
    }
    expect(toJson(encode([['a']]), Holder)).toBe('{"held":{"productName":"a"}}');
    expect(toJson(encode([[[], 1]]), Holder)).toBe('{"held":{"productName":[],"1":1}}');
    expect(toJson(encode([[['a']]]), Holder)).toBe('{"held":[{"productName":"a"}]}');
  });

  test('each version has its own names, and one that is unknown has none', () => {
    @MessagePackObject()
    class Old {
      @Key(0, t.string) nickname = '';
    }
    @MessagePackObject({ version: 2, versionKey: 1 })
    @Migrate(1, Old, () => ({}))
    class Current {
      @Key(0, t.string) email = '';
    }
    expect([['a'], ['a', 1], ['a', 2], ['a', 3]].map((data) => toJson(encode(data), Current))).toEqual([
      '{"nickname":"a"}',
      '{"nickname":"a","$v":1}',
      '{"email":"a","$v":2}',
      '["a",3]',
    ]);
  });

  test('an error has the path of the member', () => {
    expect(thrown(() => toJson(bytes('91 91 a1 ff'), t.array(Line)))).toMatchObject({
      path: '$[0].productName',
      offset: 2,
    });
  });
});
