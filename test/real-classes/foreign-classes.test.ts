import { Type } from 'class-transformer';
import {
  ContractError,
  ContractlessStandardResolver,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  MessagePackSerializer,
  surrogateFormatter,
  t,
} from 'classpack';
import { Decimal as SharedDecimal } from 'decimal.js';

const contractless = () => new MessagePackSerializer({ resolver: ContractlessStandardResolver });
const DIGITS = '0.1000000000000000000001';

describe('decimal.js', () => {
  /** A surrogate stays on its class, so each test has a Decimal of its own. */
  function fresh() {
    const Decimal = SharedDecimal.clone();
    const [to, from] = [(value: SharedDecimal) => value.toString(), (text: string) => new Decimal(text)];
    return { Decimal, surrogate: surrogateFormatter(t.string, { to, from }) };
  }
  const ON_THE_CLASS = 'MessagePackFormatter(surrogateFormatter(t.string, { to, from }))(Decimal)';

  test('as the type of a keyed member, the error shows a surrogate that works', () => {
    const { Decimal, surrogate } = fresh();
    @MessagePackObject()
    class Price {
      @Key(0, Decimal) amount = new Decimal(0);
    }
    const [serializer, price] = [
      new MessagePackSerializer(),
      Object.assign(new Price(), { amount: new Decimal(DIGITS) }),
    ];
    expect(() => serializer.clone(price)).toThrow(ON_THE_CLASS);
    MessagePackFormatter(surrogate)(Decimal);
    expect(serializer.clone(price).amount.toString()).toBe(DIGITS);
  });

  test('under @Type, the error shows a surrogate that works', () => {
    const { Decimal, surrogate } = fresh();
    class Price {
      @Type(() => Decimal) amount?: SharedDecimal;
    }
    const price = Object.assign(new Price(), { amount: new Decimal(DIGITS) });
    expect(() => contractless().clone(price)).toThrow(ON_THE_CLASS);
    MessagePackFormatter(surrogate)(Decimal);
    expect(contractless().clone(price).amount?.toString()).toBe(DIGITS);
  });

  test('in a keyed member with no type, the error shows a descriptor that works', () => {
    const { Decimal, surrogate } = fresh();
    @MessagePackObject()
    class Price {
      @Key(0) amount = new Decimal(0);
    }
    expect(() => new MessagePackSerializer().clone(new Price())).toThrow(
      "@Key(0, t.custom('Decimal', surrogateFormatter(t.string, { to, from })))",
    );
    @MessagePackObject()
    class Cured {
      @Key(0, t.custom('Decimal', surrogate)) amount = new Decimal(0);
    }
    const copy = new MessagePackSerializer().clone(Object.assign(new Cured(), { amount: new Decimal(DIGITS) }));
    expect(copy.amount.toString()).toBe(DIGITS);
  });

  test('in a contractless member with no type, the error shows a decorator that works', () => {
    const { Decimal, surrogate } = fresh();
    class Price {
      amount?: SharedDecimal;
    }
    class Cured {
      @MessagePackFormatter(surrogate) amount?: SharedDecimal;
    }
    const members = { amount: new Decimal(DIGITS) };
    expect(() => contractless().clone(Object.assign(new Price(), members))).toThrow(
      '@MessagePackFormatter(surrogateFormatter(t.string, { to, from }))',
    );
    expect(contractless().clone(Object.assign(new Cured(), members)).amount?.toString()).toBe(DIGITS);
  });

  test('with no type at all, the error shows a surrogate that works', () => {
    const { Decimal, surrogate } = fresh();
    expect(() => contractless().clone(new Decimal(DIGITS))).toThrow(/surrogateFormatter\(t\.string/);
    expect(contractless().clone(new Decimal(DIGITS), t.custom('Decimal', surrogate)).toString()).toBe(DIGITS);
  });
});

describe.each<[new () => object, (value: never) => unknown]>([
  [Error, (error: Error) => (error.message = 'lost')],
  [Map, (map: Map<string, number>) => map.set('a', 1)],
  [Set, (set: Set<number>) => set.add(1)],
  [Date, (date: Date) => date.setTime(5)],
  [Array, (array: number[]) => array.push(1)],
])('a subclass of %p with contents in no member', (Base, fill) => {
  test.each([{}, { partial: true }, { construct: 'skip' as const }])('is refused, with %j', (options) => {
    @MessagePackObject()
    class Keyed extends Base {
      @Key(0, t.string) label = 'x';
    }
    @MessagePackObject({ keyAsPropertyName: true })
    class Named extends Base {
      label = 'x';
    }
    class Loose extends Base {
      label = 'x';
    }
    for (const value of [new Keyed(), new Named(), new Loose()]) {
      fill(value as never);
      expect(() => contractless().with(options).serialize(value)).toThrow(ContractError);
    }
  });
});

test('a subclass of Error keeps a message that has a key', () => {
  @MessagePackObject()
  class Failure extends Error {
    @Key(0, t.string) override message = '';
    @Key(1, t.int32) code = 0;
  }
  const copy = new MessagePackSerializer().clone(Object.assign(new Failure(), { message: 'no', code: 7 }));
  expect([copy instanceof Failure, copy.message, copy.code]).toEqual([true, 'no', 7]);
});
