import {
  ContractError,
  deserialize,
  EnumAsStringResolver,
  CompositeResolver,
  FormatError,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  Migrate,
  serialize,
  StandardResolver,
  t,
  VersionError,
} from 'classpack';
import { checkSchema, snapshotSchema } from 'classpack/archive';
import { changes, declared } from './declare';

const user = (members: Parameters<typeof declared>[1], ...rest: any[]) => declared('User', members, ...rest);

describe('members', () => {
  const before = user({ id: [0, t.int32], name: [1, t.string] });

  test.each<[string, any, any?]>([
    ['nothing', { id: [0, t.int32], name: [1, t.string] }],
    ['adding an optional member', { id: [0, t.int32], name: [1, t.string], age: [2, t.optional(t.int8)] }],
    ['adding a nullable member', { id: [0, t.int32], name: [1, t.string], age: [2, t.nullable(t.int8)] }],
    ['adding a member with a default', { id: [0, t.int32], name: [1, t.string], age: [2, t.int8, { initial: 0 }] }],
    ['removing a member', { id: [0, t.int32] }],
    ['widening, and allowing null', { id: [0, t.int64], name: [1, t.nullable(t.string)] }],
    ['retiring a key and starting anew', { id: [0, t.int32], name: [2, t.optional(t.bytes)] }, { retiredKeys: [1] }],
  ])('%s is safe', (_, members, options = {}) => {
    expect(changes(before, declared('Renamed', members, options))).toEqual([]);
  });

  test.each<[string, any, string[]]>([
    ['retyped', { id: [0, t.string] }, ['retyped:User.id']],
    ['reused', { id: [0, t.int32], email: [1, t.string] }, ['key-reused:User.email']],
    ['moved', { id: [0, t.int32], name: [2, t.string] }, ['key-moved:User.name']],
    ['swapped', { id: [1, t.int32], name: [0, t.string] }, ['key-moved:User.id', 'key-moved:User.name']],
    ['new and required', { age: [2, t.int8] }, ['member-required:User.age']],
    ['limited', { name: [1, t.string, { maxLength: 5 }] }, ['limit-lowered:User.name']],
    ['made a string', { id: ['id', t.int32] }, ['retyped:User']],
  ])('a key that is %s is listed', (_, members, ids) => {
    expect(changes(before, user(members))).toEqual(ids);
  });

  test('a change says what breaks and what to do, and can be accepted by its id', () => {
    const after = user({ id: [0, t.int32], fullName: [1, t.string] });
    const message = expect.stringMatching(/^has key 1, where "name" was stored. Use a new key, or .* formerNames/);
    const id = 'key-reused:User.fullName';
    expect(checkSchema(snapshotSchema(before), after)).toEqual([
      { kind: 'key-reused', path: 'User.fullName', id, message },
    ]);
    expect(changes(before, after, { accept: [id] })).toEqual([]);
    expect(changes(before, user({ fullName: [1, t.bytes] }), { accept: [id] })).toEqual(['retyped:User.fullName']);
  });

  test('a member that could be nil or left out needs a default to become required', () => {
    const [required, withDefault] = [user({ a: [0, t.int8] }), user({ a: [0, t.int8, { initial: 1 }] })];
    expect(changes(user({ a: [0, t.optional(t.int8)] }), required)).toEqual(['member-required:User.a']);
    expect(changes(user({ a: [0, t.optional(t.int8)] }), withDefault)).toEqual([]);
    expect(changes(withDefault, required)).toEqual([]);
    const serializer = new MessagePackSerializer({ omitDefaults: true });
    expect(changes(withDefault, required, {}, { serializer })).toEqual(['member-required:User.a']);
  });

  test('a key that was retired cannot come back', () => {
    expect(changes(user({}, { retiredKeys: [0] }), user({ a: [0, t.any] }))).toEqual(['key-reused:User.a']);
  });

  test('a key that an earlier snapshot had cannot come back either', () => {
    const snapshots = [before, before, user({ id: [0, t.int32] })].map((type) => snapshotSchema(type));
    expect(checkSchema(snapshots, user({ email: [1, t.optional(t.string)] }))).toMatchObject([{ kind: 'key-reused' }]);
  });

  test('a string key may be renamed only with an alias, and its member freely', () => {
    const text = t.optional(t.string);
    const named = user({ mail: ['mail', text] });
    expect(changes(named, user({ email: ['mail', text] }))).toEqual([]);
    expect(changes(named, user({ email: ['email', text, { aliases: ['mail'] }] }))).toEqual([]);
    expect(changes(named, user({ mail: ['email', text] }))).toEqual(['key-moved:User.mail']);
    expect(changes(named, user({ email: ['email', text] }))).toEqual(['member-dropped:User.mail']);
    expect(changes(named, user({ phone: ['phone', text] }, { retiredKeys: ['mail'] }))).toEqual([]);
  });

  test('removing a member is not safe for a serializer that refuses unknown ones', () => {
    const serializer = new MessagePackSerializer({ unknownMembers: 'throw' });
    expect(changes(before, user({ id: [0, t.int32] }), { serializer })).toEqual(['member-dropped:User.name']);
  });

  test('changes are found at any depth, and in classes that hold themselves', () => {
    const tree = (leaf: any) => {
      const node = declared('Node', { children: [0, t.array(() => node)], leaves: [1, t.map(t.string, t.set(leaf))] });
      return node;
    };
    expect(changes(tree(before), tree(user({ id: [0, t.int8] })))).toEqual(['retyped:User.id']);
  });
});

