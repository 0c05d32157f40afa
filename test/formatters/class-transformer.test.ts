import { decode, encode } from '@msgpack/msgpack';
import { Exclude, Expose, instanceToPlain, plainToInstance, Transform, Type } from 'class-transformer';
import 'reflect-metadata';
import { ContractlessStandardResolver, MessagePackSerializer } from 'classpack';
import { thrown } from '../support/thrown';

const serializer = new MessagePackSerializer({ resolver: ContractlessStandardResolver });

/** What `emitDecoratorMetadata` adds. It must come before `@Type`, and so stands after it. */
const declaredAs = (type: unknown) => Reflect.metadata('design:type', type);

class Tag {
  name = 'new';
  @Exclude() secret = 's';
}

class Photo {
  width = 1;
}
class Portrait extends Photo {
  person = 'ada';
}
class Landscape extends Photo {
  kind = 'landscape';
  @Type(() => Tag) tag = new Tag();
}
const discriminator = {
  property: 'kind',
  subTypes: [
    { name: 'portrait', value: Portrait },
    { name: 'landscape', value: Landscape },
  ],
};

class Nested {
  @Type(() => Tag) one?: Tag;
  @Type(() => Tag) list?: Tag[];
  @Type(() => Tag) grid?: Tag[][];
  @Type(() => Tag) none: Tag | null = new Tag();
  @Type(() => Nested) next?: Nested;
  @Type(() => Date) at?: Date;
}

class Collections {
  @Type(() => Tag) @declaredAs(Set) set?: Set<Tag>;
  @Type(() => Tag) @declaredAs(Map) map?: Map<string, Tag>;
}

class Renamed {
  @Expose({ name: 'uid' }) id = 0;
  @Expose({ name: 'tag_list' }) @Type(() => Tag) tags: Tag[] = [];
  @Expose({ name: 'out', toPlainOnly: true }) result = 0;
}

class Computed {
  first = 'a';
  @Expose() get initial() {
    return this.first.toUpperCase();
  }
  @Expose({ name: 'len' }) getLength() {
    return this.first.length;
  }
  get unexposed() {
    return 1;
  }
}

class OneWay {
  @Exclude({ toPlainOnly: true }) password = '';
  @Exclude({ toClassOnly: true }) role = 'user';
  @Exclude() cache = '';
  @Expose({ groups: ['admin'] }) salary = 0;
}

@Exclude()
class Closed {
  @Expose() id = 0;
  internal = 'x';
}

class Transformed {
  @Transform(({ value }) => value.join(), { toPlainOnly: true })
  @Transform(({ value }) => value.split(','), { toClassOnly: true })
  words = ['a', 'b'];
  @Transform(({ value }) => `${value}1`) @Transform(({ value, type }) => `${value}${type}`) chained = '';
  @Expose() @Transform(({ obj, key }) => `${key} of ${obj.words}`) derived?: string;
  @Type(() => Date) @Transform(({ value }) => value.getTime(), { toPlainOnly: true }) at = new Date(5);
  @Type(() => Tag) @Transform(({ value }) => ({ ...value }), { toPlainOnly: true }) copied = new Tag();
  @Type(() => Tag) @Transform(({ value }) => value.map(({ name }) => name), { toPlainOnly: true }) names = [new Tag()];
}

class Inheriting extends Renamed {
  @Exclude() own = 1;
  @Expose({ name: 'key' }) override id = 0;
}

class Album {
  @Type(() => Photo, { discriminator }) cover?: Photo;
  @Type(() => Photo, { discriminator }) photos?: Photo[];
  @Type(() => Photo, { discriminator, keepDiscriminatorProperty: true }) kept?: Photo;
}

class Envelope {
  @Type((data) => (data!.object.holds === 'tag' ? Tag : Photo)) body?: Tag | Photo;
  holds = '';
}

class Query {
  @Type(() => Number) page?: number;
  @Type(() => Number) prices?: number[];
  @Type(() => String) zip?: string;
  @Type(() => Boolean) open?: boolean;
  @Type(() => Date) from?: Date;
}

function make<T extends object>(type: new () => T, values: Partial<T> = {}) {
  return Object.assign(new type(), values);
}

