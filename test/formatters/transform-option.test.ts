import { decode, encode } from '@msgpack/msgpack';
import {
  type ClassTransformOptions,
  Expose,
  instanceToPlain,
  plainToInstance,
  Transform,
  Type,
} from 'class-transformer';
import { Min } from 'class-validator';
import fc from 'fast-check';
import 'reflect-metadata';
import {
  ContractlessStandardResolver,
  deserializeEither,
  fromJson,
  getJsonSchema,
  IgnoreMember,
  Key,
  LimitError,
  MessagePackFormatter,
  MessagePackObject,
  MessagePackSerializer,
  SerializationConstructor,
  type SerializerOptions,
  surrogateFormatter,
  t,
  toJson,
  TypeMismatchError,
  ValidationFailedError,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { thrown } from '../support/thrown';
import { classOf, models, NAMES, optionSets } from '../support/transformer-models';

const declaredAs = (type: unknown) => Reflect.metadata('design:type', type);
const make = <T extends object>(target: new () => T, members: Partial<T>) => Object.assign(new target(), members);

@MessagePackObject()
class User {
  @Key(0, t.string) @Expose() name = '';
  @Key(1, t.string) @Expose({ groups: ['admin'] }) role = 'guest';
  @Key(2, t.int32) age = 0;
  @Key(3, t.string) @Expose({ since: 2 }) nick = '';
}
const ada = make(User, { name: 'ada', role: 'root', age: 36, nick: 'a' });

@MessagePackObject()
class Price {
  @Key(0, t.int32)
  @Transform(({ value }) => value * 100, { toPlainOnly: true })
  @Transform(({ value }) => value / 100, { toClassOnly: true })
  amount = 0;
}

onBothPaths((base) => {
  const under = (transform: SerializerOptions['transform'], others?: SerializerOptions) =>
    base.with({ resolver: ContractlessStandardResolver, transform, ...others });
  const stored = (transform: SerializerOptions['transform'], value: unknown) =>
    decode(under(transform).serialize(value));

  describe('on random classes and options', () => {
    const runs = { seed: 7, numRuns: 500 };

    test('writing gives what instanceToPlain does', () => {
      const property = fc.property(models, optionSets, (model, options) => {
        const value = Object.assign(new (classOf(model))(), { a: '1', b: '2', _c: '3', d: '4' });
        const written = stored(options, value);
        const entries = (items: unknown[]) => items.flatMap((item, at) => (item === null ? [] : [[NAMES[at], item]]));
        const named = Array.isArray(written) ? Object.fromEntries(entries(written)) : written;
        expect(named).toStrictEqual(instanceToPlain(value, options));
      });
      fc.assert(property, runs);
    });

    test('reading gives what plainToInstance does', () => {
      const property = fc.property(models, optionSets, fc.subarray(NAMES), (model, options, present) => {
        // class-transformer looks for the groups, @Exclude and prefix of a renamed member under the wrong name.
        const members = model.members.map((member, at) => ({
          ...member,
          isRenamed:
            member.isRenamed && Object.keys(member.expose ?? NAMES).length === 0 && !member.exclude && at % 3 === 0,
        }));
        const Random = classOf({ ...model, members });
        const isByName = !options.ignoreDecorators && ['contractless', 'names'].includes(model.form);
        const keyOf = (name: string) => (isByName && members[NAMES.indexOf(name)]!.isRenamed ? `$${name}` : name);
        const plain = Object.fromEntries(present.map((name) => [keyOf(name), `given ${name}`]));
        const bytes = encode(model.form === 'ints' ? NAMES.map((name) => plain[name] ?? null) : plain);
        expect(under(options).deserialize(bytes, Random)).toStrictEqual(plainToInstance(Random, plain, options));
      });
      fc.assert(property, runs);
    });
  });

  describe('hidden members', () => {
    test('keep their place in an array, and are not read', () => {
      expect(stored({ version: 1 }, ada)).toEqual(['ada', null, 36, null]);
      expect(stored({ groups: ['admin'] }, ada)).toEqual(['ada', 'root', 36, 'a']);
      const reader = under({ version: 1 }, { unknownMembers: 'throw' });
      expect(reader.deserialize(base.serialize(ada), User)).toEqual(make(User, { name: 'ada', age: 36 }));
      expect(reader.clone(ada).role).toBe('guest');
    });

    test('are all stored without the option', () => {
      expect(stored(undefined, ada)).toEqual(['ada', 'root', 36, 'a']);
      expect(decode(under({}).with({ transform: undefined }).serialize(ada))).toEqual(['ada', 'root', 36, 'a']);
    });

    test("keep their place among a constructor's arguments", () => {
      @MessagePackObject()
      @SerializationConstructor()
      class Account {
        @Key(0, t.string) @Expose({ groups: ['admin'] }) role: string;
        @Key(1, t.string) name: string;
        constructor(role = 'guest', name = '') {
          this.role = role;
          this.name = name;
        }
      }
      expect(under({}).clone(new Account('root', 'ada'))).toEqual(new Account('guest', 'ada'));
    });

    test('are not read under the name that @Expose gives them', () => {
      class Renamed {
        @Expose({ name: 'r', groups: ['admin'] }) role = 'guest';
      }
      const bytes = encode({ r: 'root' });
      expect(under({}).deserialize(bytes, Renamed)).toEqual(new Renamed());
      expect(under({ groups: ['admin'] }).deserialize(bytes, Renamed).role).toBe('root');
    });

    test('stay out of JSON and its schema', () => {
      const serializer = under({ excludeExtraneousValues: true });
      expect(JSON.parse(toJson(serializer.serialize(ada), User, { serializer }))).not.toHaveProperty('role');
      const json = '{"name":"eve","role":"root","1":"root","age":3}';
      expect(deserializeEither(Buffer.from(json), User, { serializer })).toEqual(make(User, { name: 'eve' }));
      expect(decode(fromJson(json, User, { serializer }))).toEqual(['eve', null, null, '']);
      expect(getJsonSchema(User, { serializer }).prefixItems).toMatchObject([
        { title: 'name' },
        {},
        {},
        { title: 'nick' },
      ]);
      expect(JSON.stringify(getJsonSchema(User, { serializer }))).not.toMatch(/role|age/);
    });

    test.each([
      { ignoreDecorators: true },
      { ignoreDecorators: true, excludeExtraneousValues: true },
      { groups: ['x'] },
    ])('include @IgnoreMember under %j', (options) => {
      class Loose {
        @Expose() id = 1;
        @Expose({ groups: ['x'] }) @IgnoreMember() token = 'secret';
      }
      @MessagePackObject({ keyAsPropertyName: true })
      class Keyed extends Loose {}
      for (const target of [Loose, Keyed]) {
        expect(stored(options, new target())).toEqual({ id: 1 });
        expect(under(options).deserialize(encode({ token: 'forged' }), target).token).toBe('secret');
      }
    });

    test("do not take a variant's tag with them", () => {
      @MessagePackObject({ keyAsPropertyName: true })
      class Circle {
        kind = 'circle' as const;
        @Expose() radius = 1;
      }
      const copy = under({ strategy: 'excludeAll' }).clone(
        make(Circle, { radius: 2 }),
        t.variant('kind', { circle: Circle }),
      );
      expect(copy).toEqual(make(Circle, { radius: 2 }));
    });

    test('with a prefix are left out of plain data too, and need no key', () => {
      @MessagePackObject()
      class Row {
        @Key(0) data: unknown = { _a: 1, list: [{ _b: 2, c: 3 }] };
        _cache = 1;
      }
      const serializer = under({ excludePrefixes: ['_'] }, { strict: true });
      const bytes = base.serialize([{ _a: 1, b: 2 }]);
      expect(decode(serializer.serialize(new Row()))).toEqual([{ list: [{ c: 3 }] }]);
      expect(serializer.deserialize(bytes, Row).data).toEqual({ b: 2 });
    });
  });

  describe('@Transform on a class with keys', () => {
    test('runs only with the option, and the descriptor is what is stored', () => {
      const price = make(Price, { amount: 1.5 });
      expect(stored({}, price)).toEqual([150]);
      expect(under({}).clone(price)).toEqual(price);
      expect(stored(undefined, make(Price, { amount: 2 }))).toEqual([2]);
      expect(deserializeEither(Buffer.from('{"amount":250}'), Price, { serializer: under({}) }).amount).toBe(2.5);
      expect(thrown(() => stored({}, make(Price, { amount: 0.001 }))).message).toMatch(/Its @Transform gave that/);
    });

    test('may store anything for a member with no descriptor, also under strict', () => {
      @MessagePackObject()
      class Event {
        @Key(0)
        @Transform(({ value }) => value.getTime(), { toPlainOnly: true })
        @Transform(({ value }) => new Date(value), { toClassOnly: true })
        @declaredAs(Date)
        at = new Date(5);
        @Key(1, t.nullable(t.string)) @Transform(() => null) masked: string | null = 'x';
        @Key(2) @Transform(() => undefined) dropped = 'y';
        @Key(3) last = 1;
      }
      const event = make(Event, { at: new Date(9) });
      expect(stored({}, event)).toEqual([9, null, null, 1]);
      expect(under({}, { strict: true }).clone(event)).toEqual(make(Event, { at: new Date(9), masked: null }));
    });

    test('may store another type under t.any, as the error advises', () => {
      const dated = (type: typeof t.date | typeof t.any) => {
        @MessagePackObject()
        class Dated {
          @Key(0, type as typeof t.any)
          @Transform(({ value }) => value.toISOString(), { toPlainOnly: true })
          @Transform(({ value }) => new Date(value), { toClassOnly: true })
          at = new Date(0);
        }
        return make(Dated, { at: new Date(5) });
      };
      expect(() => stored({}, dated(t.date))).toThrow(/give @Key the type t\.any/);
      expect(under({}, { strict: true }).clone(dated(t.any)).at).toEqual(new Date(5));
    });

    test('sees the data by names, and the options', () => {
      @MessagePackObject()
      class Line {
        @Key(0) @Transform(({ obj, options }) => `${obj.count} ${options.version}`, { toClassOnly: true }) text = '';
        @Key(1) count = 0;
      }
      expect(under({ version: 3 }).deserialize(encode(['', 4]), Line).text).toBe('4 3');
    });

    test('gives values that are validated', () => {
      class Inner {
        @Min(1) size = 0;
      }
      @MessagePackObject()
      class Outer {
        @Key(0, t.int32) @Transform(({ value }) => make(Inner, { size: value }), { toClassOnly: true }) inner: any;
      }
      expect(under({}).deserialize(encode([1]), Outer).inner.size).toBe(1);
      expect(() => under({}).deserialize(encode([0]), Outer)).toThrow(ValidationFailedError);
    });

    test('works with references and omitDefaults', () => {
      const price = make(Price, { amount: 3 });
      const [first, second] = under({}, { preserveReferences: true, omitDefaults: true }).clone(
        [price, price],
        t.array(Price),
      );
      expect(first).toEqual(price);
      expect(second).toBe(first);
    });

    test('is refused by strict while it would not run, with advice that works', () => {
      class Loose {
        @MessagePackFormatter(surrogateFormatter(t.int32, { to: (n: number) => n, from: (n) => n }))
        @Transform(({ value }) => value + 1)
        count = 1;
      }
      for (const [value, expected] of [
        [make(Price, { amount: 2 }), [200]],
        [new Loose(), { count: 2 }],
      ]) {
        expect(() => under(undefined, { strict: true }).serialize(value)).toThrow(/would not run.*transform: \{\}/);
        expect(decode(under({}, { strict: true }).serialize(value))).toEqual(expected);
      }
    });
  });

  test('an exposed getter needs a key, and is then only written', () => {
    @MessagePackObject()
    class Keyless {
      @Key(0) name = 'ada';
      @Expose() get initial() {
        return this.name[0];
      }
    }
    @MessagePackObject()
    class Keyed {
      @Key(0) name = 'ada';
      @Key(1) @Expose() get initial() {
        return this.name[0];
      }
    }
    expect(() => stored({}, new Keyless())).toThrow(/Keyless.initial.*is exposed, but has no key/);
    expect(stored({}, new Keyed())).toEqual(['ada', 'a']);
    expect(under({}).clone(new Keyed())).toEqual(new Keyed());
  });

  test('an absent exposed member keeps its initializer unless an option says otherwise', () => {
    expect(under({ groups: ['admin'] }).deserialize(encode(['ada']), User).role).toBe('guest');
    const unsetting = under({ groups: ['admin'], exposeDefaultValues: false });
    expect(unsetting.deserialize(encode(['ada']), User).role).toBeUndefined();
  });

  describe('conversion', () => {
    class Query {
      @declaredAs(Number) page = 1;
      @declaredAs(String) text = '';
      @declaredAs(Date) at = new Date(0);
    }
    @MessagePackObject()
    class KeyedQuery {
      @Key(0, t.uint8) page = 1;
      @Key(1, t.optional(t.string)) text?: string;
      @Key(2, t.array(t.int32)) @Type(() => Number) ids: number[] = [];
    }
    const options = { enableImplicitConversion: true };

    test.each([false, true])('is implicit on request, with preserveReferences %s', (preserveReferences) => {
      const serializer = under(options, { preserveReferences });
      const plain = { page: '2', text: 7, at: '2020-01-02T00:00:00.000Z' };
      expect(serializer.deserialize(encode(plain), Query)).toEqual(plainToInstance(Query, plain, options));
      expect(serializer.deserialize(encode(['2', 7]), KeyedQuery)).toEqual(make(KeyedQuery, { page: 2, text: '7' }));
      expect(() => under({}).deserialize(encode(plain), Query)).toThrow(TypeMismatchError);
    });

    test.each(['two', '300', '1.5', true])('refuses %j for a uint8', (page) => {
      expect(() => under(options).deserialize(encode([page]), KeyedQuery)).toThrow(TypeMismatchError);
    });

    test('follows @Type on a class with keys', () => {
      expect(under({}).deserialize(encode([1, null, ['4', 5]]), KeyedQuery).ids).toEqual([4, 5]);
    });
  });

  test('targetMaps give types, whose rules run', () => {
    class Item {
      @Min(1) size = 1;
    }
    class Box {
      items: Item[] = [];
    }
    @MessagePackObject({ keyAsPropertyName: true })
    class KeyedBox extends Box {}
    for (const target of [Box, KeyedBox]) {
      const options: ClassTransformOptions = { targetMaps: [{ target, properties: { items: Item } }] };
      const plain = { items: [{ size: 2 }] };
      expect(under(options).deserialize(encode(plain), target)).toStrictEqual(plainToInstance(target, plain, options));
      expect(() => under(options).deserialize(encode({ items: [{ size: 0 }] }), target)).toThrow(ValidationFailedError);
    }
  });

  describe('enableCircularCheck', () => {
    const options = { enableCircularCheck: true };

    test('cuts cycles as instanceToPlain does, and keeps what is only shared', () => {
      class Node {
        @Type(() => Node) parent?: Node;
        @Type(() => Node) links: Node[] = [];
        data: Record<string, unknown> = { n: 1 };
      }
      const root = new Node();
      const child = make(Node, { parent: root, links: [root] });
      root.links = [child, child];
      root.data.self = root.data;
      expect(stored(options, root)).toEqual(instanceToPlain(root, options));
      expect(() => stored({}, root)).toThrow(LimitError);
    });

    test('leaves nil in an array, and refuses to cut a member that reading needs', () => {
      @MessagePackObject()
      class Ring {
        @Key(0, t.optional(() => Ring)) next?: Ring;
        @Key(1) id = 1;
      }
      @MessagePackObject()
      class Knot {
        @Key(0, () => Knot) next!: Knot;
      }
      const [ring, knot] = [new Ring(), new Knot()];
      [ring.next, knot.next] = [ring, knot];
      expect(stored(options, ring)).toEqual([null, 1]);
      expect(() => stored(options, knot)).toThrow(/t\.optional/);
    });
  });
});

describe('the option', () => {
  test('is copied, so that a later change shows no more members', () => {
    const groups: string[] = [];
    const serializer = new MessagePackSerializer({ transform: { groups } });
    groups.push('admin');
    expect(decode(serializer.serialize(ada))).toEqual(['ada', null, 36, 'a']);
  });
});
