import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as library from 'classpack';
import { decodeArchive, inspectArchive } from 'classpack/archive';
import { dotnet } from 'classpack/dotnet';
import { unlessRefused } from '../../promise/trip';
import { firstDifference } from '../../support/random-models/facts';
import { featuresOf } from '../../support/random-models/features';
import { printProgram } from '../../support/random-models/print';
import { checkModels, TIME_LIMIT } from '../../support/random-models/property';
import { buildHere } from '../../support/random-models/this-library';
import { buildPackage, scratchFolder } from '../../support/programs';
import { all, archiveOf } from '../archive/support';
import { classpack, failure } from './command';

const folder = scratchFolder();
let modules = 0;

beforeAll(buildPackage);

function moduleOf(source: string) {
  const path = join(folder, `${modules++}.cjs`);
  const scope = `{ ...require('classpack'), ...require('classpack/dotnet'), ...require('class-transformer'),
    Min: require('class-validator').Min, calls: {} }`;
  writeFileSync(path, `with (${scope}) { ${source} }`);
  return path;
}

/** The same classes here, and in a module for the command. */
function declared(source: string) {
  const exports: any = {};
  const scope = { ...library, Min: require('class-validator').Min };
  new Function('scope', 'exports', `with (scope) { ${source} }`)(scope, exports);
  return { ...exports, args: ['--module', moduleOf(source), '--type', 'Root'] };
}

const orders = declared(`class Root { id = 0; status = 0; }
  Key(0, t.int32)(Root.prototype, 'id'); Min(0)(Root.prototype, 'id');
  Key(1, t.enum({ Open: 0, Paid: 1 }))(Root.prototype, 'status');
  MessagePackObject()(Root); exports.Root = Root;`);

async function packed(input: string | Uint8Array, { Root, serializer, args } = orders, ...more: string[]) {
  const { bytes, stderr } = await classpack(['pack', ...args, ...more], input);
  expect(stderr).toBe('');
  return all(decodeArchive(bytes, Root, { serializer }));
}

test(
  'what dump prints, pack takes back',
  () =>
    checkModels(20, async (model) => {
      const built = buildHere(model, { validate: false, freeze: false });
      const { writer, reader } = built;
      const write = () => archiveOf(writer.type, [built.value()], { serializer: writer.serializer });
      const archive = await unlessRefused(write);
      const read = (bytes: Uint8Array) =>
        all(decodeArchive(bytes, reader.type, { serializer: reader.serializer, onWarning() {} }));
      // A hook may leave a record that its class refuses to write.
      const rewritten =
        archive &&
        (await unlessRefused(async () => reader.serializer.serialize((await read(archive))[0], reader.type)));
      if (!rewritten) return;
      const module = moduleOf(`const model = (() => { 'use strict'; ${printProgram(model)} })();
        exports.Root = model.type;
        exports.serializer = new MessagePackSerializer({ ...model.options, validate: false });`);
      const args = ['--module', module, '--type', 'Root'];
      const needsExact =
        model.isOldData ||
        model.options.includes('preserveReferences') ||
        featuresOf(model).some((feature) => feature.endsWith('data that JSON lacks') || /typeless/.test(feature));
      const dumped = await classpack(['dump', ...(needsExact ? [...args, '--exact'] : [])], archive);
      const result = await classpack(['pack', '--no-validate', ...args], dumped.bytes);
      if (dumped.code !== 0 || result.code !== 0) throw new Error(dumped.stderr + result.stderr + dumped.stdout);
      const difference = firstDifference(built.facts([built.expected()]), built.facts(await read(result.bytes)));
      if (difference) throw new Error(`Another value came back: ${difference}`);
    }),
  TIME_LIMIT * 5,
);

test('names of enums, unions, members and versions are taken back at any depth, and in keys', async () => {
  const model = declared(`const Status = t.enum({ Open: 0, Paid: 'p' });
    class Card { a = 1; b = 2; }
    Key('b', t.int8)(Card.prototype, 'a'); Key('c', t.int8)(Card.prototype, 'b');
    MessagePackObject({ version: 1, versionKey: 'rev' })(Card);
    exports.Root = t.tuple(t.map(t.tuple(Status), t.union({ 0: Card, x: t.bigint })), t.either(Status, t.boolean),
      t.variant('kind', { sale: t.object({ status: Status }) }), t.typeless, t.typeless);
    exports.serializer = new MessagePackSerializer({ knownTypes: [Card] });
    exports.value = [new Map([[[0], new Card()], [['p'], 10n ** 30n]]), 0, { kind: 'sale', status: 0 }, new Card(), 5n];`);
  const archive = await archiveOf(model.Root, [model.value], { serializer: model.serializer });
  expect(await packed((await classpack(['dump'], archive)).stdout, model)).toEqual([model.value]);
});

