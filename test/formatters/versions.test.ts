import { MinLength } from 'class-validator';
import {
  AfterDeserialize,
  Key,
  MessagePackObject,
  Migrate,
  SerializationConstructor,
  t,
  type TypeRef,
  Union,
  VersionError,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';

@MessagePackObject()
class CustomerV1 {
  @Key(0, t.string) @MinLength(99) name = 'a b';
}

@MessagePackObject()
class CustomerV2 {
  @Key(0, t.string) @MinLength(99) first = '';
  @Key(1, t.string) last = '';
}

@Union(0, () => Customer)
abstract class Party {}

@MessagePackObject({ version: 3, versionKey: 2, typeName: 'C' })
@Migrate(1, CustomerV1, ({ name }) => ({ first: name.split(' ')[0], last: name.split(' ')[1] }))
@Migrate(2, () => CustomerV2, (old) => Object.assign(new Customer(), { names: [old.first, old.last] }))
class Customer extends Party {
  @Key(0, t.array(t.string)) @MinLength(1, { each: true }) names = ['a', 'b'];
}

const STORED = {
  'no version': '91 a3 61 20 62',
  'nil for a version': '93 a3 61 20 62 c0 c0',
  'version 1': '93 a3 61 20 62 c0 01',
  'version 2': '93 a1 61 a1 62 02',
  'version 3': '93 92 a1 61 a1 62 c0 03',
};

/** A class at version 2 whose one step, from CustomerV1, is `migrate`. */
function migratedBy(migrate: (old: CustomerV1) => unknown) {
  @MessagePackObject({ version: 2, versionKey: 2 })
  @Migrate(1, CustomerV1, migrate as () => object)
  class Account {
    @Key(0, t.string) owner!: string;
    @Key(1, t.int32) limit = 50;
  }
  return Account;
}

onBothPaths((serializer) => {
  const read = (data: string, type: TypeRef) => serializer.deserialize(bytes(data), type);

  test('the version is an ordinary int member, at $v for string keys', () => {
    @MessagePackObject({ version: 2 })
    class Named {
      @Key('a', { since: 2 }) a = 0;
    }
    expect(hex(serializer.serialize(new Customer()))).toBe(STORED['version 3']);
    expect(serializer.deserialize(serializer.serialize(new Named()))).toEqual({ $v: 2, a: 0 });
    expect(read('82 a1 61 07 a2 24 76 02', Named)).toEqual({ a: 7 });
  });

  test.each(Object.entries(STORED))('data with %s reads as the current class, at any depth', (_, data) => {
    const customer = new Customer();
    const typeless = `c7 ${hex(Uint8Array.of(bytes(data).length + 2))} 64 a1 43 ${data}`;
    expect(serializer.with({ unknownMembers: 'throw' }).deserialize(bytes(data), Customer)).toStrictEqual(customer);
    expect(read(`81 01 91 ${data}`, t.map(t.int8, t.array(Customer)))).toStrictEqual(new Map([[1, [customer]]]));
    expect(read(`92 00 ${data}`, Party)).toStrictEqual(customer);
    expect(read(`91 ${typeless}`, t.typeless)).toStrictEqual([customer]);
  });

  test("validation sees the final object, and not the old classes' rules", () => {
    expect(thrown(() => read('91 a2 61 20', Customer))).toMatchObject({
      code: 'VALIDATION_FAILED',
      failures: [{ path: 'Customer.names' }],
    });
  });

  test('a newer version is refused before any member is read', () => {
    const error = thrown(() => read('91 93 c3 c3 04', t.array(Customer)));
    expect(error).toBeInstanceOf(VersionError);
    expect(error.message).toBe(
      '$[0]: the data has version 4, and Customer reads versions 1 to 3. Read it with newer code (byte 4)',
    );
  });

  test('a class that declares no version is version 1, and refuses a later $v', () => {
    @MessagePackObject()
    class Unversioned {
      @Key('a') a = 0;
    }
    expect(read('82 a2 24 76 01 a1 61 07', Unversioned)).toEqual({ a: 7 });
    expect(thrown(() => read('82 a2 24 76 02 a1 61 07', Unversioned))).toBeInstanceOf(VersionError);
  });

  test.each([
    ['00', 'VERSION'],
    ['ff', 'VERSION'],
    ['cf ff ff ff ff ff ff ff ff', 'VERSION'],
    ['a1 31', 'TYPE_MISMATCH'],
  ])('%s is not a version', (version, code) => {
    expect(thrown(() => read(`93 90 c0 ${version}`, Customer)).code).toBe(code);
  });

  test('version 1 may have had another layout, or have been no class at all', () => {
    @MessagePackObject({ version: 2 })
    @Migrate(1, CustomerV1, ({ name }) => ({ name }))
    class FromArray {
      @Key('name') name = '';
    }
    @MessagePackObject({ version: 2, versionKey: 1 })
    @Migrate(1, t.string, (name) => ({ name }))
    class FromText {
      @Key(0) name = '';
    }
    expect(read('91 a1 61', FromArray)).toStrictEqual(Object.assign(new FromArray(), { name: 'a' }));
    expect(read('a1 61', FromText)).toStrictEqual(Object.assign(new FromText(), { name: 'a' }));
  });

  test('a versionKey that old data used for something else, or that moved, is refused at first use', () => {
    @MessagePackObject({ version: 2, versionKey: 0 })
    @Migrate(1, CustomerV1, () => ({}))
    class Clashing {}
    @MessagePackObject({ version: 3 })
    @Migrate(1, CustomerV1, () => ({}))
    @Migrate(2, CustomerV2, () => ({}))
    class Moved {
      @Key('a') a = 0;
    }
    expect(() => serializer.serialize(new Clashing())).toThrow('CustomerV1.name has the key of the version');
    expect(() => serializer.serialize(new Moved())).toThrow('CustomerV2 does not store its version at key "$v"');
  });

  describe('with preserveReferences', () => {
    const graphs = serializer.with({ preserveReferences: true });

    test('a cycle that leads back to the migrated class ends at its new instance', () => {
      @MessagePackObject()
      class Member {
        @Key(0, t.optional(() => Team)) team?: Team;
      }
      @MessagePackObject()
      class TeamV1 {
        @Key(0, t.array(Member)) people: Member[] = [];
      }
      @MessagePackObject({ version: 2, versionKey: 1 })
      @Migrate(1, TeamV1, (old) => ({ members: new Set(old.people) }))
      class Team {
        @Key(0, t.set(Member)) members!: Set<Member>;
      }
      const [team, again] = graphs.deserialize(bytes('92 91 91 91 d4 01 01 d4 01 01'), t.array(Team));
      expect(team).toBeInstanceOf(Team);
      expect(again).toBe(team);
      expect([...team!.members][0]!.team).toBe(team);
    });

    test('plain data in a result is not taken for an instance', () => {
      @MessagePackObject({ version: 2 })
      @Migrate(1, t.any, (old) => old as object)
      class Holder {
        @Key('a', t.array(Party)) a: Party[] = [];
      }
      expect(() => graphs.deserialize(bytes('81 a1 61 91 80'), Holder)).toThrow(
        'Holder.a[0]: expected a case of Party',
      );
    });

    test('a cycle within the old class reaches the function whole', () => {
      @MessagePackObject()
      class RingV1 {
        @Key(0, () => RingV1) next: RingV1 = this;
      }
      @MessagePackObject({ version: 2, versionKey: 1 })
      @Migrate(1, RingV1, (old) => ({ isClosed: old.next === old }))
      class Ring {
        @Key(0) isClosed = false;
      }
      expect(graphs.deserialize(graphs.serialize(new RingV1()), Ring).isClosed).toBe(true);
    });
  });

  describe("a step's result", () => {
    test('may be a plain object, which becomes an instance with its initializers', () => {
      const Account = migratedBy((old) => ({ ...old, owner: old.name }));
      expect(read('91 a1 61', Account)).toStrictEqual(Object.assign(new Account(), { owner: 'a' }));
    });

    test.each<[string, (old: CustomerV1) => unknown]>([
      ['Account.owner: expected string, found no value', () => ({})],
      ['Account.limit: expected int32, found string "5"', () => ({ owner: '', limit: '5' })],
      ['expected Account from @Migrate(1), found an instance of CustomerV1', (old) => old],
      ['expected Account from @Migrate(1), found undefined', () => undefined],
      ['expected Account from @Migrate(1), found an instance of Promise', () => Promise.resolve({})],
    ])('is checked: %s', (message, migrate) => {
      expect(() => read('91 a1 61', migratedBy(migrate))).toThrow(message);
      const graphs = serializer.with({ preserveReferences: true });
      expect(() => graphs.deserialize(bytes('91 a1 61'), migratedBy(migrate))).toThrow(message);
    });

    test('goes through the serialization constructor, and its hook runs once', () => {
      @MessagePackObject({ version: 2, versionKey: 1 })
      @Migrate(1, CustomerV1, ({ name }) => ({ code: name }))
      @SerializationConstructor
      class Code {
        @Key(0, t.string) code: string;
        loads = 0;
        constructor(code: string) {
          this.code = code.toUpperCase();
        }
        @AfterDeserialize() loaded() {
          this.loads++;
        }
      }
      expect(read('91 a1 61', Code)).toEqual({ code: 'A', loads: 1 });
    });
  });

  describe('since and until', () => {
    @MessagePackObject({ version: 2, versionKey: 0 })
    @Migrate(1, (old: Price) => Object.assign(old, { cents: old.euros! * 100 }))
    class Price {
      @Key(1, t.number, { until: 2 }) euros?: number;
      @Key(2, t.int32, { since: 2 }) cents!: number;
    }

    test('a member is read and written only in its versions, and a function finishes the step', () => {
      const price = serializer.deserialize(bytes('93 c0 02 a1 78'), Price);
      expect(price.cents).toBe(200);
      expect(hex(serializer.serialize(price))).toBe('93 02 c0 cc c8');
      expect(read('93 02 a1 78 05', Price)).toEqual({ cents: 5 });
    });

    test('they are a step on their own, and ranges that do not meet may share a key', () => {
      @MessagePackObject({ version: 2, versionKey: 0 })
      class Label {
        @Key(1, t.int32, { until: 2 }) code = 0;
        @Key(1, t.string, { since: 2 }) text = 'none';
      }
      expect([read('92 01 07', Label), read('92 02 a1 78', Label)]).toEqual([
        { code: 7, text: 'none' },
        { code: 0, text: 'x' },
      ]);
    });

    test("a subclass inherits the version and its base's function", () => {
      @MessagePackObject()
      class Offer extends Price {
        @Key(3) note = '';
      }
      expect(read('94 c0 02 c0 a1 78', Offer)).toStrictEqual(
        Object.assign(new Offer(), { euros: 2, cents: 200, note: 'x' }),
      );
    });

    test('they do not stand in for a function that a base or an old class had for the step', () => {
      @MessagePackObject()
      class Vip extends Customer {
        @Key(3, { since: 3 }) level = 0;
        @Key(4, { since: 2 }) card = 0;
      }
      @MessagePackObject({ version: 3, versionKey: 0 })
      @Migrate(2, Price, () => ({}))
      class Cost {}
      for (const value of [new Vip(), new Cost()]) {
        expect(() => serializer.serialize(value)).toThrow('nothing leads from version 1 to 2. Add @Migrate(1, …)');
      }
    });
  });
});
