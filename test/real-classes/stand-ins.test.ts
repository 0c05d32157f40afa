import { Exclude, Type } from 'class-transformer';
import { Min } from 'class-validator';
import {
  ContractlessStandardResolver,
  deserialize,
  deserializeEither,
  IgnoreMember,
  Key,
  MessagePackObject,
  serialize,
  t,
  toJson,
  Typeless,
  TypeMismatchError,
  UnionCase,
  ValidationFailedError,
} from 'classpack';
import { isObservableArray, isObservableMap, isObservableSet, makeAutoObservable, observable } from 'mobx';
import { onBothPaths } from '../support/both-paths';
import { buildPackage, node } from '../support/programs';

onBothPaths((serializer) => {
  const contractless = serializer.with({ resolver: ContractlessStandardResolver });

  test('implicit conversion reads a date under fake timers', () => {
    @MessagePackObject()
    class Visit {
      @Key(0, t.date) at!: Date;
    }
    const converting = serializer.with({ transform: { enableImplicitConversion: true } });
    jest.useFakeTimers();
    try {
      expect(converting.deserialize(serialize(['1970-01-01T00:00:01Z']), Visit).at.getTime()).toBe(1000);
    } finally {
      jest.useRealTimers();
    }
  });

  describe('MobX', () => {
    @MessagePackObject()
    class Store {
      @Key(0, t.map(t.string, t.int32)) counts = new Map<string, number>();
      @Key(1, t.set(t.string)) tags = new Set<string>();
      @Key(2, t.array(t.int32)) list: number[] = [];
      constructor() {
        makeAutoObservable(this);
      }
    }
    class Loose {
      counts = new Map<string, number>();
      tags = new Set<string>();
      list: number[] = [];
      constructor() {
        makeAutoObservable(this);
      }
    }
    const filled = (store: Store) =>
      Object.assign(store, { counts: new Map([['a', 1]]), tags: new Set('x'), list: [2] });

    test.each([
      ['keyed', () => serializer.clone(filled(new Store()))],
      ['contractless', () => contractless.clone(filled(new Loose()))],
      ['with references', () => serializer.with({ preserveReferences: true }).clone(filled(new Store()))],
      ['strict', () => serializer.with({ strict: true }).clone(filled(new Store()))],
      ['as JSON', () => deserializeEither(toJson(serialize(filled(new Store())), Store), Store, { serializer })],
    ])('a store comes back filled and observable: %s', (_, copy) => {
      const { counts, tags, list } = copy();
      expect([[...counts], [...tags], [...list]]).toEqual([[['a', 1]], ['x'], [2]]);
      expect([isObservableMap(counts), isObservableSet(tags), isObservableArray(list)]).toEqual([true, true, true]);
    });

    test('a collection has the bytes of a plain one, with a type or without', () => {
      const union = t.union({ 0: t.map(t.int32, t.int32), 1: t.set(t.int32), 2: t.array(t.int32) });
      for (const plain of [new Map([[1, 2]]), new Set([1]), [1]]) {
        const observed = observable(plain) as typeof plain;
        for (const type of [undefined, union, t.typeless])
          expect(serializer.serialize(observed, type)).toEqual(serializer.serialize(plain, type));
        expect(serializer.clone(observed)).toEqual(plain);
      }
    });

    test('a collection is refused where a plain one is', () => {
      expect(() => serializer.serialize(observable.set([1]) as never, t.map(t.any, t.any))).toThrow(TypeMismatchError);
      expect(() => serializer.serialize({ tags: observable.set(['x']) }, t.record(t.any))).toThrow(
        /t\.set\(t\.string\)/,
      );
    });

    test('freeze refuses a store, which MobX does not let be frozen', () => {
      expect(() => serializer.with({ freeze: true }).clone(filled(new Store()))).toThrow(
        /cannot be frozen. Read it without freeze/,
      );
    });
  });

  describe('fake timers', () => {
    afterEach(() => jest.useRealTimers());

    function declareVisits() {
      @MessagePackObject()
      class Keyed {
        @Key(0, t.date) a = new Date();
        @Key(1, Date) b = new Date();
        @Key(2) @Type(() => Date) c = new Date();
        @Key(3) d = new Date();
        @Key(4, t.union({ 0: t.date, 1: t.string })) e: Date | string = new Date();
      }
      class Loose {
        a = new Date();
        @Type(() => Date) b = new Date();
      }
      return { Keyed, Loose };
    }

    test.each(['before', 'after'])('dates of either clock come back, in classes declared %s it is set', (when) => {
      const real = new Date(5);
      if (when === 'after') jest.useFakeTimers();
      const { Keyed, Loose } = declareVisits();
      jest.useFakeTimers({ now: 1000 });
      const fake = new Date(7);
      const check = () => {
        for (const date of [real, fake]) {
          const keyed = serializer.clone(Object.assign(new Keyed(), { a: date, b: date, c: date, d: date, e: date }));
          const loose = contractless.clone(Object.assign(new Loose(), { a: date, b: date }));
          const others = [serializer.clone(date), Typeless.deserialize(Typeless.serialize(date))];
          const dates = [...Object.values(keyed), ...Object.values(loose), ...others];
          expect(dates.map((each) => each.getTime())).toEqual(Array(9).fill(+date));
        }
        expect(contractless.deserialize(serialize({ b: '1970-01-01T00:00:01Z' }), Loose).b.getTime()).toBe(1000);
      };
      check();
      jest.useRealTimers();
      check();
    });

    test('a subclass of the fake Date is still no Date', () => {
      jest.useFakeTimers();
      class Zoned extends Date {
        zone = 'UTC';
      }
      expect(() => serializer.serialize(new Zoned(), t.date)).toThrow(/found an instance of Zoned/);
    });
  });

  describe('a class in a Proxy', () => {
    const built = new WeakSet<object>();
    const Tracked = <C extends new () => object>(target: C): C =>
      new Proxy(target, {
        construct(...call) {
          const instance = Reflect.construct(...call);
          built.add(instance);
          return instance;
        },
      });

    abstract class Pet {}

    @Tracked
    @UnionCase(Pet, 0)
    @MessagePackObject({ typeName: `Cat${serializer.options.codegen}` })
    class Cat extends Pet {
      @Key('lives', t.int32) @Min(1) lives = 9;
      @IgnoreMember() mood = 'calm';
    }

    @UnionCase(Pet, 1)
    @MessagePackObject({ typeName: `Dog${serializer.options.codegen}` })
    @Tracked
    class Dog extends Pet {
      @Key('lives', t.int32) @Min(1) lives = 1;
      @IgnoreMember() mood = 'calm';
    }

    @MessagePackObject()
    class Kitten extends Cat {}

    describe.each([
      ['outside', Cat],
      ['inside', Dog],
    ])('%s our decorators', (_, Class) => {
      test.each([
        ['itself', Class],
        ['none', undefined],
        ['its base', Pet],
        ['a union', t.union({ 0: Class, 1: t.string })],
        ['a variant', t.variant('kind', { pet: Class })],
        ['typeless', t.typeless],
      ])('is built through the Proxy, with the type %s', (_, type) => {
        const copy = serializer.clone(Object.assign(new Class(), { lives: 3, mood: 'wild' }), type as never);
        expect(copy).toBeInstanceOf(Class);
        expect({ ...copy }).toMatchObject({ lives: 3, mood: 'calm' });
        expect(built.has(copy)).toBe(true);
      });

      test("is a member's type, with its rules", () => {
        @MessagePackObject()
        class Home {
          @Key(0, t.array(() => Class)) pets = [new Class()];
        }
        expect(serializer.clone(new Home()).pets[0]).toBeInstanceOf(Class);
        expect(() => serializer.deserialize(serialize([[{ lives: 0 }]]), Home)).toThrow(ValidationFailedError);
      });
    });

    test('can be extended', () => {
      expect(serializer.clone(Object.assign(new Kitten(), { lives: 2 }))).toMatchObject({ lives: 2 });
    });

    test('keeps its exclusions when it is contractless, as does a subclass', () => {
      @Tracked
      class Login {
        name = 'a';
        @Exclude() password = 'secret';
      }
      class Staff extends Login {}
      expect(deserialize(contractless.serialize(new Login(), Login))).toEqual({ name: 'a' });
      expect(deserialize(contractless.serialize(new Staff()))).toEqual({ name: 'a' });
      const options = { typeIds: { 1: Login } };
      expect(Typeless.deserialize(Typeless.serialize(new Login(), options), options)).toBeInstanceOf(Login);
    });
  });
});

test("dates work if Sinon's clock is set before classpack is loaded, and after it is gone", async () => {
  await buildPackage();
  const program = `
    const Real = Date, clock = require('@sinonjs/fake-timers').install({ now: 7 });
    const { clone } = require('classpack');
    const cases = [[new Real(5), Real], [new Real(5), Date], [new Date(), Real], [new Date(), Date]];
    const print = () => console.log(cases.map(([date, type]) => +clone(date, type)).join());
    print(); clock.uninstall(); print();`;
  expect(await node(['-e', program])).toBe('5,5,7,7\n5,5,7,7\n');
});
