// jest.config.js compiles this file without experimentalDecorators.
import { Exclude, Expose, instanceToPlain, Type } from 'class-transformer';
import { IsEmail, Min, validateSync } from 'class-validator';
import {
  AfterDeserialize,
  BeforeSerialize,
  ContractError,
  type Formatter,
  IgnoreMember,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  MessagePackSerializer,
  Migrate,
  SerializationConstructor,
  t,
  Typeless,
  Union,
  UnionCase,
  Use,
  ValidationFailedError,
} from 'classpack';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

test('this file gets standard decorators', () => {
  const kinds: unknown[] = [];
  class Probe {
    @((_, context) => void kinds.push(context.kind)) field = 0;
  }
  expect([Probe.name, ...kinds]).toEqual(['Probe', 'field']);
});

test('a decorator in the wrong place names the member', () => {
  const error = thrown(() => {
    class Wrong {
      @Key(0) static count = 0;
    }
    return Wrong;
  });
  expect(error).toBeInstanceOf(ContractError);
  expect(error.path).toBe('count');
});

test('a class with a typeName is built from typeless data', () => {
  @MessagePackObject({ typeName: 'standard.Named' })
  class Named {
    @Key(0) id = 0;
  }
  const value = Object.assign(new Named(), { id: 7 });
  expect(Typeless.deserialize(Typeless.serialize(value))).toStrictEqual(value);
});

