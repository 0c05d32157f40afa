import { Type } from 'class-transformer';
import 'reflect-metadata';
import {
  AfterDeserialize,
  ContractError,
  IgnoreFormatter,
  Key,
  MessagePackFormatter,
  MessagePackObject,
  Migrate,
  SerializationConstructor,
  serialize,
  t,
  Union,
} from 'classpack';
import { thrown } from '../support/thrown';

enum Color {
  Red,
}
class Undecorated {}
@MessagePackObject()
class Other {}

/** As from JavaScript, where the compiler stops nothing. */
const key = Key as (...args: unknown[]) => unknown;

interface Mistake {
  readonly options?: unknown;
  readonly onClass?: unknown[];
  /** Decorators by the name of their member. */
  readonly members?: Record<string, unknown[]>;
  readonly fields?: object;
}

function firstUse({ options, onClass = [], members = {}, fields }: Mistake) {
  class Thing {
    get readOnly() {
      return 1;
    }
    set writeOnly(_: number) {}
    method() {}
  }
  for (const [name, decorators] of Object.entries(members)) {
    for (const decorate of decorators as PropertyDecorator[]) decorate(Thing.prototype, name);
  }
  for (const decorate of [...onClass, MessagePackObject(options as never)] as ClassDecorator[]) decorate(Thing);
  serialize(Object.assign(new Thing(), fields));
}

const a = (...decorators: unknown[]) => ({ members: { a: decorators } });
const same = (old: object) => old;

