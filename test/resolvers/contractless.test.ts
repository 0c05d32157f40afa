import { Exclude, Type } from 'class-transformer';
import 'reflect-metadata';
import {
  ContractlessStandardResolver,
  IgnoreMember,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  SerializationConstructor,
  StandardResolver,
  t,
  TypelessContractlessStandardResolver,
} from 'classpack';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

const serializer = new MessagePackSerializer({ resolver: ContractlessStandardResolver });

class Point {
  x = 1;
  y?: number;
  get double() {
    return this.x * 2;
  }
}

test('an undecorated class is a map of its own properties, and reads back as an instance', () => {
  expect(hex(serializer.serialize(new Point()))).toBe('81 a1 78 01');
  const point = serializer.deserialize(bytes('82 a1 79 03 a1 78 02'), Point);
  expect([point instanceof Point, point.double, point.y]).toEqual([true, 4, 3]);
});

test('two property names that would come back as one are not written', () => {
  const point = Object.assign(new Point(), { '\ud800': 1, '\ud801': 2 });
  expect(() => serializer.serialize(point)).toThrow('Point: expected keys that stay apart when stored');
});

test('the standard chain refuses it, and names the resolver that does not', () => {
  expect(() => new MessagePackSerializer().serialize(new Point())).toThrow('use ContractlessStandardResolver');
});

test('an initializer gives the type of a nested instance, a Set, a Map, a bigint and a Buffer', () => {
  @MessagePackObject()
  class Keyed {
    @Key(0, Point) point = new Point();
  }
  class Holder {
    keyed = new Keyed();
    ids = new Set([1]);
    names = new Map([['a', 1]]);
    count = 5n;
    at = new Date(3);
    blob = Buffer.from('a');
  }
  const holder = new Holder();
  holder.keyed.point.x = 7;
  expect(serializer.clone(holder)).toStrictEqual(holder);
});

test('@Type may name Set itself', () => {
  class Holder {
    @Type(() => Set) ids?: Set<number>;
  }
  const holder = Object.assign(new Holder(), { ids: new Set([1]) });
  expect(serializer.clone(holder)).toStrictEqual(holder);
});

test.each([new Error('a'), new WeakMap(), new (class Bag extends Map {})(), new URLSearchParams('a=1')])(
  'a built-in class with state of its own is refused, not written empty: %#',
  (value) => {
    expect(thrown(() => serializer.serialize(value)).code).toBe('CONTRACT');
  },
);

test('keys without @MessagePackObject are a mistake, not a reason to store names', () => {
  class Forgotten {
    @Key(0) id = 0;
  }
  expect(() => serializer.serialize(new Forgotten())).toThrow('Add @MessagePackObject() to it');
});

test('data cannot replace the prototype, the constructor or a method', () => {
  const data = new Map(['__proto__', 'constructor', 'toString', 'double'].map((key) => [key, { x: 9 }]));
  expect(serializer.deserialize(serializer.serialize(data), Point)).toStrictEqual(new Point());
  expect(thrown(() => serializer.serialize(Object.assign(new Point(), { toString: 'a' }))).path).toBe('Point.toString');
});

describe('an ignored or excluded member', () => {
  class Secrets {
    @IgnoreMember() token = 'SECRET';
    @Exclude() password = 'SECRET';
    @Exclude({ toPlainOnly: true }) pin = 'SECRET';
  }
  @MessagePackObject()
  class Keyed extends Secrets {
    @Key(0) id = 'shown';
    @Key(1) override token = 'SECRET';
    @Key(2) override pin = 'SECRET';
  }
  @MessagePackObject({ keyAsPropertyName: true })
  class ByName extends Secrets {
    id = 'shown';
  }
  class Undecorated extends Secrets {
    id = 'shown';
  }
  @SerializationConstructor('id')
  class Built extends Secrets {
    constructor(readonly id = 'shown') {
      super();
    }
  }
  class Holder {
    @Type(() => Undecorated) items = [new Undecorated()];
  }
  const knownTypes = [Keyed, ByName, Undecorated, Built, Holder];

  describe.each([true, false])('with codegen %s', (codegen) => {
    test.each([
      ['standard', StandardResolver, [Keyed, ByName]],
      ['contractless', ContractlessStandardResolver, knownTypes],
      ['typeless', TypelessContractlessStandardResolver, knownTypes],
    ])('is never written under the %s resolver', (_, resolver, classes) => {
      const writer = new MessagePackSerializer({ resolver, codegen, codegenAfter: 0, knownTypes });
      for (const value of classes.map((type) => new type())) {
        const places = [value, { items: [value] }, new Map([[value, new Set([value])]])];
        for (const data of places.flatMap((place) => [writer.serialize(place), writer.serialize(place, t.typeless)])) {
          expect(Buffer.from(data).toString()).toContain('shown');
          expect(Buffer.from(data).toString()).not.toContain('SECRET');
        }
      }
    });
  });

  test.each([ByName, Undecorated, Built])('is not read into %p, unless it is hidden from writing only', (type) => {
    const data = serializer.serialize({ token: 'a', password: 'b', pin: 'c' });
    const { token, password, pin } = serializer.with({ unknownMembers: 'throw' }).deserialize(data, type);
    expect([token, password, pin]).toEqual(['SECRET', 'SECRET', 'c']);
  });
});