test.each<[string, () => object]>([
  [
    'nested classes',
    () => make(Nested, { one: new Tag(), list: [new Tag()], grid: [[new Tag()]], none: null, at: new Date(1) }),
  ],
  ['a class that holds itself', () => make(Nested, { next: make(Nested, { list: [] }) })],
  ['Sets and Maps', () => make(Collections, { set: new Set([new Tag()]), map: new Map([['k', new Tag()]]) })],
  ['exposed names', () => make(Renamed, { id: 4, tags: [new Tag()], result: 2 })],
  ['getters and methods', () => make(Computed, { first: 'ada' })],
  ['exclusions and groups', () => make(OneWay, { password: 'p', role: 'admin', cache: 'c', salary: 9 })],
  ['an excluded class', () => make(Closed, { id: 1, internal: 'y' })],
  ['transforms', () => new Transformed()],
  ['inheritance', () => make(Inheriting, { id: 4, own: 2 })],
  [
    'discriminators',
    () => make(Album, { cover: new Portrait(), photos: [new Landscape(), new Portrait()], kept: new Portrait() }),
  ],
  ['a class picked by the data', () => make(Envelope, { holds: 'tag', body: new Tag() })],
  ['another class picked by the data', () => make(Envelope, { body: new Photo() })],
])('%s: writing gives what instanceToPlain does, and reading what plainToInstance does', (_, create) => {
  const type = create().constructor as new () => object;
  const bytes = serializer.serialize(create());
  expect(decode(bytes)).toEqual(instanceToPlain(create()));
  expect(serializer.deserialize(bytes, type)).toStrictEqual(plainToInstance(type, decode(bytes)));
});

test.each<[string, new () => object, object]>([
  ['members that are hidden one way', OneWay, { password: 'p', role: 'admin', cache: 'c', salary: 9 }],
  ['members that a closed class does not expose', Closed, { id: 1, internal: 'y', extra: 1 }],
  ['members that the class does not have', Photo, { width: 2, extra: { deep: [1] } }],
  ['values for getters and methods', Computed, { initial: 'Z', unexposed: 2, getLength: 3 }],
  ['the own name of a member that is renamed for writing', Renamed, { uid: 1, tag_list: [], result: 5 }],
  ['a discriminator before the members', Album, { cover: { kind: 'portrait', person: 'b' } }],
  ['text for numbers and dates', Query, { page: '2', prices: ['1.50', 3], from: '2024-02-29T10:00:00Z' }],
  ['numbers for text, booleans and dates', Query, { zip: 1234, open: 1, from: 5, page: null }],
])('reading %s gives what plainToInstance does', (_, type, plain) => {
  expect(serializer.deserialize(encode(plain), type)).toStrictEqual(plainToInstance(type, plain));
});

describe('where class-transformer would lose or change data', () => {
  test.each([
    { open: 'false' },
    { open: 2 },
    { page: 'two' },
    { page: '' },
    { page: '9007199254740993' },
    { zip: { a: 1 } },
    { from: 'soon' },
    { from: '2023-02-30' },
  ])('%j is refused', (plain) => {
    expect(thrown(() => serializer.deserialize(encode(plain), Query))).toMatchObject({
      code: 'TYPE_MISMATCH',
      path: `Query.${Object.keys(plain)[0]}`,
    });
  });

  test.each([{ kind: 'macro' }, {}])('%j is not read as the base of a discriminator', (cover) => {
    expect(() => serializer.deserialize(encode({ cover }), Album)).toThrow(
      'Album.cover: expected a kind of portrait, landscape',
    );
  });

  test('an instance that would come back as something else is refused', () => {
    expect(() => serializer.serialize(make(Album, { cover: new Photo() }))).toThrow("one of the discriminator's");
    expect(() => serializer.serialize(Object.assign(new Photo(), { tags: [new Tag()] }))).toThrow(
      'Photo.tags[0]: holds a Tag but has no type. Add one: @Type(() => Tag)',
    );
  });

  test('an exposed member that the data lacks keeps its initializer', () => {
    expect(serializer.deserialize(encode({}), Renamed)).toStrictEqual(new Renamed());
  });

  test('writing a discriminator leaves the instance as it was', () => {
    const album = make(Album, { cover: new Portrait() });
    serializer.serialize(album);
    expect(album.cover).toStrictEqual(new Portrait());
  });
});

test('shared references and cycles pass through a discriminator', () => {
  class Step {
    @Type(() => Step, { discriminator: { property: 'kind', subTypes: [{ name: 'step', value: Step }] } })
    next: Step[] = [];
  }
  const [first, second] = [new Step(), new Step()];
  first.next = [second, second];
  second.next = [second];
  const { next } = serializer.with({ preserveReferences: true }).clone(first);
  expect(next[1]).toBe(next[0]);
  expect(next[0]!.next[0]).toBe(next[0]);
});