describe.each([true, false])('with codegen %s', (codegen) => {
  const serializer = new MessagePackSerializer({ codegen, codegenAfter: 0 });
  const write = (value, type?) => hex(serializer.serialize(value, type));
  const read = (text, type): any => serializer.deserialize(bytes(text), type);

  test('fields, `accessor` members and getters with setters are written in source order', () => {
    @MessagePackObject()
    class Mixed {
      stored = 3;
      @Key('a') field = 1;
      @Key('b', t.int32) accessor auto = 2;
      @Key('c', t.int32) get pair() {
        return this.stored;
      }
      set pair(value) {
        this.stored = value;
      }
    }
    expect(write(new Mixed())).toBe('83 a1 61 01 a1 62 02 a1 63 03');
    const again = read('83 a1 61 04 a1 62 05 a1 63 06', Mixed);
    expect([again.field, again.auto, again.stored]).toEqual([4, 5, 6]);
  });

  test('#private fields and accessors are stored, and a subclass may reuse their names', () => {
    @MessagePackObject()
    class Base {
      @Key(0, t.int32) #value = 1;
      @Key(1, t.int32) accessor #auto = 2;
      values() {
        return [this.#value, this.#auto];
      }
    }
    @MessagePackObject()
    class Derived extends Base {
      @Key(2, t.int32) #value = 3;
      override values() {
        return [...super.values(), this.#value];
      }
    }
    expect(write(new Derived())).toBe('93 01 02 03');
    const again = read('93 04 05 06', Derived);
    expect(again.values()).toEqual([4, 5, 6]);
    expect(Object.keys(again)).toEqual([]);
  });

  test('a subclass adds members without changing its base or its siblings', () => {
    @MessagePackObject()
    class Base {
      @Key(0) id = 1;
    }
    @MessagePackObject()
    class Left extends Base {
      @Key(1) left = 2;
    }
    @MessagePackObject()
    class Right extends Base {
      @Key(1) right = 3;
    }
    expect([new Base(), new Left(), new Right()].map((value) => write(value))).toEqual([
      '91 01',
      '92 01 02',
      '92 01 03',
    ]);
  });

  test('a base with no class decorator still gives its members', () => {
    abstract class Entity {
      @Key(0) id = 1;
    }
    @MessagePackObject()
    class User extends Entity {
      @Key(1) age = 2;
    }
    expect(write(new User())).toBe('92 01 02');
  });

  test('a class may use its own static instances', () => {
    @MessagePackObject()
    class Point {
      static readonly origin = serializer.serialize(new Point());
      @Key(0) x = 0;
    }
    expect(hex(Point.origin)).toBe('91 00');
  });

  test('keyAsPropertyName leaves out ignored members', () => {
    @MessagePackObject({ keyAsPropertyName: true })
    class Account {
      a = 1;
      @IgnoreMember() token = 'secret';
    }
    expect(write(new Account())).toBe('81 a1 61 01');
  });

  test('public and #private hooks run, those of the base first', () => {
    const calls: string[] = [];
    @MessagePackObject()
    class Base {
      @Key(0) id = 1;
      @BeforeSerialize() flush() {
        calls.push('flush');
      }
      // eslint-disable-next-line no-unused-private-class-members
      @AfterDeserialize() #restore() {
        calls.push(`base ${this.id}`);
      }
    }
    @MessagePackObject()
    class Derived extends Base {
      @AfterDeserialize() restore() {
        calls.push(`derived ${this.id}`);
      }
    }
    write(new Derived());
    read('91 05', Derived);
    expect(calls).toEqual(['flush', 'base 5', 'derived 5']);
  });

  test('a serialization constructor gets the members', () => {
    @MessagePackObject()
    @SerializationConstructor
    class Code {
      @Key(0, t.string) readonly text: string;
      constructor(text: string) {
        this.text = text.trim();
      }
    }
    expect(read('91 a2 20 61', Code)).toStrictEqual(new Code('a'));
  });

  test('a static factory fills #private state that has only a getter', () => {
    @MessagePackObject()
    class Money {
      readonly #cents: bigint;
      private constructor(cents: bigint) {
        this.#cents = cents;
      }
      @SerializationConstructor('cents') static of(cents: bigint) {
        return new Money(cents);
      }
      @Key(0, t.int64) get cents() {
        return this.#cents;
      }
    }
    expect(write(Money.of(5n))).toBe('91 05');
    expect(read('91 07', Money).cents).toBe(7n);
  });

  test('unions are declared on the base or on the subclass', () => {
    @Union(0, () => Circle)
    abstract class Shape {}
    @MessagePackObject()
    class Circle extends Shape {
      @Key(0) radius = 1;
    }
    @UnionCase(Shape, 1)
    @MessagePackObject()
    class Square extends Shape {
      @Key(0) side = 2;
    }
    const shapes = [new Circle(), new Square()];
    expect(write(shapes, t.array(Shape))).toBe('92 92 00 91 01 92 01 91 02');
    expect(read('92 92 00 91 01 92 01 91 02', t.array(Shape))).toStrictEqual(shapes);
  });

  test('a member takes a formatter of its own', () => {
    const asText: Formatter<number> = {
      serialize: (writer, value) => writer.writeString(String(value)),
      deserialize: (reader) => Number(reader.readString()),
    };
    @MessagePackObject()
    class Counter {
      @Key(0) @MessagePackFormatter(asText) count = 1;
    }
    expect(write(new Counter())).toBe('91 a1 31');
    expect(read('91 a1 32', Counter).count).toBe(2);
  });

  test('old data is migrated', () => {
    @MessagePackObject()
    class Celsius {
      @Key(0, t.number) degrees = 0;
    }
    @MessagePackObject({ version: 2, versionKey: 1 })
    @Migrate(1, Celsius, (old) => Object.assign(new Kelvin(), { degrees: old.degrees + 273 }))
    class Kelvin {
      @Key(0, t.number) degrees = 0;
    }
    expect(read('91 01', Kelvin).degrees).toBe(274);
  });

  test("@Use applies class-validator's rules, also in a base with no class decorator", () => {
    abstract class Person {
      @Key(0) @Use(Min(18)) age = 0;
    }
    @MessagePackObject()
    class User extends Person {
      @Key(1) @Use(IsEmail()) email = 'x';
    }
    expect(read('92 12 a6 61 40 62 2e 69 6f', User).email).toBe('a@b.io');
    const error = thrown(() => read('92 00 a1 78', User)) as ValidationFailedError;
    expect(error).toBeInstanceOf(ValidationFailedError);
    expect(error.errors.map(({ property }) => property).sort()).toEqual(['age', 'email']);
    expect(validateSync(new User())).toHaveLength(2);
  });

  test('@Use rules run on a class whose only class decorator is an empty @Use()', () => {
    @Use()
    class Settings {
      @Use(Min(1)) size = 0;
    }
    expect(validateSync(new Settings())).toMatchObject([{ property: 'size' }]);
  });

  test("@Use applies class-transformer's names, exclusions and types", () => {
    @MessagePackObject({ keyAsPropertyName: true })
    class Inner {
      n = 1;
    }
    @MessagePackObject({ keyAsPropertyName: true })
    class Outer {
      @Use(Expose({ name: 'id' })) userId = 7;
      @Use(Exclude()) token = 'secret';
      @Use(Type(() => Inner)) inner = new Inner();
    }
    const written = serializer.serialize(new Outer());
    expect(serializer.deserialize(written)).toEqual({ id: 7, inner: { n: 1 } });
    expect(serializer.deserialize(written)).toEqual(instanceToPlain(new Outer()));
    expect(serializer.deserialize(written, Outer)).toStrictEqual(new Outer());
  });
});
