import { DuckDBInstance } from '@duckdb/node-api';
import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  ContractlessStandardResolver,
  Extension,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  t,
  Timestamp,
  Union,
} from 'classpack';
import { DateTime, DateTimeOffset, dotnet, NerdbankResolver } from 'classpack/dotnet';
import { appendArchive, inspectArchive, writeArchive } from 'classpack/node';
import { NdArray, numpy } from 'classpack/numpy';
import { buildPackage, scratchFolder } from '../../support/programs';
import { archiveOf, flipped, Item, items } from '../archive/support';
import { classpack, failure } from './command';

const folder = scratchFolder();
let files = 0;
const newPath = (extension: string) => join(folder, `${files++}.${extension}`);

beforeAll(buildPackage);

async function query(sql: string) {
  const offline = { autoinstall_known_extensions: 'false', autoload_known_extensions: 'false' };
  const instance = await DuckDBInstance.create(':memory:', offline);
  const connection = await instance.connect();
  try {
    await connection.run("SET TimeZone = 'UTC'");
    return (await connection.runAndReadAll(sql)).getRowsJson().map((row) => Array.from(row));
  } finally {
    connection.closeSync();
    instance.closeSync();
  }
}

/** Gives the Parquet file as SQL names it. */
async function exported(archive: Uint8Array | string, ...args: string[]) {
  const path = newPath('parquet');
  const input = typeof archive === 'string' ? [archive] : [];
  const { code, stderr } = await classpack(['export', ...input, '-o', path, ...args], archive);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  return `'${path}'`;
}

/** Each column's type, and its values as DuckDB prints them. */
async function columnsOf(table: string) {
  const described = await query(`DESCRIBE FROM ${table}`);
  const rows = await query(`SELECT COLUMNS(*)::VARCHAR FROM ${table}`);
  return Object.fromEntries(described.map(([name, type], at) => [name, [type, ...rows.map((row) => row[at])]]));
}

type Cases = Record<string, [type: any, values: unknown[], column: (string | null)[]]>;

/** Each case is a member, with a value for each of two records. */
async function expectColumns(cases: Cases, serializer?: MessagePackSerializer) {
  class Row {}
  Object.entries(cases).forEach(([name, [type]], key) => Key(key, type)(Row.prototype, name));
  MessagePackObject()(Row);
  const rowAt = (at: number) => Object.entries(cases).map(([name, [, values]]) => [name, values[at]]);
  const rows = [0, 1].map((at) => Object.assign(new Row(), Object.fromEntries(rowAt(at))));
  expect(await columnsOf(await exported(await archiveOf(Row, rows, { serializer })))).toEqual(
    Object.fromEntries(Object.entries(cases).map(([name, [, , column]]) => [name, column])),
  );
}

const TZ = 'TIMESTAMP WITH TIME ZONE';

test('single values have their own types, and are exact at their extremes', () =>
  expectColumns({
    flag: [t.nullable(t.boolean), [true, null], ['BOOLEAN', 'true', null]],
    int32: [t.int32, [-(2 ** 31), 2 ** 31 - 1], ['INTEGER', '-2147483648', '2147483647']],
    uint32: [t.uint32, [0, 1], ['BIGINT', '0', '1']],
    int64: [t.int64, [-(2n ** 63n), 2n ** 63n - 1n], ['BIGINT', '-9223372036854775808', '9223372036854775807']],
    uint64: [t.uint64, [0n, 2n ** 64n - 1n], ['UBIGINT', '0', '18446744073709551615']],
    big: [t.bigint, [1n, -(10n ** 37n)], ['DECIMAL(38,0)', '1', `-1${'0'.repeat(37)}`]],
    huge: [t.bigint, [1n, 10n ** 38n], ['VARCHAR', '1', `1${'0'.repeat(38)}`]],
    float32: [t.float32, [0.5, 2], ['FLOAT', '0.5', '2.0']],
    number: [t.number, [1, -0], ['DOUBLE', '1.0', '-0.0']],
    odd: [t.float64, [NaN, -Infinity], ['DOUBLE', 'nan', '-inf']],
    text: [t.string, ['é\u0000😀', ''], ['VARCHAR', 'é\u0000😀', '']],
    bytes: [t.bytes, [Uint8Array.of(0, 255), Uint8Array.of()], ['BLOB', '\\x00\\xFF', '']],
    date: [t.date, [new Date(-1), new Date(8.64e15)], [TZ, '1969-12-31 23:59:59.999+00', '275760-09-13 00:00:00+00']],
    micros: [
      t.timestamp,
      [new Timestamp(-1, 1000), new Timestamp(0)],
      [TZ, '1969-12-31 23:59:59.000001+00', '1970-01-01 00:00:00+00'],
    ],
    nanos: [
      t.timestamp,
      [new Timestamp(1, 2), new Timestamp(0)],
      ['TIMESTAMP_NS', '1970-01-01 00:00:01.000000002', '1970-01-01 00:00:00'],
    ],
    far: [
      t.nullable(t.timestamp),
      [new Timestamp(2n ** 40n, 1), null],
      ['STRUCT("seconds" BIGINT, nanoseconds INTEGER)', "{'seconds': 1099511627776, 'nanoseconds': 1}", null],
    ],
    status: [t.enum({ Open: 0, Paid: 1 }), [1, 0], ['VARCHAR', 'Paid', 'Open']],
    literal: [t.literal(1, 2), [1, 2], ['BIGINT', '1', '2']],
  }));