test('--exact keeps what JSON would change, and leaves other records readable', async () => {
  const model = declared('exports.Root = t.array(t.any);');
  const records = [[new Date(0)], ['1970-01-01T00:00:00.000Z']];
  const { stdout } = await classpack(['dump', '--exact', ...model.args], await archiveOf(model.Root, records));
  expect(stdout).toBe('{"$msgpack":"kdb/AAAAAA=="}\n["1970-01-01T00:00:00.000Z"]\n');
  expect(await packed(stdout, model)).toEqual(records);
});

describe('dump warns once of what pack would take back changed', () => {
  const warnings = async (type: any, records: unknown[]) =>
    (await classpack(['dump'], await archiveOf(type, records))).stderr;

  test.each<[string, any, unknown]>([
    ['a date', library.t.any, { at: new Date(0) }],
    ['bytes', library.t.any, [new Uint8Array(1)]],
    ['NaN', library.t.any, NaN],
    ['a key', library.t.any, new Map([[1, 2]])],
    ['a key of a typeless map', library.t.typeless, new Map([[1, 2]])],
    ['a bigint in a typeless set', library.t.typeless, new Set([5n])],
    ['a long in a .NET object', dotnet.object, [5n]],
  ])('%s', async (_, type, value) => {
    expect(await warnings(type, [1, value, value])).toMatch(/^classpack: warning: record 1 [^\n]*--exact\n$/);
  });

  test('and of nothing that a type gives back', async () => {
    const { t } = library;
    const type = t.tuple(t.date, t.map(t.int8, t.bytes), t.typeless, t.any, dotnet.nativeDecimal, dotnet.object);
    const typeless = [5n, NaN, new Date(0), new Uint8Array(1), new Set(['a'])];
    const record = [new Date(0), new Map([[1, new Uint8Array(1)]]), typeless, { a: [1.7e12] }, '1.50', [1, 2.5]];
    expect(await warnings(type, [record])).toBe('');
  });
});

test('a word that is one name and another stored value is refused until --spelling says which', async () => {
  const model = declared("exports.Root = t.enum({ Left: 'Right', Right: 'Left' });");
  expect(await classpack(['pack', ...model.args], '\n"Left"')).toMatchObject(failure('--spelling names.*line 2'));
  expect(await packed('"Left"', model, '--spelling', 'names')).toEqual(['Right']);
  expect(await packed('"Left"', model, '--spelling', 'stored')).toEqual(['Left']);
});

const list = '[\r\n  {"id": 1, "status": "Paid"},\r\n  {"id": 2, "status": 0}\r\n]\r\n';

test.each<[string, string | Buffer]>([
  ['JSON Lines', '{"id":1,"status":"Paid"}\n\n{"id":2}'],
  ['lines of the stored arrays', '[1,1]\n[2,0]\n'],
  ['one array', list],
  ['one array in UTF-16', Buffer.from(`\ufeff${list}`, 'utf16le')],
])('records may be %s', async (_, input) => {
  expect(await packed(input)).toEqual([
    { id: 1, status: 1 },
    { id: 2, status: 0 },
  ]);
});

test('an array may be larger than --max-bytes, and --array is for records that are arrays themselves', async () => {
  const numbers = Array.from({ length: 5000 }, (_, id) => ({ id, status: 0 }));
  expect(await packed(JSON.stringify(numbers), orders, '--max-bytes', '100')).toEqual(numbers);
  expect(await packed('[[1,1],[2,0]]', orders, '--array')).toHaveLength(2);
  expect(await packed('[1,2, 3]', declared('exports.Root = t.int8;'))).toEqual([1, 2, 3]);
});

test.each([
  ['a broken rule', '{"id":1}\n{"id":-1}\n{"id":2}', 'record 1: .*id.*line 2'],
  ['an unknown member', '{"id":1}\n{"status":"Paid",\n"note":1}', 'unknown.*line 3'],
  ['an unknown name', '{"status":"Lost"}', 'Root.status.*line 1'],
  ['an array that is cut short', '[{"id":1},', 'ends before its array'],
  ['a missing comma', '[{"id":1} {"id":2}]', 'comma.*column 11'],
  ['a second array', '[{"id":1}]\n[{"id":2}]', 'more text follows.*line 2'],
])('%s fails with its place, and leaves no file', async (_, input, message) => {
  const output = join(folder, 'refused.cpk');
  expect(await classpack(['pack', ...orders.args, '-o', output], input)).toMatchObject(failure(message));
  expect(existsSync(output)).toBe(false);
});

test('the options of an archive are passed on', async () => {
  const options = ['--no-validate', '--compression', 'lz4', '--metadata', '{"site":"shop"}'];
  const { bytes } = await classpack(['pack', ...orders.args, ...options], '{"id":-1}'.repeat(99));
  expect(await inspectArchive(bytes)).toMatchObject({ records: 99, codecs: ['lz4'], metadata: { site: 'shop' } });
  expect(await classpack(['pack'], '1')).toMatchObject(failure('needs --module', 2));
});
