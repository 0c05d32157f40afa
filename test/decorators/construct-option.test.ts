import { encode } from '@msgpack/msgpack';
import { Min } from 'class-validator';
import {
  ContractError,
  ContractlessStandardResolver,
  Key,
  MessagePackObject,
  SerializationConstructor,
  t,
  ValidationFailedError,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';

class Email {
  constructor(readonly address: string) {
    if (!address.includes('@')) throw new Error('not an address');
  }
}

class Price {
  @Min(0) readonly cents: number;
  readonly currency: string;

  constructor(props: { cents: number; currency: string }) {
    this.cents = props.cents;
    this.currency = props.currency.toUpperCase();
    Object.freeze(this);
  }
}

onBothPaths((serializer) => {
  const contractless = serializer.with({ resolver: ContractlessStandardResolver });

  test('a class that cannot be built is refused when it is written, and the advice works', () => {
    const [email, price] = [new Email('a@b'), new Price({ cents: 1, currency: 'eur' })];
    for (const value of [email, price]) {
      expect(() => contractless.serialize(value)).toThrow("set construct to 'skip' or 'props'");
      expect(contractless.with({ construct: 'skip' }).clone(value)).toStrictEqual(value);
    }
    expect(contractless.with({ construct: 'props' }).clone(price)).toStrictEqual(price);
    expect(() => contractless.with({ construct: 'props' }).serialize(email)).toThrow(ContractError);
  });

  test.each(['skip', 'props'] as const)('rules run with %s', (construct) => {
    const bytes = encode({ cents: -1, currency: 'EUR' });
    expect(() => contractless.with({ construct }).deserialize(bytes, Price)).toThrow(ValidationFailedError);
  });

  test("'skip' runs no constructor, and keeps a cycle", () => {
    let calls = 0;
    @MessagePackObject({ construct: 'skip' })
    class Link {
      @Key(0, t.optional(() => Link)) next?: Link;
      constructor() {
        calls++;
      }
    }
    const link = new Link();
    link.next = link;
    const copy = serializer.with({ preserveReferences: true }).clone(link);
    expect([copy instanceof Link, copy.next === copy, calls]).toEqual([true, true, 1]);
  });

  test("'skip' refuses a class whose members need #private fields", () => {
    @MessagePackObject({ construct: 'skip' })
    class Counter {
      #count = 1;
      @Key(0) get count() {
        return this.#count;
      }
      set count(count) {
        this.#count = count;
      }
    }
    expect(() => serializer.serialize(new Counter())).toThrow(ContractError);
  });

  test("'props' gives the constructor the members that the data has", () => {
    @MessagePackObject({ construct: 'props' })
    class Query {
      @Key(0, t.string) readonly text: string;
      @Key(1, t.int32) readonly limit: number;
      constructor({ text, limit = 10 }: { text: string; limit?: number }) {
        this.text = text;
        this.limit = limit;
      }
    }
    expect(serializer.deserialize(encode(['tea']), Query)).toStrictEqual(new Query({ text: 'tea' }));
  });

  test("a class's own way comes before the serializer's", () => {
    @MessagePackObject()
    @SerializationConstructor
    class Trimmed {
      @Key(0, t.string) text: string;
      constructor(text: string) {
        this.text = text.trim();
      }
    }
    @MessagePackObject({ construct: 'new' })
    class Usual {
      @Key(0, t.string) text = 'initial';
    }
    const skipping = serializer.with({ construct: 'skip' });
    expect(skipping.deserialize(encode([' a ']), Trimmed).text).toBe('a');
    expect(skipping.deserialize(encode([]), Usual).text).toBe('initial');
  });

  test("with 'skip', a class stored by names has the fields in its source, and no others", () => {
    @MessagePackObject({ keyAsPropertyName: true, construct: 'skip' })
    class User extends Email {
      role = 'user';
      nickname?: string;
      greet = () => 'hello';
    }
    const exact = serializer.with({ unknownMembers: 'throw' });
    expect({ ...exact.clone(new User('a@b')) }).toStrictEqual({ address: 'a@b', role: 'user', nickname: undefined });
    expect(serializer.deserialize(encode({ address: 'a@b', isAdmin: true, greet: 1 }), User)).toEqual({
      address: 'a@b',
    });
    expect(() => serializer.serialize(Object.assign(new User('a@b'), { late: 1 }))).toThrow(/late.*@Key/);
  });

  test("with 'skip', a contractless class knows its own keys", () => {
    const exact = contractless.with({ construct: 'skip', unknownMembers: 'throw' });
    expect(exact.clone(new Email('a@b'))).toStrictEqual(new Email('a@b'));
    expect(() => exact.deserialize(encode({ isAdmin: true }), Email)).toThrow('isAdmin');
  });

  test("with 'props', a field with no key is still refused", () => {
    @MessagePackObject({ construct: 'props' })
    class Forgetful {
      @Key(0) id = 1;
      note = '';
    }
    expect(() => serializer.serialize(new Forgetful())).toThrow(/note.*@Key/);
  });

  test('a way that does not exist is refused', () => {
    expect(() => serializer.with({ construct: 'call' as never })).toThrow(ContractError);
    expect(() => MessagePackObject({ construct: 'call' as never })(class {})).toThrow(ContractError);
  });
});