test('records, lists, maps, tuples and unions are nested columns', async () => {
  @Union(7, () => Card)
  abstract class Payment {}
  @MessagePackObject()
  class Card extends Payment {
    @Key('n', t.string) digits = '4242';
  }
  @MessagePackObject()
  class Tree {
    @Key(0, t.date) at = new Date(0);
    @Key(1, t.nullable(() => Tree)) next: Tree | null = null;
  }
  const tree = Object.assign(new Tree(), { next: new Tree() });
  await expectColumns({
    lists: [t.array(t.nullable(t.array(t.int8))), [[[1], [], null], []], ['INTEGER[][]', '[[1], [], NULL]', '[]']],
    unused: [t.set(Item), [new Set(), new Set()], ['STRUCT(id INTEGER, "name" VARCHAR)[]', '[]', '[]']],
    typed: [Float32Array, [Float32Array.of(1.5), Float32Array.of()], ['FLOAT[]', '[1.5]', '[]']],
    map: [t.map(t.int64, t.boolean), [new Map([[1n, true]]), new Map()], ['MAP(BIGINT, BOOLEAN)', '{1=true}', '{}']],
    record: [t.record(t.nullable(t.int8)), [{ a: null }, { b: 1 }], ['MAP(VARCHAR, INTEGER)', '{a=NULL}', '{b=1}']],
    nullKey: [
      t.map(t.nullable(t.int8), t.int8),
      [new Map([[null, 1]]), new Map()],
      ['STRUCT("key" INTEGER, "value" INTEGER)[]', "[{'key': NULL, 'value': 1}]", '[]'],
    ],
    pair: [
      t.optional(t.tuple(t.int8, t.string)),
      [[1, 'a']],
      ['STRUCT(_1 INTEGER, _2 VARCHAR)', "{'_1': 1, '_2': a}", null],
    ],
    payment: [
      t.nullable(Payment),
      [new Card(), null],
      ['STRUCT("$type" VARCHAR, Card STRUCT(digits VARCHAR))', "{'$type': Card, 'Card': {'digits': 4242}}", null],
    ],
    either: [
      t.either(t.string, t.int32),
      ['1', 1],
      ['STRUCT("integer" INTEGER, string VARCHAR)', "{'integer': NULL, 'string': 1}", "{'integer': 1, 'string': NULL}"],
    ],
  });
  expect(await columnsOf(await exported(await archiveOf(Tree, [tree])))).toMatchObject({
    next: ['JSON', '{"at":{"$timestamp":"1970-01-01T00:00:00.000Z"},"next":null}'],
  });
});

