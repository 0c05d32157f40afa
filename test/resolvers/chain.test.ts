import {
  AttributeResolver,
  BuiltinResolver,
  CompositeResolver,
  ContractError,
  EnumResolver,
  type Formatter,
  GenericResolver,
  IgnoreFormatter,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  ObjectResolver,
  type Resolver,
  StandardResolver,
  surrogateFormatter,
  t,
  type TypeRef,
  UnionResolver,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

class Money {
  constructor(readonly cents: number) {}
}

const asCents: Formatter<Money> = {
  serialize: (writer, money) => writer.writeInteger(money.cents),
  deserialize: (reader) => new Money(reader.readInteger()),
};
const asText: Formatter<Money> = {
  serialize: (writer, money) => writer.writeString(String(money.cents)),
  deserialize: (reader) => new Money(Number(reader.readString())),
};
const wideInt: Formatter<number> = {
  serialize: (writer, value) => writer.writeFixedInteger(value, 'int16'),
  deserialize: (reader) => reader.readInteger(),
};

@MessagePackObject()
class Cart {
  @Key(0, t.map(t.int32, t.array(t.nullable(Money)))) prices = new Map([[1, [new Money(5), null]]]);
  @Key(1, t.int32) count = 2;
}

onBothPaths((serializer) => {
  const overriding = (...formatters: [TypeRef, Formatter][]) =>
    serializer.with({ resolver: CompositeResolver.create({ formatters, resolvers: [StandardResolver] }) });

  test('two serializers keep their own formatters when used in turn', () => {
    const [first, second] = [overriding([Money, asCents]), overriding([() => Money, asText])];
    for (let round = 0; round < 2; round++) {
      expect(hex(first.serialize(new Cart()))).toBe('92 81 01 92 05 c0 02');
      expect(hex(second.serialize(new Cart()))).toBe('92 81 01 92 a1 35 c0 02');
      expect(second.clone(new Cart())).toStrictEqual(new Cart());
    }
  });

  test('an override of a built-in type applies at every depth, and the first match wins', () => {
    const custom = overriding([t.int32, wideInt], [Money, asCents], [Money, asText]);
    expect(hex(custom.serialize(new Cart()))).toBe('92 81 d1 00 01 92 05 c0 d1 00 02');
  });

  test('an override applies to values that are written with no type', () => {
    const size: Formatter<Set<unknown>> = {
      serialize: (writer, set) => writer.writeInteger(set.size),
      deserialize: () => new Set(),
    };
    const custom = overriding([Number, wideInt], [Money, asCents], [Set, size]);
    expect(hex(custom.serialize({ a: [1, new Money(2), new Set([7]), null] }))).toBe('81 a1 61 94 d1 00 01 02 01 c0');
  });

  test('a member with no type refuses a value whose type is overridden, since reading could not tell', () => {
    @MessagePackObject()
    class Reading {
      @Key(0) value: unknown = 1;
    }
    const custom = overriding([t.number, wideInt]);
    expect(thrown(() => custom.serialize(new Reading())).message).toContain('@Key(0, t.number)');
    expect(hex(custom.serialize(Object.assign(new Reading(), { value: 'x' })))).toBe('91 a1 78');
  });

  test('a resolver is asked once for each type, and may build on the formatters of others', () => {
    const asked: unknown[] = [];
    const reversing: Resolver = {
      getFormatter(type, context) {
        asked.push(type);
        if (type.kind !== 'array' || type.element !== t.int8) return undefined;
        const standard = StandardResolver.getFormatter(type, context) as Formatter<number[]>;
        return {
          serialize: (writer, items: number[], inner) => standard.serialize(writer, items.toReversed(), inner),
          deserialize: (reader, inner) => standard.deserialize(reader, inner).reverse(),
        };
      },
    };
    const custom = serializer.with({
      resolver: CompositeResolver.create({ resolvers: [reversing, StandardResolver] }),
    });
    for (let i = 0; i < 3; i++) expect(hex(custom.serialize([[1, 2]], t.array(t.array(t.int8))))).toBe('91 92 02 01');
    expect(asked).toHaveLength(3);
  });

  test('the standard chain can be put together from its parts, and a missing part is named', () => {
    const resolvers = [
      BuiltinResolver,
      AttributeResolver,
      EnumResolver,
      GenericResolver,
      UnionResolver,
      ObjectResolver,
    ];
    const chain = (parts: Resolver[]) =>
      serializer.with({ resolver: CompositeResolver.create({ formatters: [[Money, asCents]], resolvers: parts }) });
    expect(chain(resolvers).clone(new Cart())).toStrictEqual(new Cart());
    expect(thrown(() => chain(resolvers.slice(1)).serialize(new Cart())).message).toMatch(
      /^Cart\.prices: no resolver has a formatter for int32/,
    );
    expect(hex(chain([]).serialize([1]))).toBe('91 01');
    expect(() => chain([undefined as never])).toThrow(ContractError);
  });

  test('a failed first use leaves no half-made formatter behind', () => {
    @MessagePackObject()
    class Node {
      @Key(0, t.array(() => Node)) children: Node[] = [];
      @Key(1, Money) price = new Money(1);
    }
    for (const type of [Node, t.array(Node), Node]) {
      expect(thrown(() => serializer.deserialize(bytes('90'), type))).toMatchObject({
        code: 'CONTRACT',
        path: 'Node.price',
      });
    }
  });

  test('a resolver that answers with the formatter it was asked for is told so', () => {
    const circular = serializer.with({ resolver: { getFormatter: (type, context) => context.getFormatter(type) } });
    expect(() => circular.serialize(1, t.int8)).toThrow(ContractError);
  });

  test('a formatter can be declared on a class, or on a member, where nil needs no handling', () => {
    @MessagePackFormatter(
      class {
        width = 'uint8' as const;
        serialize(writer, { level }) {
          writer.writeFixedInteger(level, this.width);
        }
        deserialize = (reader) => Object.assign(new Volume(), { level: reader.readInteger() });
      },
    )
    class Volume {
      level = 3;
    }
    @MessagePackObject()
    class Offer {
      @Key(0, Volume) volume = new Volume();
      @Key(1) @MessagePackFormatter(asText) price?: Money;
    }
    const priced = Object.assign(new Offer(), { price: new Money(5) });
    expect([new Offer(), priced].map((offer) => hex(serializer.serialize(offer)))).toEqual([
      '92 cc 03 c0',
      '92 cc 03 a1 35',
    ]);
    for (const offer of [new Offer(), priced, new Offer()]) expect(serializer.clone(offer)).toStrictEqual(offer);
  });

  test('a formatter may give nil a meaning', () => {
    const zeroAsNil = t.custom<number>('zeroAsNil', {
      serialize: (writer, value) => (value === 0 ? writer.writeNil() : writer.writeInteger(value)),
      deserialize: (reader) => (reader.tryReadNil() ? 0 : reader.readInteger()),
    });
    @MessagePackObject()
    class Stock {
      @Key(0, zeroAsNil) count = 9;
      @Key(1, t.custom('wide', wideInt)) limit = 50;
      @Key(2, t.raw) rest = bytes('01');
    }
    expect({ ...serializer.deserialize(bytes('93 c0 c0 c0'), Stock) }).toEqual({
      count: 0,
      limit: 50,
      rest: bytes('c0'),
    });
  });

  test('the ignore formatter writes nil, and reading leaves the initializer', () => {
    class Connection {
      isOpen = true;
    }
    @MessagePackObject()
    class Job {
      @Key(0, Connection) connection = new Connection();
      @Key(1, Connection) spare!: Connection;
      @Key(2) id = 7;
    }
    const custom = overriding([Connection, IgnoreFormatter]);
    expect(hex(custom.serialize(new Job()))).toBe('93 c0 c0 07');
    for (const input of ['93 c0 c0 07', '93 91 01 a1 78 07'])
      expect(custom.deserialize(bytes(input), Job)).toStrictEqual(new Job());
  });

  test('a surrogate stores a class as another type', () => {
    const custom = overriding([
      Money,
      surrogateFormatter(t.tuple(t.int32), {
        to: (money: Money) => [money.cents] as const,
        from: ([cents]) => new Money(cents),
      }),
    ]);
    expect(hex(custom.serialize(new Money(5)))).toBe('91 05');
    expect(custom.clone(new Cart())).toStrictEqual(new Cart());
  });

  test('formatters share state within one call, which the caller may supply', () => {
    const delta = t.custom<number>('delta', {
      serialize(writer, value, context) {
        context.serialize(writer, value - Number(context.state.get('last') ?? 0));
        context.state.set('last', value);
      },
      deserialize: (reader, context) => (context.deserialize(reader) as number) + Number(context.state.get('base')),
    });
    for (let i = 0; i < 2; i++) expect(hex(serializer.serialize([10, 11], t.array(delta)))).toBe('92 0a 01');
    expect(serializer.deserialize(bytes('01'), delta, { state: new Map([['base', 4]]) })).toBe(5);
  });

  test('a formatter that handles two values, or none, is refused before it shifts the rest', () => {
    const twice = t.custom<number>('twice', {
      serialize: (writer, value) => [value, value].forEach((item) => writer.writeInteger(item)),
      deserialize: () => 0,
    });
    expect(thrown(() => serializer.serialize([1], t.array(twice)))).toMatchObject({ code: 'CONTRACT', path: '$[0]' });
    expect(thrown(() => serializer.deserialize(bytes('91 01'), t.array(twice)))).toMatchObject({
      code: 'CONTRACT',
      path: '$[0]',
    });
    expect(() => serializer.serialize(1, t.custom('empty', {} as never))).toThrow(/needs serialize and deserialize/);
  });

  test('a formatter may call the same serializer again', () => {
    const nested = t.custom<string[]>('nested', {
      serialize: (writer, value) => writer.writeBytes(serializer.serialize(value)),
      deserialize: (reader) => serializer.deserialize(reader.readBytes(), t.array(t.string)),
    });
    expect(serializer.clone(['a', ['b'], 'c'], t.tuple(t.string, nested, t.string))).toEqual(['a', ['b'], 'c']);
  });
});
