import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Min, registerDecorator } from 'class-validator';
import {
  ContractError,
  ContractlessStandardResolver,
  deserialize,
  deserializeEither,
  MessagePackSerializer,
  Migrate,
  surrogateFormatter,
  t,
  Union,
} from 'classpack';
import { checkSchema, decodeArchive, inspectArchive, snapshotSchema } from 'classpack/archive';
import { dotnet, NerdbankResolver, unity } from 'classpack/dotnet';
import { appendArchive, readArchive, upgradeArchive, verifyArchive, writeArchive } from 'classpack/node';
import { numpy } from 'classpack/numpy';
import { all, archiveOf, outcome, useFolder } from '../archive/support';
import { bin, classpack } from '../cli/command';
import { changes, declared } from './declare';

const at = useFolder();
const make = (target: any, values: object) => Object.assign(new target(), values);
const using = (options: object) => ({ serializer: new MessagePackSerializer(options) });
const contractless = using({ resolver: ContractlessStandardResolver });
const holder = (type: any) => declared('R', { v: [0, t.optional(type)] });

/** What reading does about the change from one type to another. `strict` must refuse whatever is warned of. */
async function verdict(before: any, after: any, then = {}, now = {}, record: unknown = new before()) {
  const archive = await archiveOf(before, [record], then);
  const warnings: unknown[] = [];
  const read = (strict: boolean) =>
    outcome(decodeArchive(archive, after, { ...now, strict, onWarning: (change) => warnings.push(change) }));
  const isRefused = async (strict: boolean) => (await read(strict)).error instanceof ContractError;
  if (await isRefused(false)) return 'refused';
  expect(await isRefused(true)).toBe(warnings.length > 0);
  return warnings.length > 0 ? 'warned' : 'safe';
}

