import { Exclude, Expose, Transform } from 'class-transformer';
import {
  CompositeResolver,
  ContractlessStandardResolver,
  deserialize,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  SerializationConstructor,
  serialize,
  StandardResolver,
  surrogateFormatter,
  t,
} from 'classpack';
import { decodeArchive, encodeArchive } from 'classpack/archive';
import { onBothPaths } from '../support/both-paths';
import { hex } from '../support/hex';
import { thrown } from '../support/thrown';
import { collect } from './trip';

@MessagePackObject()
class Account {
  @Key(0, t.int32) id = 0;
}

@MessagePackObject()
class Label {
  @Key('text', t.string) text = 'x';
}

const accounts = () => [1, 2].map((id) => Object.assign(new Account(), { id }));

onBothPaths((plain) => {
  const serializer = plain.with({ preserveReferences: true });

  test('nil in a member with a surrogate takes no id, whether the surrogate takes nil or not', () => {
    for (const stored of [t.string, t.nullable(t.string), t.raw]) {
      @MessagePackObject()
      class Payment {
        @Key(0)
        @MessagePackFormatter(surrogateFormatter(stored as typeof t.any, { to: String, from: () => undefined }))
        memo?: unknown;
        @Key(1, t.array(Account)) accounts = accounts();
        @Key(2, Account) payee = this.accounts[1]!;
      }
      const again = serializer.clone(new Payment());
      expect(again.payee).toBe(again.accounts[1]);
    }
  });

  test('a value that its formatter writes as nil is refused inside a nullable, where it would shift later ids', () => {
    class Nothing {}
    const formatter = { serialize: (writer) => writer.writeNil(), deserialize: (reader) => reader.tryReadNil() };
    const resolver = CompositeResolver.create({ formatters: [[Nothing, formatter]], resolvers: [StandardResolver] });
    expect(
      thrown(() => serializer.with({ resolver }).serialize([new Nothing()], t.array(t.nullable(Nothing)))).message,
    ).toContain('is written as nil');
  });

  test('members that are only written count their ids on reading too', () => {
    @MessagePackObject()
    class Keyed {
      @Key(0, t.array(t.string)) @Exclude({ toClassOnly: true }) get labels() {
        return ['a', 'b'];
      }
      @Key(1, t.array(Account)) list: Account[] = [];
    }
    class Loose {
      @Exclude({ toClassOnly: true }) labels = ['a', 'b'];
      list: object[] = [];
    }
    const [account] = accounts();
    const shared = { id: 1 };
    const keyed = serializer.clone(Object.assign(new Keyed(), { list: [account, account] }));
    const loose = serializer
      .with({ resolver: ContractlessStandardResolver })
      .clone(Object.assign(new Loose(), { list: [shared, shared] }));
    for (const { list } of [keyed, loose]) {
      expect(list[0]).toEqual({ id: 1 });
      expect(list[1]).toBe(list[0]);
    }
  });

  test('two members that are exposed under one name each read it', () => {
    class Person {
      @Expose({ name: 'name' }) @Transform(({ value }) => value?.given, { toClassOnly: true }) given?: string;
      @Expose({ name: 'name' }) @Transform(({ value }) => value?.family, { toClassOnly: true }) family?: string;
    }
    const person = plain
      .with({ resolver: ContractlessStandardResolver })
      .deserialize(serialize({ name: { given: 'A', family: 'B' } }), Person);
    expect({ ...person }).toEqual({ given: 'A', family: 'B' });
  });

  test('a reference behind an instance in untyped data is followed with types, and refused without', () => {
    const [a, b] = [{ a: 1 }, { b: 2 }];
    const bytes = serializer.serialize([new Label(), a, b, b]);
    expect(hex(bytes)).toMatch(/c7 05 01 d2 00 00 00 05$/);
    expect(serializer.deserialize(bytes, t.tuple(Label, t.any, t.any, t.any))).toEqual([new Label(), a, b, b]);
    expect(thrown(() => serializer.deserialize(bytes)).message).toContain('Read the value with its type');
    expect(thrown(() => serializer.deserialize(bytes, t.array(t.any))).code).toBe('FORMAT');
  });

  test('an instance with int keys in untyped data counts as plain data does, so its references need no type', () => {
    const b = { b: 2 };
    expect(serializer.deserialize(serializer.serialize([new Account(), { a: 1 }, b, b]))).toEqual([
      [0],
      { a: 1 },
      b,
      b,
    ]);
  });

  test('a cycle is refused where a constructor copies a list that is still being read', () => {
    @MessagePackObject()
    @SerializationConstructor('team')
    class Member {
      @Key(0, t.array(() => Member)) team: Member[];
      constructor(team: Member[]) {
        this.team = [...team];
      }
    }
    const member = new Member([]);
    member.team.push(member);
    expect(thrown(() => serializer.clone(member.team, t.array(Member))).message).toContain('copied it before');
  });

  test('an archive whose enum became a string gives the records without references, and refuses the others', async () => {
    const paymentWith = (state) => {
      @MessagePackObject()
      class Payment {
        @Key(0, state) state = 'open';
        @Key(1, t.array(Account)) accounts = accounts();
      }
      return Payment;
    };
    const [Old, New] = [paymentWith(t.enum({ Open: 'open' })), paymentWith(t.string)];
    const shared = new Old();
    shared.accounts.push(shared.accounts[1]!);
    const bytes = Buffer.concat(await collect(encodeArchive(Old, [new Old(), shared], { serializer })));
    const records = decodeArchive(bytes, New, { serializer });
    expect((await records.next()).value).toEqual(new New());
    await expect(records.next()).rejects.toThrow('has another type now');
  });

  test('kept members are refused where they hold references, or where their key has a meaning', () => {
    @MessagePackObject({ keyAsPropertyName: true, keepUnknown: true })
    class Profile {
      userId = 0;
    }
    const list = [1];
    const withReferences = serializer.deserialize(serializer.serialize({ a: list, b: list }), Profile);
    expect(thrown(() => plain.serialize(withReferences)).message).toContain('hold references');
    const snake = plain.with({ namingPolicy: 'snake_case' });
    const profile = snake.deserialize(serialize({ user_id: 1, userId: 2 }), Profile);
    expect(thrown(() => plain.serialize(profile)).message).toContain('Write it with the options that read it');
    expect(deserialize(snake.serialize(profile))).toEqual({ user_id: 1, userId: 2 });
  });
});