describe('types', () => {
  const samples: [string, any, unknown[]][] = [
    ['boolean', t.boolean, [true]],
    ['string', t.string, ['a b']],
    ['bytes', t.bytes, [Uint8Array.of(1)]],
    ['int8', t.int8, [-128, 127]],
    ['uint8', t.uint8, [255]],
    ['int16', t.int16, [-32768, 32767]],
    ['uint16', t.uint16, [65535]],
    ['int32', t.int32, [-(2 ** 31), 2 ** 31 - 1]],
    ['uint32', t.uint32, [2 ** 32 - 1]],
    ['safeInt', t.safeInt, [2 ** 53 - 1, 1 - 2 ** 53]],
    ['int64', t.int64, [-(2n ** 63n), 2n ** 63n - 1n]],
    ['uint64', t.uint64, [2n ** 64n - 1n]],
    ['bigint', t.bigint, [1n, -(2n ** 70n)]],
    ['float32', t.float32, [0.5]],
    ['float64', t.float64, [0.1]],
    ['number', t.number, [0.1, 7]],
    ['date', t.date, [new Date(1)]],
    ['nullable', t.nullable(t.int8), [null, -128]],
    ['array', t.array(t.int8), [[1, 1, 1]]],
    ['set', t.set(t.int8), [new Set([1, 2, 3])]],
    ['tuple', t.tuple(t.int8, t.int8), [[1, 1]]],
    ['record', t.record(t.int8), [{ a: 1 }]],
    ['map', t.map(t.int8, t.int8), [new Map([[1, 1]])]],
  ];

  test.each(samples)('%s passes as exactly those types that can read it and write it back', (_, before, values) => {
    const survives = (after: any, value: unknown) => {
      try {
        const stored = serialize(value, before);
        const [was, is] = [stored, serialize(deserialize(stored, after), after)].map((bytes) => deserialize(bytes));
        return expect(is).toEqual(was) ?? true;
      } catch {
        return false;
      }
    };
    const names = (isSafe: (after: any) => boolean) =>
      samples.filter(([, after]) => isSafe(after)).map(([name]) => name);
    // A bin is a valid bigint and the reverse, but they do not mean the same.
    const readers = names(
      (after) => values.every((value) => survives(after, value)) && !(before === t.bytes && after === t.bigint),
    );
    expect(names((after) => changes(before, after).length === 0)).toEqual(readers);
  });

  const custom = (name: string) => t.custom(name, { serialize() {}, deserialize() {} });
  test.each<[string, any, any, boolean]>([
    ['date to timestamp', t.date, t.timestamp, true],
    ['timestamp to date', t.timestamp, t.date, false],
    ['plain data to any', t.record(t.tuple(t.date, t.array(t.enum({ A: 1 })))), t.any, true],
    ['any to typeless', t.any, t.typeless, true],
    ['typeless to any', t.typeless, t.any, false],
    ['any to string', t.any, t.string, false],
    ['a class to any', user({ a: [0, t.int8] }), t.any, false],
    ['a class to raw', user({ a: [0, t.int8] }), t.raw, true],
    ['a class to a union', user({ a: [0, t.int8] }), t.union({ 0: t.int8 }), false],
    ['a record to a map', t.record(t.int8), t.map(t.string, t.int16), true],
    ['a longer tuple', t.tuple(t.int8), t.tuple(t.int8, t.int8), false],
    ['an enum to its numbers', t.enum({ A: 1, B: 200 }), t.uint8, true],
    ['an enum to too few numbers', t.enum({ A: 1, B: 200 }), t.int8, false],
    ['an enum of fractions to an int', t.enum({ A: 0.5 }), t.int8, false],
    ['an enum to its strings', t.enum({ A: 'a' }), t.string, true],
    ['a typed array to another', t.typedArray(Int16Array), t.typedArray(Uint16Array), false],
    ['a custom type to itself', custom('money'), custom('money'), true],
    ['a custom type to another', custom('money'), custom('cash'), false],
    ['no descriptor to a plain one', user({ a: [0] }), user({ a: [0, t.optional(t.string)] }), true],
    ['no descriptor to a class', user({ a: [0] }), user({ a: [0, t.optional(user({}))] }), false],
  ])('%s', (_, before, after, isSafe) => {
    expect(changes(before, after)).toEqual(isSafe ? [] : [expect.stringMatching(/^retyped:/)]);
  });
});