describe('the three outcomes', () => {
  const scaled = (name: string) => t.custom(name, surrogateFormatter(t.int32, { to: Number, from: Number }));
  const flags = dotnet.flags({ Read: 1, Write: 2 });

  test.each<[string, string, any, any]>([
    ['a date to a DateTime', 'safe', t.date, dotnet.dateTime],
    ['a Guid to a string', 'safe', dotnet.guid, t.string],
    ['a TimeSpan to its ticks', 'safe', dotnet.timeSpan, t.int64],
    ['an int to a fixed one', 'safe', t.int16, dotnet.fixed('int32')],
    ['bytes to a Buffer', 'safe', t.bytes, Buffer],
    ['one more flag', 'safe', flags, dotnet.flags({ Read: 1, Write: 2, Admin: 4 })],
    ['a numpy array to any', 'safe', numpy.arrayOf(Float32Array), numpy.any],
    ['a narrower int', 'warned', t.int32, t.int8],
    ['a DateTime to a date', 'warned', dotnet.dateTime, t.date],
    ['a numpy array of another type', 'warned', numpy.arrayOf(Float32Array), numpy.arrayOf(Int32Array)],
    ['a colour to a rectangle', 'warned', unity.color, unity.rect],
    ['another conversion', 'warned', scaled('cents'), scaled('mills')],
    ['a typed array of another type', 'refused', t.typedArray(Float32Array), t.typedArray(Int32Array)],
    ['the same inside a map', 'refused', t.record(Float32Array), t.record(Int32Array)],
    ['a DateOnly to an int', 'refused', dotnet.dateOnly, t.int32],
    ['a native Guid to an Int128', 'refused', dotnet.nativeGuid, dotnet.int128],
    ['an array to a stack', 'refused', t.array(t.int8), dotnet.stack(t.int8)],
    ['renumbered flags', 'refused', flags, dotnet.flags({ Read: 1, Admin: 2, Write: 4 })],
  ])('%s: %s', async (_, expected, before, after) => {
    expect(await verdict(holder(before), holder(after))).toBe(expected);
  });

  test("another resolver's layout of a type counts as another type", async () => {
    const nerdbank = using({ resolver: NerdbankResolver });
    const [Time, Id] = [holder(dotnet.dateTimeOffset), holder(dotnet.guid)];
    expect(await verdict(Time, Time, {}, nerdbank)).toBe('refused');
    expect(await verdict(Time, Time, nerdbank, nerdbank)).toBe('safe');
    expect([await verdict(Id, Id, {}, nerdbank), await verdict(Id, Id, nerdbank)]).toEqual(['safe', 'warned']);
  });

  test('a contractless class is compared by its properties, and may become a decorated one', async () => {
    class User {
      userId = 0;
    }
    const Renamed = class User {
      accountId = 0;
    };
    const snake = { serializer: contractless.serializer.with({ namingPolicy: 'snake_case' }) };
    const Decorated = declared('User', { userId: ['userId', t.int32] });
    expect(await verdict(User, User, snake, contractless)).toBe('refused');
    expect(await verdict(User, Renamed, contractless, contractless)).toBe('warned');
    expect(await verdict(User, Decorated, contractless)).toBe('safe');
    expect(changes(User, Decorated, {}, contractless)).toEqual([]);
  });

  test('the classes in typeless values count only if a record has them', async () => {
    const point = (name: string, x: number, y: number) => declared(name, { x: [x, t.int8], y: [y, t.int8] });
    const [R, A, B] = [holder(t.typeless), point('A', 0, 1), point('B', 0, 1)];
    const record = make(R, { v: new Map([[1, [make(A, { x: 1, y: 2 })]]]) });
    const after = (then: object, now: object) => verdict(R, R, using(then), using(now), record);
    expect(await after({ knownTypes: { A, B } }, { knownTypes: { A, B: point('B', 1, 0) } })).toBe('safe');
    expect(await after({ knownTypes: { A, B } }, { knownTypes: { A: point('A', 1, 0) } })).toBe('refused');
    expect(await after({ typeIds: { 1: A, 2: B } }, { typeIds: { 1: B, 2: A } })).toBe('refused');
    expect(changes(R, R, using({ knownTypes: { A } }), using({ knownTypes: { A, B } }))).toEqual([
      'type-dropped:typeless["B"]',
    ]);
  });

  test('a class that a later block first holds is in the schema of that block', async () => {
    const [A, Moved] = [0, 1].map((key) => declared('A', { x: [key, t.int8, { initial: 1 }] }));
    const archive = await archiveOf(t.typeless, ['text', new A()], { ...using({ knownTypes: { A } }), blockSize: 1 });
    const read = await outcome(decodeArchive(archive, t.typeless, using({ knownTypes: { A: Moved } })));
    expect(read).toMatchObject({ records: ['text'], error: { code: 'CONTRACT' } });
  });

  test("a warning is printed once, and strict is the serializer's by default", async () => {
    const archive = await archiveOf(t.int32, [1]);
    const warn = jest.spyOn(console, 'warn').mockImplementation(() => {});
    for (let round = 0; round < 2; round++) expect(await all(decodeArchive(archive, t.int16))).toEqual([1]);
    expect(warn.mock.calls).toEqual([[expect.stringContaining('[retyped:int16]')]]);
    const strict = using({ strict: true });
    await expect(all(decodeArchive(archive, t.int16, strict))).rejects.toThrow('may misread');
    expect(await all(decodeArchive(archive, t.int16, { ...strict, strict: false }))).toEqual([1]);
    warn.mockRestore();
  });
});