test.each<[string, Mistake]>([
  ['Thing.b: duplicate key 0, which a has too. Give each its own', { members: { a: [key(0)], b: [key(0)] } }],
  ['Thing.b: duplicate key "a", which a', { members: { a: [key('a')], b: [key('b', { aliases: ['a'] })] } }],
  ['Thing.a: int and string keys are mixed. Use one kind', { members: { a: [key(0)], b: [key('b')] } }],
  ['Thing.a: int and string keys are mixed', { ...a(key(0)), options: { keyAsPropertyName: true } }],
  ['Thing.a: has two keys. Keep one', a(key(0), key(1))],
  ['Thing.a: key -1 is not valid. Use a string, or an integer from 0', a(key(-1))],
  ['Thing.a: key 1.5 is not valid', a(key(1.5))],
  ['Thing.a: key undefined is not valid', a(key())],
  ['Thing.a: its type is undefined. If modules import each other, write () => Class', a(key(0, undefined))],
  ['Thing.a: expected a type, found string "int32". Use a descriptor from t', a(key(0, 'int32'))],
  ['Thing.a: expected a type, found undefined', a(key(0, t.array(undefined as never)))],
  ['Thing.a: @Key has no option 0. If this is an enum, write t.enum(E)', a(key(0, Color))],
  ['Thing.a: no resolver has a formatter for Undecorated. Add @MessagePackObject()', a(key(0, Undecorated))],
  [
    'Thing.a: holds an Other but has no type. Add one: @Key(4, () => Other)',
    { ...a(key(4)), fields: { a: new Other() } },
  ],
  ["Add one: @Key('a', t.set(t.number))", { ...a(key('a')), fields: { a: new Set([1]) } }],
  [
    'Thing.a: its @Type picks a class by the data. Give @Key a union',
    a(
      key(0),
      Type((data) => data!.object.type),
    ),
  ],
  ['Thing.b: has no key, so it would be lost. Add @Key, or @IgnoreMember()', { ...a(key(0)), fields: { b: 1 } }],
  ['Thing.readOnly: has no setter, so it could not be read back. Add one', { members: { readOnly: [key(0)] } }],
  ['Thing.writeOnly: has no getter, so it could not be written. Add one', { members: { writeOnly: [key(0)] } }],
  ['Thing.method: @Key belongs on a field or an accessor', { members: { method: [key(0)] } }],
  ['Thing: @Key belongs on an instance member', { onClass: [key(0)] }],
  ['Thing.a: aliases must be a list of strings', a(key('a', { aliases: 'old' }))],
  ['Thing.a: has aliases, which need string keys', a(key(0, { aliases: ['old'] }))],
  ['Thing.a: maxLength must be an integer from 0 up', a(key(0, { maxLength: -1 }))],
  ['Thing.a: a hook belongs on an instance method', a(AfterDeserialize())],
  ['Thing.a: has a formatter but no key. Add @Key', a(MessagePackFormatter(IgnoreFormatter))],
  ['Thing.a: @MessagePackFormatter needs an object with serialize', a(MessagePackFormatter({} as never))],
  ['Thing.a: @MessagePackObject belongs on a class', a(MessagePackObject())],
  ['Thing: @MessagePackObject takes an object, as in { keyAsPropertyName: true }', { options: true }],
  ['Thing: @MessagePackObject has no option keepUnknowns. It has', { options: { keepUnknowns: true } }],
  ['Thing: aliases need a typeName. Add one', { options: { aliases: ['Old'] } }],
  ['Thing: retiredKeys must be a list', { options: { retiredKeys: 1 } }],
  ['Thing.a: key 1 is retired. Use a new key', { ...a(key(1)), options: { retiredKeys: [1] } }],
  ['Thing.b: @SerializationConstructor names it, but it is not stored', { onClass: [SerializationConstructor('b')] }],
  ['Thing.a: @SerializationConstructor belongs on a class or a static method', a(SerializationConstructor)],
  ['Thing: has two @SerializationConstructor', { onClass: [SerializationConstructor, SerializationConstructor] }],
  ['Thing: two cases have the union tag 0. Give each its own', { onClass: [Union(0, Other), Union(0, Other)] }],
  ['Thing: union tag 0.5 is not valid. Use an integer or a string', { onClass: [Union(0.5, Other)] }],
  ['Thing: version must be an integer from 1 up', { options: { version: 0, versionKey: 0 } }],
  ['Thing: a class with int keys must say where its version goes', { ...a(key(0)), options: { version: 2 } }],
  ['Thing.a: key 0 holds the version. Use another', { ...a(key(0)), options: { versionKey: 0 } }],
  ['Thing.a: is in no version of the class', a(key(0, { since: 2 }))],
  ['Thing: nothing leads from version 1 to 2. Add @Migrate(1, …)', { options: { version: 2, versionKey: 0 } }],
  ['Thing: @Migrate(1) is not from an earlier version than 1. Raise version', { onClass: [Migrate(1, same)] }],
  ['Thing: @Migrate(1) needs the old class', { onClass: [Migrate(1, undefined as never, same)] }],
  [
    'Thing: @Migrate(1) is declared twice. Keep one',
    { options: { version: 2, versionKey: 0 }, onClass: [Migrate(1, same), Migrate(1, same)] },
  ],
])('a mistake is a ContractError that says: %s', (message, mistake) => {
  const error = thrown(() => firstUse(mistake));
  expect(error).toBeInstanceOf(ContractError);
  expect(error.message).toContain(message);
});

test('a key that a base has taken is a duplicate', () => {
  class Base {
    @Key(0) id = 0;
  }
  @MessagePackObject()
  class Derived extends Base {
    @Key(0) name = '';
  }
  expect(() => serialize(new Derived())).toThrow('Derived.name: duplicate key 0, which id has too');
});

test('a key that comes after the first use is refused, since it would be lost', () => {
  serialize(new Other());
  expect(() => Key(0)(Other.prototype, 'late')).toThrow('Other.late: the class is in use already. Apply @Key before');
});

test('a list of names for a serialization constructor is refused', () => {
  expect(() => SerializationConstructor(['a'] as never)).toThrow('takes names one by one');
});

test('a subclass needs a @MessagePackObject of its own', () => {
  class Derived extends Other {
    @Key(0) name = '';
  }
  expect(() => serialize(new Derived())).toThrow('no resolver has a formatter for Derived. Add @MessagePackObject()');
});

test('a mistake in a nested class shows at the first use of its holder, and again at the next', () => {
  @MessagePackObject()
  class Inner {
    @Key(0) a = 0;
    @Key(0) b = 0;
  }
  @MessagePackObject()
  class Holder {
    @Key(0, t.array(Inner)) none: Inner[] = [];
  }
  expect([1, 2].map(() => thrown(() => serialize(new Holder())).path)).toEqual(['Inner.b', 'Inner.b']);
});