describe('enums', () => {
  const status = (values: any) => ({ Status: t.enum(values) });
  const before = status({ Open: 0, Paid: 1 });
  const resolver = CompositeResolver.create({ resolvers: [EnumAsStringResolver, StandardResolver] });
  const byName = { serializer: new MessagePackSerializer({ resolver }) };

  test.each([
    ['adding a value', { Open: 0, Paid: 1, Held: 2 }, []],
    ['dropping one', { Open: 0 }, ['enum-dropped:Status.Paid']],
    ['renumbering one', { Open: 0, Held: 1, Paid: 2 }, ['enum-renumbered:Status.Paid']],
    ['giving its number to a new name', { Open: 0, Held: 1 }, ['enum-dropped:Status.Paid']],
  ])('%s', (_, values, ids) => expect(changes(before, status(values))).toEqual(ids));

  test('dropping a second name, or renaming a member whose value is a string, is safe', () => {
    expect(changes(status({ Open: 0, New: 0 }), status({ Open: 0 }))).toEqual([]);
    expect(changes(status({ Open: 'open' }), status({ New: 'open' }))).toEqual([]);
  });

  test('an enum that is stored by name may be renumbered, but not renamed', () => {
    expect(changes(before, status({ Open: 5, Paid: 6 }), byName, byName)).toEqual([]);
    expect(changes(before, status({ Open: 0, Done: 1 }), byName, byName)).toEqual(['enum-dropped:Status.Paid']);
    expect([changes(before, before, byName), changes(before, before, {}, byName)]).toEqual([[], []]);
  });
});

describe('unions', () => {
  const circle = (name = 'Circle', type: any = t.float64) => declared(name, { radius: [0, type] });
  const square = (name = 'Square') => declared(name, { side: [0, t.float64] });
  const shape = (cases: any) => ({ Shape: t.union(cases) });
  const before = shape({ 0: circle(), 1: square() });

  test.each([
    ['adding a case and renaming a class', { 0: circle('Disc'), 1: square(), 2: t.string }, []],
    ['names that a minifier swapped', { 0: circle('Square'), 1: square('Circle') }, []],
    ['dropping a tag', { 0: circle() }, ['tag-dropped:Shape[1]']],
    ['renumbering a tag', { 0: circle(), 2: square() }, ['tag-renumbered:Shape[1]']],
    ['swapping tags', { 1: circle(), 0: square() }, ['tag-renumbered:Shape[0]', 'tag-renumbered:Shape[1]']],
    ['changing a case', { 0: circle('Circle', t.int8), 1: square() }, ['retyped:Circle.radius']],
  ])('%s', (_, cases, ids) => expect(changes(before, shape(cases))).toEqual(ids));
});