describe('the check', () => {
  const text = t.optional(t.string);

  test('lists stored nulls that would become an initializer', () => {
    const before = declared('R', { v: [0, t.nullable(t.int8)] });
    expect(changes(before, declared('R', { v: [0, t.int8, { initial: 1 }] }))).toEqual(['retyped:R.v']);
    expect(changes(before, declared('R', { v: [0, t.nullable(t.int16), { initial: 1 }] }))).toEqual([]);
  });

  test('lists a member that moved into a nested class, or out of one', () => {
    const flat = declared('R', { id: [0, text], city: [1, text] });
    const nested = declared('R', { id: [0, text], address: [2, t.optional(declared('Address', { city: [0, text] }))] });
    expect([changes(flat, nested), changes(nested, flat)]).toEqual([
      ['member-dropped:R.city'],
      ['member-dropped:R.address'],
    ]);
  });

  test('lists a tag that went to another class of the same shape, until that declares the old name', () => {
    const union = (name: string, options = {}) => ({
      U: t.union({ 0: declared('Deposit', { sum: [0, text] }), 1: declared(name, { sum: [0, text] }, options) }),
    });
    expect(changes(union('Withdrawal'), union('Refund'))).toEqual(['tag-dropped:U[1]']);
    expect(changes(union('Withdrawal'), union('Payout', { typeName: 'Withdrawal' }))).toEqual([]);
  });

  test('lists a string key for a class that had no keys, and so was stored as an array', () => {
    expect(changes(declared('R', {}), declared('R', { a: ['a', text] }))).toEqual(['retyped:R']);
  });

  test('passes a member that is no longer read, with a warning, unless it is strict', () => {
    const [before, after] = [declared('R', { a: [0, text], b: [1, text] }), declared('R', { a: [0, text] })];
    const onWarning = jest.fn();
    expect(changes(before, after, { onWarning })).toEqual([]);
    expect(onWarning.mock.calls).toMatchObject([[{ id: 'member-dropped:R.b' }]]);
    expect(changes(before, after, { strict: true })).toEqual(['member-dropped:R.b']);
  });

  test.each<[string, any, object]>([
    ['contractless', class Plain {}, contractless],
    ['contractless', declared('Keyed', { a: ['a', text] }), {}],
    ['flags', dotnet.flags({ Read: 1 }), {}],
    ['DateTimeOffset', dotnet.dateTimeOffset, using({ resolver: NerdbankResolver })],
  ])('raises no alarm for what the first release knew only as %s', (name, type, options) => {
    const released = { classpackSchema: 1, roots: { T: { kind: 'opaque', name } }, definitions: {} };
    expect(checkSchema(released, type, { ...options, strict: true })).toEqual([]);
  });

  test('as a command, warns, fails on that with --strict, and remarks on an idle --accept', async () => {
    writeFileSync(at('old.json'), JSON.stringify(snapshotSchema(declared('R', { a: [0, text], b: [1, text] }))));
    const source = `const { Key, MessagePackObject, t } = require(${JSON.stringify(join(dirname(bin), 'index.js'))});
      class R {} Key(0, t.optional(t.string))(R.prototype, 'a'); MessagePackObject()(R); exports.R = R;`;
    writeFileSync(at('m.cjs'), source);
    const check = (...flags: string[]) => classpack(['check', at('m.cjs'), at('old.json'), ...flags]);
    const { code, stderr } = await check('--accept', 'retyped:R.z');
    expect(stderr).toMatch(/warning: .*member-dropped:R\.b.*\n.*--accept retyped:R\.z matches no change/);
    expect([code, (await check('--strict')).code]).toEqual([0, 1]);
  }, 60_000);
});

describe('a new name for an int key', () => {
  const named = (name: string, options = {}) => declared('R', { [name]: [0, t.int32, { initial: 1, ...options }] });

  test('is safe once it is declared, and JSON with the old name still reads', async () => {
    const Renamed = named('w', { formerNames: ['v'] });
    expect([await verdict(named('v'), named('w')), await verdict(named('v'), Renamed)]).toEqual(['warned', 'safe']);
    expect(deserializeEither('{"v":5}', Renamed)).toEqual(make(Renamed, { w: 5 }));
    expect(() => declared('R', { w: ['w', t.int32, { formerNames: ['v'] }] })).toThrow('aliases');
  });

  test('that an append accepted is remembered, until that member changes again', async () => {
    const [V, W, path] = [named('v'), named('w'), at('a.cpk')];
    await writeArchive(path, V, [new V()]);
    await appendArchive(path, W, [new W()], { accept: ['key-reused:R.w'] });
    await appendArchive(path, W, [new W()]);
    const { schemas } = await verifyArchive(path);
    expect([schemas.length, checkSchema(schemas, W)]).toEqual([2, []]);
    expect(await all(readArchive(path, W, { strict: true }))).toHaveLength(3);
    expect(await all(decodeArchive(readFileSync(path), W, { strict: true }))).toHaveLength(3);
    await expect(appendArchive(path, named('x'), [])).rejects.toThrow('key-reused:R.x');
  }, 60_000);
});