test('a member with no declared type gets the type of its values', () =>
  expectColumns({
    numbers: [t.any, [1, 2.5], ['DOUBLE', '1.0', '2.5']],
    object: [
      t.any,
      [{ a: [1] }, JSON.parse('{"__proto__":"x"}')],
      ['STRUCT(a BIGINT[], __proto__ VARCHAR)', "{'a': [1], '__proto__': NULL}", "{'a': NULL, '__proto__': x}"],
    ],
    wide: [
      t.any,
      [2n ** 60n + 1n, 0.5],
      [
        'STRUCT("integer" BIGINT, "float" DOUBLE)',
        "{'integer': 1152921504606846977, 'float': NULL}",
        "{'integer': NULL, 'float': 0.5}",
      ],
    ],
    empty: [t.any, [{}, null], ['STRUCT("$empty" BOOLEAN)', "{'$empty': NULL}", null]],
    ext: [
      t.any,
      [new Extension(5, Uint8Array.of(65)), null],
      ['STRUCT("type" BIGINT, "data" BLOB)', "{'type': 5, 'data': A}", null],
    ],
  }));

test.each([
  ['MessagePack-CSharp', undefined],
  ['Nerdbank', new MessagePackSerializer({ resolver: NerdbankResolver })],
])(".NET's types in the layouts of %s, and numpy's, have columns that suit them", (_, serializer) => {
  const guid = '00112233-4455-6677-8899-aabbccddeeff';
  const [date, time] = [new Date(0), '1970-01-01 00:00:00+00'];
  return expectColumns(
    {
      guid: [t.optional(dotnet.guid), [guid], ['UUID', guid, null]],
      decimal: [dotnet.decimal, ['-0.05', '12.345'], ['DECIMAL(38,3)', '-0.050', '12.345']],
      day: [dotnet.dateOnly, ['0001-01-01', '2024-02-29'], ['DATE', '0001-01-01', '2024-02-29']],
      clock: [dotnet.timeOnly, [10n, 0n], ['TIME', '00:00:00.000001', '00:00:00']],
      span: [dotnet.timeSpan, [2n ** 62n, -1n], ['BIGINT', '4611686018427387904', '-1']],
      wide: [dotnet.int128, [2n ** 100n, -1n], ['DECIMAL(38,0)', String(2n ** 100n), '-1']],
      flags: [dotnet.flags({ A: 1, B: 2 }), [3, 1], ['INTEGER', '3', '1']],
      instant: [t.optional(dotnet.dateTime), [DateTime.fromDate(date)], [TZ, time, null]],
      offset: [
        t.optional(dotnet.dateTimeOffset),
        [DateTimeOffset.fromDate(date, 120)],
        [`STRUCT("time" ${TZ}, offsetMinutes BIGINT)`, `{'time': '${time}', 'offsetMinutes': 120}`, null],
      ],
      matrix: [
        t.optional(numpy.array),
        [new NdArray(Float64Array.of(0.5, 2), [1, 2])],
        [
          'STRUCT("data" DOUBLE[], shape BIGINT[], dtype VARCHAR)',
          "{'data': [0.5, 2.0], 'shape': [1, 2], 'dtype': <f8}",
          null,
        ],
      ],
    },
    serializer,
  );
});

test('a contractless class has a column for each property, and an object of many keys is JSON', async () => {
  class Visit {
    page = '/';
    at = new Date(0);
    counts = Object.fromEntries(Array.from({ length: 300 }, (_, n) => [`k${n}`, n]));
  }
  const serializer = new MessagePackSerializer({ resolver: ContractlessStandardResolver });
  expect(await columnsOf(await exported(await archiveOf(Visit, [new Visit()], { serializer })))).toEqual({
    page: ['VARCHAR', '/'],
    at: [TZ, '1970-01-01 00:00:00+00'],
    counts: ['JSON', JSON.stringify(new Visit().counts)],
  });
});

test('many row groups keep every value, signed zeros and NaN among repeats, and the metadata', async () => {
  const values = Array.from({ length: 600_000 }, (_, n) => [0, -0, NaN, 1.5][n % 4]);
  const table = await exported(await archiveOf(t.float64, values, { metadata: { site: 'shop' } }));
  expect(await query(`SELECT value::VARCHAR AS v, count(*) FROM ${table} GROUP BY v ORDER BY v`)).toEqual(
    ['-0.0', '0.0', '1.5', 'nan'].map((value) => [value, '150000']),
  );
  expect(await query(`SELECT count(*) FROM ${table} WHERE value > 9`)).toEqual([['150000']]);
  expect(await query(`SELECT count(*) > 1 FROM parquet_metadata(${table})`)).toEqual([[true]]);
  expect(await query(`SELECT decode(value) FROM parquet_kv_metadata(${table})`)).toEqual([['{"site":"shop"}']]);
});