describe('versions', () => {
  const v1 = user({ name: [0, t.string] });
  const step = (from: number, type: any) => Migrate(from, type, (old: any) => old);
  const later = (version: number, ...steps: any[]) =>
    user({ name: [0, t.array(t.string)] }, { version, versionKey: 5 }, ...steps);

  test('any change passes with a migration that reads the old layout, as a class or as plain data', () => {
    for (const old of [v1, t.any, t.array(t.any)]) expect(changes(v1, later(2, step(1, old)))).toEqual([]);
    for (const old of [user({ name: [0, t.int8] }), t.record(t.any)]) {
      expect(changes(v1, later(2, step(1, old)))).toEqual([expect.stringMatching(/^retyped:User@1/)]);
    }
  });

  test('a version that is raised with no migration is listed, at any depth', () => {
    expect(changes(v1, later(2))).toEqual(['migration-missing:User@1']);
    const team = (member: any) => declared('Team', { members: [0, t.array(member)] });
    expect(changes(team(v1), team(later(3, step(1, v1))))).toEqual(['migration-missing:User@2']);
    expect(() => snapshotSchema(later(2))).toThrow(ContractError);
  });

  test('a snapshot also guards the versions before it', () => {
    const v2 = later(2, step(1, v1));
    expect(changes(v2, v2)).toEqual([]);
    expect(changes(v2, later(2, step(1, user({ name: [0, t.int8] }))))).toEqual(['retyped:User@1.name']);
  });

  test('the version may not go down, move, or take the key of a member', () => {
    const v2 = later(2, step(1, v1));
    expect(changes(v2, v1)).toEqual(['version-lowered:User']);
    expect(changes(v2, user({}, { version: 2, versionKey: 6 }, step(1, v1)))).toEqual(['key-moved:User']);
    expect(changes(v1, user({}, { version: 2, versionKey: 0 }, step(1, t.any)))).toEqual(['key-reused:User']);
  });

  test('since and until are a step, but a new required member needs a function too', () => {
    const members: any = { name: [0, t.string, { until: 2 }], first: [1, t.string, { since: 2 }] };
    const options = { version: 2, versionKey: 5 };
    expect(changes(v1, user(members, options))).toEqual(['member-required:User@1.first']);
    expect(
      changes(
        v1,
        user(
          members,
          options,
          Migrate(1, (old) => old),
        ),
      ),
    ).toEqual([]);
  });

  test('a type name may change only if the old one is an alias', () => {
    const named = (typeName: string, aliases?: string[]) => user({}, { typeName, aliases });
    expect(changes(named('schema.Cart'), named('schema.Basket'))).toEqual(['type-dropped:User']);
    expect(changes(named('schema.Bag'), named('schema.Sack', ['schema.Bag']))).toEqual([]);
  });
});

describe('snapshots', () => {
  @MessagePackObject()
  class Order {
    @Key(0, t.int32) id!: number;
  }

  test('roots are matched by name, and one that is gone is listed', () => {
    expect(changes([Order, user({})], { Order, Extra: t.string })).toEqual(['type-dropped:User']);
    expect(() => snapshotSchema([user({}), user({})])).toThrow(/same name/);
  });

  test('options that change what the bytes mean are listed', () => {
    const using = (options: any) => ({ serializer: new MessagePackSerializer(options) });
    const references = using({ preserveReferences: true });
    expect(changes(Order, Order, {}, references)).toEqual(['encoding-changed:preserveReferences']);
    expect(changes(Order, Order, references)).toEqual([]);
    expect(changes(Order, Order, using({ extensionCodes: { typeless: 7 } }))).toEqual([
      'encoding-changed:typelessCode',
    ]);
  });

  test.each([null, [], {}, 'text', { classpackSchema: 1 }, { classpackSchema: 1, roots: { A: 5 }, definitions: {} }])(
    '%j is refused, not passed',
    (stored) => expect(() => checkSchema(stored, Order)).toThrow(FormatError),
  );

  test('a reference to a definition that is not there is named', () => {
    expect(() => checkSchema({ ...snapshotSchema(Order), definitions: {} }, Order)).toThrow('refers to "Order"');
  });

  test('a snapshot of nothing, which nothing could fail, is refused', () => {
    expect(() => snapshotSchema([])).toThrow(ContractError);
    expect(() => checkSchema({ classpackSchema: 1, roots: {}, definitions: {} }, Order)).toThrow(/no roots/);
  });

  test('a newer notation is refused as such', () => {
    expect(() => checkSchema({ ...snapshotSchema(Order), classpackSchema: 2 }, Order)).toThrow(VersionError);
  });

  test('a long chain of stored classes costs no stack', () => {
    const link = (next: number) => ({ name: 'next', key: 0, type: { kind: 'ref', name: `C${next % 50_000}` } });
    const chain = Array.from({ length: 50_000 }, (_, at) => [
      `C${at}`,
      { kind: 'object', layout: 'array', members: [link(at + 1)] },
    ]);
    const node = declared('Node', { next: [0, t.optional(() => node)] });
    expect(
      checkSchema({ classpackSchema: 1, roots: { C: link(0).type }, definitions: Object.fromEntries(chain) }, node),
    ).toEqual([]);
  });
});