describe('what an append accepted', () => {
  const int = (key: number, type: any = t.int32): any => [key, type, { initial: 1 }];
  const strictly = (source: any, type: any, options = {}) =>
    all(decodeArchive(source, type, { strict: true, ...options }));

  test('of a class in a typeless member holds only until that changes again, even if no new record has it', async () => {
    const R = holder(t.typeless);
    const [Wide, Narrow, Day] = [t.int32, t.int16, dotnet.dateOnly].map((type) => declared('P', { x: int(0, type) }));
    const knowing = (P: any) => using({ knownTypes: { P } });
    await writeArchive(at('a'), R, [make(R, { v: new Wide() })], knowing(Wide));
    await appendArchive(at('a'), R, [make(R, { v: 1 })], { ...knowing(Narrow), accept: ['retyped:P.x'] });
    expect(await strictly(readFileSync(at('a')), R, knowing(Narrow))).toHaveLength(2);
    await expect(all(readArchive(at('a'), R, knowing(Day)))).rejects.toThrow('retyped:P.x');
  });

  test('of an old version holds only until that changes again', async () => {
    const First = declared('R', { x: int(0) });
    const [Narrow, Day] = [t.int16, dotnet.dateOnly].map((type) => {
      const step = Migrate(1, declared('Old', { x: [0, type] }), ({ x }: any) => ({ y: String(x) }));
      return declared('R', { y: [0, t.string, { initial: '' }] }, { version: 2, versionKey: 1 }, step);
    });
    await writeArchive(at('a'), First, [new First()]);
    await appendArchive(at('a'), Narrow, [new Narrow()], { accept: ['retyped:R@1.x'] });
    await appendArchive(at('a'), Narrow, [new Narrow()]);
    expect((await strictly(readFileSync(at('a')), Narrow)).map(({ y }: any) => y)).toEqual(['1', '', '']);
    await expect(all(readArchive(at('a'), Day))).rejects.toThrow('retyped:R@1.x');
  });

  test('survives a cut, and a salvage that moves the numbers of the schemas', async () => {
    const Empty = declared('R', { a: int(0) });
    const [V, W] = ['v', 'w'].map((name) => declared('R', { a: int(0), [name]: int(1) }));
    await writeArchive(at('a'), Empty, []);
    await appendArchive(at('a'), V, [new V()]);
    await appendArchive(at('a'), W, [], { accept: ['key-reused:R.w'] });
    const archive = readFileSync(at('a'));
    expect(await strictly(archive.subarray(0, -20), W, { salvage() {} })).toEqual([new W()]);

    // Both copies of the first schema come before the first block.
    const first = archive.indexOf('classpackSchema');
    for (const offset of [first, archive.indexOf('classpackSchema', first + 1)]) archive[offset]! ^= 1;
    const { bytes } = await classpack(['salvage'], archive);
    expect((await inspectArchive(bytes)).schemas).toHaveLength(2);
    expect(await strictly(bytes, W)).toEqual([new W()]);
  }, 60_000);

  test('lets an upgrade pass a new name, beside changes of other kinds', async () => {
    const First = declared('R', { v: int(0), z: int(1) });
    const Narrow = declared('R', { v: int(0), z: int(1, t.int16) });
    const Renamed = declared('R', { w: int(0), z: int(1) });
    await writeArchive(at('a'), First, [new First()]);
    await appendArchive(at('a'), Narrow, [new Narrow()], { accept: ['retyped:R.z'] });
    await appendArchive(at('a'), Renamed, [], { accept: ['key-reused:R.w'] });
    await upgradeArchive(at('a'), Renamed);
    expect(await all(readArchive(at('a'), Renamed))).toEqual([new Renamed(), new Renamed()]);
  });
});

test('a union cannot be read as one of its cases, which would take the tag for a member', async () => {
  const Sale = declared('Sale', { cents: [0, t.int32, { initial: 500 }] });
  const union = t.union({ 1: Sale });
  expect(await verdict(union, Sale, {}, {}, new Sale())).toBe('refused');
  expect(await verdict(t.array(union), t.array(Sale), {}, {}, [new Sale()])).toBe('refused');
});

test('reading refuses an unchecked formatter, which could read into the next record', async () => {
  const pair = t.custom('pair', {
    unchecked: true,
    serialize() {},
    deserialize: (reader) => [reader.readInteger(), reader.readInteger()],
  });
  const records = decodeArchive(await archiveOf(t.int8, [1, 2]), pair, { onWarning() {} });
  expect(await outcome(records)).toMatchObject({ records: [], error: expect.any(ContractError) });
});

describe('.NET enums', () => {
  const [E, Swapped] = [
    { A: 0, B: 1 },
    { A: 1, B: 0 },
  ];

  test.each<[string, any, any, string]>([
    ['numbers that move', dotnet.enum(E), dotnet.enum(Swapped), 'refused'],
    ['numbers that move, where names are stored', dotnet.enumByName(E), dotnet.enumByName(Swapped), 'safe'],
    ['a name that is gone, where names are stored', dotnet.enumByName(E), dotnet.enumByName({ A: 0 }), 'warned'],
    ['names read as numbers', dotnet.enumByName(E), t.int32, 'warned'],
    ['a wider type', dotnet.enum(E, 'uint8'), dotnet.enum(E), 'safe'],
    ['a narrower type', dotnet.flags(E), dotnet.flags(E, 'uint8'), 'warned'],
    ['t.enum, which keeps no value without a name', dotnet.enum(E), t.enum(E), 'warned'],
  ])('%s', async (_, before, after, expected) => {
    const R = holder(before);
    expect(await verdict(R, holder(after), {}, {}, make(R, { v: 0 }))).toBe(expected);
  });
});

