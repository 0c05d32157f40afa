import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPackage, scratchFolder } from '../../support/programs';
import { archiveOf, Item, items } from '../archive/support';
import { classpack, failure } from './command';

const folder = scratchFolder();

function file(name: string, contents: string | Uint8Array) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

const declaring = (idType: string, name = 'Item') => `
  class ${name} {}
  Key(0, t.${idType})(${name}.prototype, 'id');
  Key(1, t.string)(${name}.prototype, 'name');
  MessagePackObject()(${name});`;
const required = "const { Key, MessagePackObject, t } = require('classpack');";
const imported = "import { Key, MessagePackObject, MessagePackSerializer, t } from 'classpack';";

const same = file(
  'same.cjs',
  `${required}${declaring('int32')} module.exports = { Item, helper() {} }; setInterval(() => {}, 99);`,
);
const broken = file('broken.mjs', `${imported}${declaring('int8')} export default Item;`);
const snapshot = join(folder, 'snapshot.json');

beforeAll(async () => {
  await buildPackage();
  expect(await classpack(['schema', same, '-o', snapshot])).toMatchObject({ code: 0, stderr: '' });
});

test("schema prints the same for a module's classes as for an archive of them", async () => {
  expect((await classpack(['schema'], await archiveOf(Item, []))).stdout).toBe(readFileSync(snapshot, 'utf8'));
  expect(JSON.parse(readFileSync(snapshot, 'utf8')).roots).toEqual({ Item: { kind: 'ref', name: 'Item' } });
});

test('check passes safe classes, and lists breaking changes against snapshots and archives', async () => {
  const archive = await archiveOf(Item, items(3));
  const stored = [snapshot, file('items.cpk', archive), '-'];
  expect(await classpack(['check', same, ...stored], archive)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^ok/),
  });
  const result = await classpack(['check', broken, ...stored], archive);
  expect(result).toMatchObject(failure('3 changes would break stored data'));
  expect(result.stdout.split('\n')[0]).toBe(
    `${snapshot}: Item.id: was stored as int32, and is now int8. Use a new key, or raise the version and add @Migrate [retyped:Item.id]`,
  );
  expect((await classpack(['check', broken, snapshot, '--accept', 'retyped:Item.id'])).code).toBe(0);
});

test('--type picks the export that now reads a class that was renamed', async () => {
  const renamed = file(
    'renamed.mjs',
    `${imported}${declaring('int64', 'Entry')}${declaring('int8', 'Other')} export { Entry, Other };`,
  );
  expect((await classpack(['check', renamed, snapshot])).stdout).toContain('[type-dropped:Item]');
  expect((await classpack(['check', renamed, snapshot, '--type', 'Entry'])).code).toBe(0);
  expect(await classpack(['check', renamed, snapshot, '--type', 'Nope'])).toMatchObject(
    failure('no export named Nope'),
  );
});

test('a TypeScript module is loaded through tsx, and its serializer is used', async () => {
  const source = `@MessagePackObject({ keyAsPropertyName: true }) export class User { userId: number = 0 }
    export const serializer = new MessagePackSerializer({ namingPolicy: 'snake_case' });`;
  const { stdout } = await classpack(['schema', file('user.ts', imported + source)], '', ['--import', 'tsx']);
  expect(JSON.parse(stdout).definitions.User.members).toMatchObject([{ name: 'userId', key: 'user_id' }]);
});

test.each<[string, (text: string) => Buffer]>([
  ['a byte-order mark and CRLF', (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`)],
  ['UTF-16', (text) => Buffer.from(`\ufeff${text}`, 'utf16le')],
  ['big-endian UTF-16 and no mark', (text) => Buffer.from(text, 'utf16le').swap16()],
])('a snapshot that was saved with %s gives the same result', async (_, save) => {
  expect((await classpack(['check', broken], save(readFileSync(snapshot, 'utf8')))).stdout).toContain(
    '[retyped:Item.id]',
  );
});

test.each([
  ['a snapshot that is not JSON', [same, file('comma.json', '{\n"roots": 1,\n}')], 'comma.json: .*line 2'],
  ['JSON that is not a snapshot', [same, file('other.json', '{}')], 'other.json: this is not a classpack schema'],
  ['arguments in the wrong order', [snapshot, same], 'expected a .js'],
  ['a module with no classes', [file('empty.cjs', ''), snapshot], 'exports no class'],
  [
    'a module that throws',
    [file('throws.cjs', 'throw new Error("no\\ndatabase")'), snapshot],
    'could not be loaded: no database',
  ],
  ['a module that is not there', [join(folder, 'gone.js'), snapshot], 'gone.js: no such file'],
])('%s fails with one line', async (_, args, message) => {
  expect(await classpack(['check', ...args])).toMatchObject(failure(message));
});
