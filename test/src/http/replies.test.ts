// These requests are made and read in one process, and never sent.
import { decode } from '@msgpack/msgpack';
import { Exclude, Transform, Type } from 'class-transformer';
import {
  ContractlessStandardResolver,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  surrogateFormatter,
  t,
} from 'classpack';
import { DateTimeOffset, dotnet, DotnetTypelessResolver } from 'classpack/dotnet';
import { createRequest, createResponse, readBody } from 'classpack/http';
import Decimal from 'decimal.js';
import { onBothPaths } from '../../support/both-paths';
import { thrown } from '../../support/thrown';
import { Account, JSON_TYPE, Line, MSGPACK } from './models';
import { hiding, Page, REPLIES } from './replies';

const url = 'http://127.0.0.1/';
const reply = (accept: string, value, type?, options = {}) =>
  createResponse(new Request(url, { headers: { accept } }), value, type, options);
const bytesOf = async (response: Response) => new Uint8Array(await response.arrayBuffer());

async function expectBoth(value, type, options, expected) {
  expect(await reply(JSON_TYPE, value, type, options).json()).toEqual(expected);
  expect(decode(await bytesOf(reply(MSGPACK, value, type, options)))).toEqual(expected);
}

onBothPaths((standard) => {
  const contractless = standard.with({ resolver: ContractlessStandardResolver });

  test.each(Object.entries(REPLIES))(
    'a reply follows toJSON and hides what is ignored: %s',
    async (_, [make, seen]) => {
      await expectBoth(make(), undefined, { serializer: standard }, seen);
      await expectBoth(make(), t.any, { serializer: standard.with({ strict: true, sortKeys: true }) }, seen);
    },
  );

  test("a contractless class's toJSON is followed at the root, as a member and as a declared type", async () => {
    class Login {
      name = 'ada';
      token = 'secret';
      @Exclude() hash = 'secret';
      toJSON() {
        return { ...this, token: undefined };
      }
    }
    class Visit {
      @Type(() => Login) login = new Login();
      extra = hiding();
      @Type(() => Login, { discriminator: { property: 'kind', subTypes: [{ name: 'login', value: Login }] } })
      last = new Login();
    }
    const options = { serializer: contractless };
    await expectBoth(new Login(), undefined, options, { name: 'ada' });
    await expectBoth([new Login()], t.array(Login), options, [{ name: 'ada' }]);
    await expectBoth(new Visit(), undefined, options, {
      login: { name: 'ada' },
      extra: { shown: 'a' },
      last: { name: 'ada' },
    });
  });

  test.each([JSON_TYPE, MSGPACK])('a declared contractless class reads back unless toJSON hides: %s', async (type) => {
    class Money {
      cents = 0;
      toJSON() {
        return `${this.cents / 100} EUR`;
      }
    }
    class Bill {
      id = 0n;
      @Type(() => Date) at = new Date(0);
      @Type(() => Money) total = new Money();
      toJSON() {
        return { ...this, id: String(this.id), at: this.at.toISOString() };
      }
    }
    const options = { serializer: contractless };
    const total = Object.assign(new Money(), { cents: 150 });
    const bill = Object.assign(new Bill(), { id: 2n ** 60n, total });
    expect(await readBody(reply(type, total, Money, options), Money, options)).toStrictEqual(total);
    expect(await readBody(reply(type, bill, Bill, options), Bill, options)).toStrictEqual(bill);
    await expectBoth(total, undefined, options, '1.5 EUR');
  });

  test('a declared class follows a toJSON that masks, or that is its only form', async () => {
    class Card {
      number = '4111';
      toJSON() {
        return { number: '***' };
      }
    }
    class Payment {
      @Type(() => Card) card = new Card();
      @Type(() => Decimal) amount = new Decimal('1.5');
      @Type(() => Page) page = new Page([1]);
    }
    const seen = { card: { number: '***' }, amount: '1.5', page: [1] };
    await expectBoth(new Payment(), Payment, { serializer: contractless }, seen);
  });

  test('a descriptor comes before toJSON', async () => {
    const cents = t.custom(
      'cents',
      surrogateFormatter(t.int32, {
        to: (value: Decimal) => value.times(100).toNumber(),
        from: (value) => new Decimal(value).div(100),
      }),
    );
    await expectBoth([new Decimal('1.5')], t.array(cents), { serializer: standard }, [150]);
    await expectBoth(new Decimal('1.5'), cents, { serializer: standard }, 150);
  });

  test('dates, bytes and the types of .NET keep their own forms', async () => {
    const plain = { at: new Date(0), data: Buffer.from('a'), page: new Page([]) };
    expect(await bytesOf(reply(MSGPACK, plain, undefined, { serializer: standard }))).toEqual(
      standard.serialize({ ...plain, page: [] }),
    );
    const serializer = standard.with({ resolver: DotnetTypelessResolver });
    const times = [standard.deserialize(standard.serialize([new Date(0), 60]), dotnet.dateTimeOffset)];
    expect(times[0]).toBeInstanceOf(DateTimeOffset);
    for (const type of [undefined, t.array(t.typeless)])
      expect(await bytesOf(reply(MSGPACK, times, type, { serializer }))).toEqual(serializer.serialize(times, type));
  });

  test('references keep shared values and cycles across a toJSON', async () => {
    const serializer = standard.with({ preserveReferences: true });
    const page = new Page(['text', 'text']);
    const value: any = { first: page, second: page };
    value.self = value;
    const read: any = await readBody(reply(MSGPACK, value, undefined, { serializer }), t.any, { serializer });
    expect(read.first).toEqual(['text', 'text']);
    expect(read.second).toBe(read.first);
    expect(read.self).toBe(read);

    @MessagePackObject()
    class Holder {
      @Key(0, t.any) page = page;
    }
    expect(thrown(() => reply(MSGPACK, new Holder(), Holder, { serializer }))).toMatchObject({
      code: 'CONTRACT',
      path: 'Holder.page',
    });
  });
});

