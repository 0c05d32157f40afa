// jest.config.js compiles this file with emitDecoratorMetadata.
import { Type } from 'class-transformer';
import { deserialize, Key, MessagePackObject, serialize, t, TypeMismatchError } from 'classpack';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

enum Status {
  Open,
  Closed,
}

@MessagePackObject()
class Address {
  @Key(0) zip: number = 1;
}

test('a member typed as a class needs no descriptor', () => {
  @MessagePackObject()
  class User {
    @Key(0) home: Address = new Address();
    @Key(1) work?: Address;
  }
  expect(hex(serialize(new User()))).toBe('92 91 01 c0');
  expect(deserialize(bytes('92 91 01 c0'), User)).toStrictEqual(new User());
});

test('a member typed as a primitive refuses another type', () => {
  const error = thrown(() => deserialize(bytes('91 a1 78'), Address));
  expect(error).toBeInstanceOf(TypeMismatchError);
  expect(error.path).toBe('Address.zip');
});

test('hints give the same bytes as no hints', () => {
  @MessagePackObject()
  class Hinted {
    @Key(0) text: string = 'a';
    @Key(1) whole: number = 300;
    @Key(2) fraction: number = 0.5;
    @Key(3) flag: boolean = true;
    @Key(4) big: bigint = 2n ** 60n;
    @Key(5) at: Date = new Date(1000);
    @Key(6) data: Uint8Array = Uint8Array.of(1);
    @Key(7) list: number[] = [1];
    @Key(8) status: Status = Status.Closed;
    @Key(9) nullable: string | null = null;
    @Key(10) byId: Map<number, string> = new Map([[1, 'a']]);
  }
  class Unhinted {}
  Object.keys(new Hinted()).forEach((name, key) => Key(key)(Unhinted.prototype, name));
  MessagePackObject()(Unhinted);

  const written = serialize(new Hinted());
  expect(hex(written)).toBe(hex(serialize(Object.assign(new Unhinted(), new Hinted()))));
  expect(deserialize(written, Hinted)).toStrictEqual(new Hinted());
});

test('hints keep values that plain data would change', () => {
  @MessagePackObject()
  class Kept {
    @Key(0) small: bigint = 0n;
    @Key(1) tags: Set<string> = new Set();
    @Key(2) counts: Map<string, number> = new Map();
  }
  const value = Object.assign(new Kept(), { small: 1n, tags: new Set(['a']), counts: new Map([['a', 1]]) });
  expect(deserialize(serialize(value), Kept)).toStrictEqual(value);
});

test('a descriptor wins over the hint', () => {
  @MessagePackObject()
  class Reading {
    @Key(0, t.float32) value: number = 1;
  }
  expect(hex(serialize(new Reading()))).toBe('91 ca 3f 80 00 00');
});

test('the hint says which collection holds the items that @Type names', () => {
  @MessagePackObject()
  class Book {
    @Key(0) @Type(() => Address) list!: Address[];
    @Key(1) @Type(() => Address) set!: Set<Address>;
    @Key(2) @Type(() => Address) map!: Map<string, Address>;
    @Key(3) @Type() one!: Address;
  }
  expect({ ...deserialize(bytes('94 91 91 01 91 91 01 81 a1 61 91 01 91 01'), Book) }).toStrictEqual({
    list: [new Address()],
    set: new Set([new Address()]),
    map: new Map([['a', new Address()]]),
    one: new Address(),
  });
});

test('an array of instances has no hint for its items, so writing asks for a descriptor', () => {
  @MessagePackObject()
  class Route {
    @Key(0) stops: Address[] = [new Address()];
  }
  const error = thrown(() => serialize(new Route()));
  expect(error.path).toMatch(/^Route\.stops/);
  expect(error.message).toContain('() => Address');
});

test('a subclass that narrows a member is read with its own hint', () => {
  @MessagePackObject()
  class PostBox extends Address {
    @Key(1) box: number = 2;
  }
  @MessagePackObject()
  class Letter {
    @Key(0) to?: Address;
  }
  @MessagePackObject()
  class Parcel extends Letter {
    @Key(0) override to?: PostBox = undefined;
  }
  expect(deserialize(bytes('91 92 01 02'), Parcel).to).toStrictEqual(new PostBox());
  expect(deserialize(bytes('91 91 01'), Letter).to).toStrictEqual(new Address());
});
