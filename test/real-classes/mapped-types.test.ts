import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';
import { IsInt, MinLength, validateSync } from 'class-validator';
import {
  ContractError,
  ContractlessStandardResolver,
  deserialize,
  deserializeEither,
  IgnoreMember,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  MessagePackSerializer,
  serialize,
  surrogateFormatter,
  t,
  TypeMismatchError,
  ValidationFailedError,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { loadMappedTypes } from './load-mapped-types';

const { IntersectionType, OmitType, PartialType, PickType } = loadMappedTypes();

const asText = surrogateFormatter(t.string, { to: (cents: number) => `${cents}c`, from: (text) => parseInt(text) });

@MessagePackObject()
class User {
  @Key('n', t.string) @MinLength(2) name = 'anon';
  @Key('nick', t.nullable(t.string)) nick: string | null = 'none';
  @Key('tags', t.set(t.string)) tags = new Set<string>();
  @Key('credit') @MessagePackFormatter(asText) credit = 0;
  @IgnoreMember() isAdmin = false;
}

@MessagePackObject()
class Post {
  @Key(0, t.string) title!: string;
  @Key(1, t.int32) likes = 1;
  @Key(2, t.nullable(t.date)) at: Date | null = null;
}

@MessagePackObject()
class Page {
  @Key(0, t.int32) page!: number;
}

const make = <T extends object>(Class: new () => T, members: object) => Object.assign(new Class(), members);

onBothPaths((serializer) => {
  const read = <T extends object>(data: unknown, Class: new () => T) => serializer.deserialize(serialize(data), Class);
  const written = (value: object) => deserialize(serializer.serialize(value));

  describe('PartialType', () => {
    class Bare extends PartialType(User) {}
    @MessagePackObject()
    class Decorated extends PartialType(User) {}

    describe.each([Bare, Decorated, PartialType(User)])('as %p', (Patch) => {
      test('has the keys, descriptors and formatters', () => {
        const data = { n: 'Ada', nick: 'a', tags: ['x'], credit: '5c' };
        const patch = read(data, Patch);
        expect({ ...patch }).toEqual({ name: 'Ada', nick: 'a', tags: new Set(['x']), credit: 5, isAdmin: false });
        expect(written(patch)).toEqual(data);
        expect(() => read({ tags: [1] }, Patch)).toThrow(TypeMismatchError);
      });

      test('keeps absent and null apart, and applies no initializer', () => {
        expect({ ...read({ nick: null }, Patch) }).toEqual({ nick: null, isAdmin: false });
        expect(written(read({ nick: null }, Patch))).toStrictEqual({ nick: null });
        expect(() => read({ n: null }, Patch)).toThrow(TypeMismatchError);
      });

      test('neither reads nor writes an ignored member', () => {
        expect(read({ isAdmin: true }, Patch).isAdmin).toBe(false);
        expect(deserializeEither('{"isAdmin":true}', Patch, { serializer }).isAdmin).toBe(false);
        expect(written(make(Patch, { isAdmin: true }))).not.toHaveProperty('isAdmin');
      });

      test('runs the rules of the members that are there', () => {
        expect(() => read({ n: 'A' }, Patch)).toThrow(ValidationFailedError);
      });
    });

    test('with int keys, writes a map and reads an array too', () => {
      class Patch extends PartialType(Post) {}
      expect({ ...read(['new'], Patch) }).toEqual({ title: 'new' });
      expect(written(read(new Map([[2, null]]), Patch))).toEqual(new Map([[2, null]]));
    });

    test('leaves the members that a subclass declares as they are declared', () => {
      class Patch extends PartialType(Post) {
        @Key(3, t.int32) id!: number;
        @Key(4, t.int32) retries = 3;
        @Key(5) @IsInt() revision?: number;
        @Key(6, t.optional(t.string)) note?: string;
      }
      const patch = read(new Map([3, 5].map((key) => [key, 7])), Patch);
      expect({ ...patch }).toEqual({ id: 7, retries: 3, revision: 7 });
      expect(serializer.clone(patch)).toEqual(patch);
      expect(() => read(new Map([[5, 1]]), Patch)).toThrow(/Patch.id: expected int32, found no value/);
      expect(() => read(new Map([[3, 1]]), Patch)).toThrow(ValidationFailedError);
    });

    test('stays an array where a subclass declares every key again', () => {
      @MessagePackObject()
      class Patch extends PartialType(Page) {
        @Key(0, t.optional(t.int32)) override page?: number = undefined;
      }
      expect(written(new Patch())).toEqual([null]);
    });
  });

  test('PickType and OmitType have just their members, which stay required', () => {
    class Picked extends PickType(Post, ['title', 'at']) {}
    class Omitted extends OmitType(Post, ['likes']) {}
    for (const Class of [Picked, Omitted]) {
      const value = read(['a', 5, new Date(1)], Class);
      expect({ ...value }).toEqual({ title: 'a', at: new Date(1) });
      expect(written(value)).toEqual(['a', null, new Date(1)]);
      expect(() => read([], Class)).toThrow(/title: expected string/);
    }
  });

  test('a subclass may declare an ignored member that it omitted', () => {
    class Promote extends OmitType(User, ['isAdmin']) {
      @Key('admin', t.boolean) isAdmin = false;
    }
    expect(read({ admin: true }, Promote).isAdmin).toBe(true);
  });

  test('mapped types nest, and take what their source inherits', () => {
    @MessagePackObject()
    class Staff extends User {
      @Key('desk', t.int32) desk = 1;
      @Key('name', t.string) override name = 'staff';
    }
    class Short extends OmitType(PartialType(Staff), ['tags']) {}
    class Shorter extends PickType(Short, ['name', 'desk', 'nick', 'isAdmin']) {}
    const data = { name: 'Ada', nick: null, tags: ['x'], credit: '1c', isAdmin: true };
    expect({ ...read(data, Shorter) }).toEqual({ name: 'Ada', nick: null, isAdmin: false });
  });

  test('in an intersection, only the partial half may be absent', () => {
    @MessagePackObject()
    class Id {
      @Key('id', t.int32) id!: number;
    }
    class Patch extends IntersectionType(PartialType(User), Id) {}
    expect({ ...read({ id: 1, isAdmin: true }, Patch) }).toEqual({ id: 1, isAdmin: false });
    expect(() => read({ n: 'Ada' }, Patch)).toThrow(/Patch.id/);
  });

  test('int keys that clash in an intersection are refused, and names or a new key cure that', () => {
    class Clash extends IntersectionType(Post, Page) {}
    expect(() => read([], Clash)).toThrow(/Clash.page: duplicate key 0, which title has too/);
    class Rekeyed extends IntersectionType(Post, Page) {
      @Key(3, t.int32) override page = 0;
    }
    expect(read(['a', 1, null, 2], Rekeyed)).toMatchObject({ title: 'a', page: 2 });
    @MessagePackObject({ keyAsPropertyName: true })
    class Named extends IntersectionType(Post, Page) {}
    expect(read({ title: 'a', page: 2 }, Named)).toMatchObject({ title: 'a', page: 2 });
    expect(() => read({ title: 'a', page: 'x' }, Named)).toThrow(TypeMismatchError);
  });

  test('a field with no key is refused on reading, and the advice works', () => {
    class Plain {
      note = '';
    }
    class Mixed extends IntersectionType(User, Plain) {}
    expect(() => read({ note: 'x' }, Mixed)).toThrow(ContractError);
    expect(() => read({ note: 'x' }, Mixed)).toThrow(/Mixed.note: has no key.*keyAsPropertyName: true/);
    @MessagePackObject({ keyAsPropertyName: true })
    class Cured extends IntersectionType(User, Plain) {}
    expect(read({ n: 'Ada', note: 'x' }, Cured)).toMatchObject({ name: 'Ada', note: 'x' });
  });

  test('keyAsPropertyName is carried, with the fields that start undefined', () => {
    @MessagePackObject({ keyAsPropertyName: true })
    class Note {
      text = '';
      title: string | undefined = undefined;
      @Type(() => Page) page: Page | undefined = undefined;
      @Exclude() secret = 's';
    }
    class Patch extends PartialType(OmitType(Note, ['text'])) {}
    const patch = read({ title: 'a', text: 'b', page: [2], secret: 'x' }, Patch);
    expect({ ...patch }).toEqual({ title: 'a', page: make(Page, { page: 2 }), secret: 's' });
    expect(patch.page).toBeInstanceOf(Page);
  });

  test('a mapped type has the members of the current version, and no version', () => {
    @MessagePackObject({ version: 2 })
    class Item {
      @Key('old', t.optional(t.string), { until: 2 }) old?: string;
      @Key('new', t.string, { since: 2 }) fresh = 'x';
    }
    class Copy extends OmitType(Item, []) {}
    expect(written(read({ old: 'a', new: 'b' }, Copy))).toStrictEqual({ new: 'b' });
  });
});

describe('data that has names for keys', () => {
  test('is still what the contractless resolver writes and reads, without what is ignored', () => {
    const serializer = new MessagePackSerializer({ resolver: ContractlessStandardResolver });
    class PostPatch extends PartialType(Post) {}
    class UserPatch extends PartialType(User) {}
    const post = serializer.deserialize(serialize({ title: 'a' }), PostPatch);
    expect(deserialize(serializer.serialize(post))).toEqual({ title: 'a', likes: 1, at: null });
    const user = serializer.deserialize(serialize({ name: 'Ada', isAdmin: true }), UserPatch);
    expect([user.name, user.isAdmin]).toEqual(['Ada', false]);
  });

  test('is still written and read with keyAsPropertyName', () => {
    @MessagePackObject({ keyAsPropertyName: true })
    class Patch extends PartialType(User) {}
    for (const data of [{ name: 'Ada' }, { n: 'Ada' }])
      expect(deserialize(serialize(deserialize(serialize(data), Patch)))).toEqual({ name: 'Ada' });
  });
});

test('what @Exclude hides in a source stays hidden', () => {
  @MessagePackObject({ keyAsPropertyName: true })
  @Exclude()
  class Guarded {
    @Expose() id = 0;
    secret = 'initial';
  }
  class Shown extends OmitType(Guarded, []) {}
  expect(deserialize(serialize(new Shown()))).toEqual({ id: 0 });
  expect(deserialize(serialize({ secret: 'sent' }), Shown).secret).toBe('initial');

  @MessagePackObject({ keyAsPropertyName: true })
  class Member {
    id = 0;
    @Exclude() isAdmin = false;
  }
  class Without extends OmitType(Member, ['isAdmin']) {}
  const contractless = new MessagePackSerializer({ resolver: ContractlessStandardResolver });
  expect(contractless.deserialize(serialize({ isAdmin: true }), Without)).toEqual({ id: 0 });
});

describe('of a contractless class', () => {
  const serializer = new MessagePackSerializer({ resolver: ContractlessStandardResolver });
  class Account {
    name = '';
    @MessagePackFormatter(asText) credit = 0;
    @IgnoreMember() isAdmin?: boolean;
  }
  class Partial extends PartialType(Account) {}
  class Omitted extends OmitType(Account, ['isAdmin']) {}
  class Picked extends PickType(Partial, ['name', 'credit']) {}

  test.each([Partial, Omitted, Picked])('%p hides what is ignored, and keeps formatters', (Class) => {
    const value = serializer.deserialize(serialize({ name: 'a', credit: '5c', isAdmin: true }), Class);
    expect({ ...value }).toEqual({ name: 'a', credit: 5 });
    const bytes = serializer.serialize(Object.assign(value, { isAdmin: true }));
    expect(deserialize(bytes)).toEqual({ name: 'a', credit: '5c' });
  });
});

describe('the other libraries see no difference', () => {
  @MessagePackObject()
  class Base {
    @Key('code') code = '';
    @Key('free') free = '';
    @IgnoreMember() local = '';
  }
  class Shouting extends Base {
    @Transform(({ value }) => value.toUpperCase()) @MinLength(1) override code = '';
  }

  test.each([
    ['PartialType', PartialType(Shouting)],
    ['IntersectionType', IntersectionType(Shouting, Base)],
  ])('in a %s', (_, Mapped) => {
    const value = plainToInstance(Mapped, { code: 'a', free: 'b', local: 'c' });
    expect(instanceToPlain(value)).toEqual({ code: 'A', free: 'b', local: 'c' });
    const errors = validateSync(value, { whitelist: true, forbidNonWhitelisted: true });
    expect(errors.map(({ property }) => property)).toEqual(['free', 'local']);
  });
});