test('ranges of blocks make up the whole, and an empty one still has the columns', async () => {
  const path = newPath('cpk');
  await writeArchive(path, Item, items(10), { blockSize: 96 });
  expect((await inspectArchive(path)).blocks).toHaveLength(4);
  const parts = await Promise.all([':1', '1:3', '3:', '4:'].map((range) => exported(path, '--blocks', range)));
  expect(await query(`SELECT list(id) FROM ${parts[1]}`)).toEqual([[[3, 4, 5, 6, 7, 8]]]);
  expect((await query(`SELECT id FROM read_parquet([${parts}])`)).flat()).toEqual([...Array(10).keys()]);
  expect(await columnsOf(parts[3]!)).toEqual({ id: ['INTEGER'], name: ['VARCHAR'] });
  expect(await classpack(['export', path, '--blocks', '3'])).toMatchObject(failure('like 100:200', 2));
});

test('appends of another version get the columns of both, and --module migrates them to one', async () => {
  const source = `const { Key, MessagePackObject, Migrate, t } = classpack;
    class Old {} Key(0, t.string)(Old.prototype, 'amount'); Key(1, t.string)(Old.prototype, 'note');
    MessagePackObject()(Old);
    class Price {} Key(0, t.int32)(Price.prototype, 'amount');
    Migrate(1, Old, (old) => Object.assign(new Price(), { amount: Number(old.amount) }))(Price);
    MessagePackObject({ version: 2, versionKey: 2 })(Price);`;
  const { Old, Price } = new Function('classpack', `${source} return { Old, Price };`)(require('classpack'));
  const [path, module] = [newPath('cpk'), newPath('cjs')];
  writeFileSync(module, `const classpack = require('classpack'); ${source} exports.Price = Price;`);
  await writeArchive(path, Old, [Object.assign(new Old(), { amount: '7', note: 'cash' })]);
  await appendArchive(path, Price, [Object.assign(new Price(), { amount: 8 })]);
  expect(await query(`SELECT amount.string, amount.integer, note, "$v" FROM ${await exported(path)}`)).toEqual([
    ['7', null, 'cash', null],
    [null, 8, null, 2],
  ]);
  expect(await columnsOf(await exported(path, '--module', module))).toEqual({
    amount: ['INTEGER', '7', '8'],
    $v: ['INTEGER', '2', '2'],
  });
});

test('a shared value needs --module, which writes it out each time', async () => {
  const serializer = new MessagePackSerializer({ preserveReferences: true });
  const shared = [1];
  const archive = await archiveOf(t.array(t.array(t.int8)), [[shared, shared]], { serializer });
  expect(await classpack(['export'], archive)).toMatchObject(failure('record 0: .*Add --module'));
  const module = newPath('cjs');
  writeFileSync(
    module,
    `const { MessagePackSerializer, t } = require('classpack'); exports.Rows = t.array(t.array(t.int8));
    exports.serializer = new MessagePackSerializer({ preserveReferences: true });`,
  );
  expect(await query(`FROM ${await exported(archive, '-m', module, '-t', 'Rows')}`)).toEqual([[[[1], [1]]]]);
});

test('damage leaves no file', async () => {
  const [path, output] = [newPath('cpk'), newPath('parquet')];
  await writeArchive(path, Item, items(10), { blockSize: 96 });
  const damaged = flipped(require('node:fs').readFileSync(path), (await inspectArchive(path)).blocks[2]!.offset + 50);
  expect(await classpack(['export', '-o', output], damaged)).toMatchObject(failure('block 2'));
  expect(existsSync(output)).toBe(false);
});

test('a .NET enum is a column of names, with digits for a value that has none', async () => {
  const E = { A: 0, B: 1 };
  const type = t.object({ byValue: dotnet.enum(E), byName: dotnet.enumByName(E) });
  const table = await exported(
    await archiveOf(
      type,
      [1, 7].map((value) => ({ byValue: value, byName: value })),
    ),
  );
  expect(await query(`SELECT * FROM ${table}`)).toEqual([
    ['B', 'B'],
    ['7', '7'],
  ]);
}, 60_000);