test('a message shows a type that has no class by what it holds', () => {
  const [before, after] = [t.enum({ Open: 0, Paid: 1 }), t.array(t.object({ id: t.int8 }))].map(holder);
  expect(checkSchema(snapshotSchema(before), after)[0]!.message).toMatch(
    'was stored as enum(Open, Paid), and is now array(object(id))',
  );
});

describe('a root that becomes a union', () => {
  const event = (name: string, options = {}) => declared(name, { page: [0, t.string, { initial: '/' }] }, options);

  test.each([false, true])(
    'reads old records as its case, and takes appends (references: %s)',
    async (preserveReferences) => {
      const [Old, Visit, Click, path] = [event('Visit'), event('Visit'), event('Click'), at('a.cpk')];
      const [Event, options] = [t.union({ 0: Click, 1: Visit }), { ...using({ preserveReferences }), strict: true }];
      await writeArchive(path, Old, [make(Old, { page: '/a' })], options);
      await appendArchive(path, Event, [new Click()], options);
      expect(await all(readArchive(path, Event, options))).toStrictEqual([make(Visit, { page: '/a' }), new Click()]);
      expect(changes(Old, Event)).toEqual([expect.stringMatching(/^retyped/)]);
    },
    60_000,
  );

  test('asks which case stands for the old class, and the advice works', async () => {
    const Old = event('Hit');
    const archive = await archiveOf(Old, [new Old()]);
    const unionOf = (Case: any) => {
      class Hit {}
      Object.setPrototypeOf(Case.prototype, Hit.prototype);
      (Union as any)(0, Case)(Hit);
      return Hit;
    };
    const { schemas } = await inspectArchive(archive);
    expect(checkSchema(schemas, unionOf(event('View')))).toMatchObject([
      { message: expect.stringContaining('typeName "Hit"') },
    ]);
    await expect(all(decodeArchive(archive, unionOf(event('View'))))).rejects.toThrow('typeName "Hit"');
    const View = event('View', { typeName: 'Hit' });
    expect(await all(decodeArchive(archive, unionOf(View), { strict: true }))).toStrictEqual([new View()]);
  });
});

describe('records that fail', () => {
  const Row = declared('Row', { n: [0, t.int32] });
  Min(0)(Row.prototype, 'n');
  registerDecorator({
    name: 'isNot13',
    target: Row,
    propertyName: 'n',
    async: true,
    validator: { validate: async (n: number) => n !== 13 },
  });
  const rows = (...values: number[]) => values.map((n) => make(Row, { n }));

  test('go to onError with their numbers and bytes, and reading goes on', async () => {
    const archive = await archiveOf(Row, rows(-1, 1, 13, -2, 2, 13), { blockSize: 6 });
    const failed: unknown[] = [];
    const onError = async (error: any, bytes: Uint8Array) =>
      failed.push([error.record, error.code, deserialize(bytes)]);
    expect(await all(decodeArchive(archive, Row, { onError }))).toEqual(rows(1, 2));
    expect(failed).toEqual(
      [
        [0, -1],
        [2, 13],
        [3, -2],
        [5, 13],
      ].map(([record, n]) => [record, 'VALIDATION_FAILED', [n]]),
    );
    expect((await outcome(decodeArchive(archive, Row, { start: 1 }))).error).toMatchObject({ record: 2 });
  });

  test('may be all of them, and a throw from onError ends the read', async () => {
    const archive = await archiveOf(t.int32, Array(3000).fill(300));
    const options = { accept: ['retyped:int8'], onError: jest.fn() };
    expect(await all(decodeArchive(archive, t.int8, options))).toEqual([]);
    expect(options.onError).toHaveBeenCalledTimes(3000);
    await expect(
      all(decodeArchive(archive, t.int8, { ...options, onError: () => Promise.reject(new Error('enough')) })),
    ).rejects.toThrow('enough');
  });
});

test('every call refuses an option that none has, and takes those of the others', async () => {
  const path = at('a.cpk');
  const calls = (options: any) => [
    () => writeArchive(path, t.int8, [1], options),
    () => appendArchive(path, t.int8, [2], options),
    () => all(readArchive(path, t.int8, options)),
    () => inspectArchive(readFileSync(path), options),
    () => verifyArchive(path, options),
  ];
  for (const call of calls({ metadata: { a: 1 }, blockSize: 9, accept: [], start: 0 })) await call();
  for (const call of calls({ from: 1 })) await expect(call()).rejects.toThrow('no option "from"');
}, 60_000);
