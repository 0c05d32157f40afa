// No input changes a prototype, a method or an ignored member, or builds what it should not.
import { Min } from 'class-validator';
import {
  ContractlessStandardResolver,
  deserializeEither,
  Extension,
  fromJson,
  IgnoreMember,
  Key,
  MessagePackObject,
  Migrate,
  serialize,
  t,
  toJson,
  TypelessContractlessStandardResolver,
  type TypeRef,
} from 'classpack';
import { onBothPaths } from '../support/both-paths';
import { thrown } from '../support/thrown';
import { join } from './payloads';

const POISON_JSON = '{"__proto__":{"isAdmin":true},"constructor":{"prototype":{"isAdmin":true}},"prototype":{}}';
const poison = () => JSON.parse(POISON_JSON);
const POISON = serialize(poison());

function expectPlainData(value: any) {
  expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
  expect(JSON.stringify(value)).toBe(POISON_JSON);
  expect(value.isAdmin).toBeUndefined();
}

class Base {
  inherited() {
    return 'inherited';
  }
}

class Session extends Base {
  user = 'guest';
  @IgnoreMember() isAdmin = false;
  @IgnoreMember() token?: string;
  callback = () => 'callback';

  get label() {
    return `user ${this.user}`;
  }

  check() {
    return 'check';
  }
}

@MessagePackObject({ keyAsPropertyName: true, keepUnknown: true })
class Keyed {
  user = 'guest';
  @IgnoreMember() isAdmin = false;
}

@MessagePackObject({ version: 2 })
@Migrate(1, t.record(t.any), (old) => old)
class Migrated {
  @Key('user', t.string) user = 'guest';
  @IgnoreMember() isAdmin = false;
}

@MessagePackObject({ typeName: 'Security.Payment' })
class Payment {
  @Key(0, t.int32) @Min(1) amount = 1;
}

const free = Object.assign(new Payment(), { amount: 0 });