test('a wrapper is refused if its properties are not all there is to it', () => {
  class Masked {
    line = new Line();
    @Transform(() => '***') card = '4111';
  }
  class Excluding {
    line = new Line();
    @Exclude() card = '4111';
  }
  for (const value of [new Masked(), new Excluding(), Object.assign(new Error(), { line: new Line() })])
    expect(thrown(() => reply(JSON_TYPE, value)).code).toBe('CONTRACT');
});

test('a toJSON that throws or never ends is an error', () => {
  const endless = () => ({ toJSON: () => [endless()] });
  expect(thrown(() => reply(MSGPACK, endless())).code).toBe('LIMIT');
  expect(thrown(() => reply(MSGPACK, { toJSON: () => JSON.parse('{') })).code).toBe('USER_CODE');
});

describe.each([JSON_TYPE, MSGPACK])('the options of a route, in %s', (type) => {
  const headers = { 'content-type': type };
  const owner = Object.assign(new Account(), { role: 'owner' });

  test('partial keeps absent members absent, from client to server and back', async () => {
    const patch = Object.assign(new Account(), { name: undefined, bio: null });
    const request = createRequest(url, patch, Account, { headers, partial: true });
    const read = await readBody(request, Account, { partial: true });
    const answer = await readBody(reply(type, read, Account, { partial: true }), Account, { partial: true });
    for (const { name, bio } of [read, answer]) expect([name, bio]).toEqual([undefined, null]);
  });

  test('groups show their members only where they are named', async () => {
    const roleFor = async (written: string[], read: string[]) =>
      (
        await readBody(reply(type, owner, Account, { groups: written }), Account, {
          groups: read,
        })
      ).role;
    expect(await roleFor(['admin'], ['admin'])).toBe('owner');
    expect(await roleFor(['user'], ['admin'])).toBe('guest');
    expect(await roleFor(['admin'], ['user'])).toBe('guest');
  });

  test('groups add their rules to those with no group, unless the serializer says otherwise', async () => {
    const bad = Object.assign(new Account(), { name: '', role: 'king' });
    const pathsFor = (options) =>
      readBody(createRequest(url, bad, Account, { headers, groups: ['admin'] }), Account, options).catch(({ body }) =>
        body.errors.map(({ path }) => path),
      );
    expect(await pathsFor({ groups: ['admin'] })).toEqual(['Account.name', 'Account.role']);
    expect(await pathsFor({ groups: [] })).toEqual(['Account.name']);
    const serializer = new MessagePackSerializer({ validate: { always: false } });
    expect(await pathsFor({ groups: ['admin'], serializer })).toEqual(['Account.role']);
  });
});

test.each([{ groups: 'admin' }, { groups: 1 }, { groups: null }, { partial: 'yes' }])(
  'the options %j are refused',
  (options) => {
    expect(thrown(() => reply(JSON_TYPE, 1, undefined, options)).code).toBe('CONTRACT');
  },
);