onBothPaths((serializer) => {
  test.each<[string, TypeRef | undefined, object]>([
    ['untyped data', undefined, {}],
    ['a record', t.record(t.any), {}],
    ['typeless data', t.typeless, {}],
    ['data with references', undefined, { preserveReferences: true, internStrings: true }],
    ['frozen data', undefined, { freeze: true }],
    ['packed data', undefined, { compression: 'lz4Block' }],
  ])('__proto__, constructor and prototype are plain keys in %s', (_, type, options) => {
    const configured = serializer.with(options);
    expectPlainData(configured.deserialize(configured.serialize(poison(), type), type));
  });

  test('a reference cannot stand for __proto__ to get past the check', () => {
    const data = join('92', serialize('__proto__'), '81 d4 01 01', serialize({ isAdmin: true }));
    const [, object] = serializer.with({ preserveReferences: true }).deserialize(data) as any[];
    expect([Object.keys(object), object.isAdmin]).toEqual([['__proto__'], undefined]);
  });

  test('a path follows the keys in the data, and nothing inherited', () => {
    expect(serializer.deserializeAt(POISON, t.any, ['__proto__', 'isAdmin'])).toBe(true);
    for (const configured of [serializer, serializer.with({ preserveReferences: true })]) {
      expect(configured.deserializeAt(serialize({}), t.any, ['__proto__'])).toBeUndefined();
      expect(configured.deserializeAt(serialize({}), t.any, ['constructor'])).toBeUndefined();
    }
  });

  test.each([undefined, 'snake_case', 'PascalCase'] as const)(
    'a contractless class keeps its methods, getters and ignored members, with the naming policy %s',
    (namingPolicy) => {
      const names = ['isAdmin', 'token', 'callback', 'label', 'check', 'inherited', 'toString', 'valueOf'];
      const spellings = names.flatMap((name) => [name, name[0]!.toUpperCase() + name.slice(1)]).concat('is_admin');
      const data = serialize({ ...poison(), ...Object.fromEntries(spellings.map((name) => [name, 'forged'])) });
      const session = serializer
        .with({ resolver: ContractlessStandardResolver, namingPolicy })
        .deserialize(data, Session);
      expect(Object.getPrototypeOf(session)).toBe(Session.prototype);
      expect(session).toMatchObject({ constructor: Session, isAdmin: false, label: 'user guest' });
      expect([session.token, session.callback(), session.check(), session.inherited(), `${session}`]).toEqual([
        undefined,
        'callback',
        'check',
        'inherited',
        '[object Object]',
      ]);
    },
  );

  test('a class with keys takes nothing else from the data, even if it keeps unknown members', () => {
    const keyed = serializer.deserialize(serialize({ ...poison(), user: 'ada', isAdmin: true }), Keyed);
    expect(keyed).toStrictEqual(Object.assign(new Keyed(), { user: 'ada' }));
  });

  test('a migration that passes plain data on does not let it change the prototype or an ignored member', () => {
    for (const extra of [poison(), { isAdmin: true }]) {
      const migrated = serializer.deserialize(serialize({ ...extra, user: 'ada' }), Migrated);
      expect(migrated).toStrictEqual(Object.assign(new Migrated(), { user: 'ada' }));
    }
  });

  test.each(['Object', 'Function', 'constructor', '__proto__', 'Session', 'Session[]', 'System.__proto__', 0, -1])(
    'the type name %j builds nothing',
    (name) => {
      const data = serialize(new Extension(100, join(serialize(name), '80')));
      const typeless = serializer.with({ resolver: TypelessContractlessStandardResolver });
      expect(thrown(() => typeless.deserialize(data))).toMatchObject({ expected: 'a registered type name' });
    },
  );

  test('a class that is not registered is not built as the element of a collection either', () => {
    const build = jest.fn();
    class Trap {
      constructor() {
        build();
      }
    }
    const typeless = serializer.with({ resolver: TypelessContractlessStandardResolver });
    // Having a formatter does not register it.
    typeless.deserialize(join('80'), Trap);
    build.mockClear();
    for (const name of ['Trap[]', 'System.Collections.Generic.List`1[[Trap]]']) {
      const data = serialize(new Extension(100, join(serialize(name), '91 80')));
      expect(thrown(() => typeless.deserialize(data)).code).toBe('TYPE_MISMATCH');
    }
    expect(build).not.toHaveBeenCalled();
  });

  test.each<[string, unknown, TypeRef]>([
    ['a Map key', new Map([[free, 1]]), t.map(Payment, t.int32)],
    ['a Set item', new Set([free]), t.set(Payment)],
    ['a value under __proto__', Object.fromEntries([['__proto__', free]]), t.record(Payment)],
    ['a case of a union', free, t.union({ 0: t.string, 1: Payment })],
    ['a typeless value among plain data', { constructor: [new Map([[free, null]])] }, t.typeless],
  ])('an invalid instance is not let through as %s', (_, value, type) => {
    for (const options of [{}, { preserveReferences: true }, { compression: 'lz4Block' as const }]) {
      const configured = serializer.with(options);
      expect(thrown(() => configured.clone(value, type)).code).toBe('VALIDATION_FAILED');
    }
  });

  test('an invalid instance is not handed out inside an ExtraDataError', () => {
    expect(thrown(() => serializer.deserialize(join(serialize(free), '00'), Payment)).code).toBe('VALIDATION_FAILED');
  });

  test('plain data cannot pose as an instance through a reference', () => {
    const read = () =>
      serializer.with({ preserveReferences: true }).deserialize(join('92 91 00 d4 01 01'), t.tuple(t.any, Payment));
    expect(thrown(read)).toMatchObject({ code: 'TYPE_MISMATCH', path: '$[1]' });
  });
});

test('__proto__, constructor and prototype are plain keys in JSON', () => {
  expect(toJson(fromJson(POISON_JSON))).toBe(POISON_JSON);
  expectPlainData(deserializeEither(POISON_JSON));
  expectPlainData(deserializeEither(POISON_JSON, t.record(t.any)));
  expect(deserializeEither(POISON_JSON, Keyed)).toStrictEqual(new Keyed());
});
