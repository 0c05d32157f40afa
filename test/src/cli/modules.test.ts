import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Key, MessagePackObject, t } from 'classpack';
import { inspectArchive } from 'classpack/archive';
import { buildPackage, scratchFolder } from '../../support/programs';
import { archiveOf, flipped, Item, items } from '../archive/support';
import { classpack, failure } from './command';

const folder = scratchFolder();

beforeAll(buildPackage);

function file(name: string, contents: string | Uint8Array) {
  writeFileSync(join(folder, name), contents);
  return join(folder, name);
}

const required = "const { Key, MessagePackObject, Migrate, t } = require('classpack');";
const migrating = file(
  'migrating.cjs',
  `${required} class Other {} MessagePackObject()(Other);
  class Old {} Key(0, t.int32)(Old.prototype, 'id'); Key(1, t.string)(Old.prototype, 'name'); MessagePackObject()(Old);
  class Item {} Key(0, t.string)(Item.prototype, 'code');
  require('class-validator').NotContains('5')(Item.prototype, 'code');
  Migrate(1, Old, ({ id }) => Object.assign(new Item(), { code: 'c' + id }))(Item);
  MessagePackObject({ version: 2, versionKey: 2 })(Item);
  module.exports = { Item, Other };`,
);
const dropping = file(
  'dropping.cjs',
  `${required} class Item {} Key(0, t.int32)(Item.prototype, 'id'); MessagePackObject()(Item); exports.Item = Item;`,
);

test('dump --module prints migrated records, up to one that is not valid', async () => {
  const result = await classpack(['dump', '-m', migrating, '--start', '3'], await archiveOf(Item, items(9)));
  expect(result).toMatchObject({
    ...failure('record 5: .*Item.code'),
    stdout: '{"code":"c3","$v":2}\n{"code":"c4","$v":2}\n',
  });
});

test('verify --module reports each record that cannot be read', async () => {
  const archive = await archiveOf(Item, items(20));
  expect((await classpack(['verify'], archive)).code).toBe(0);
  const { code, stderr } = await classpack(['verify', '-m', migrating], archive);
  expect(code).toBe(1);
  expect(stderr).toMatch(/^.*record 5: .*\n.*record 15: .*\n.*2 of 20 records cannot be read\n$/);
  expect((await classpack(['verify', '-m', migrating], await archiveOf(Item, items(5)))).stdout).toContain('ok, 5');
});

test('a doubtful change is a warning, and --strict refuses it', async () => {
  const archive = await archiveOf(Item, items(1));
  expect(await classpack(['dump', '-m', dropping], archive)).toMatchObject({
    ...failure('warning: Item.name', 0),
    stdout: '{"id":0}\n',
  });
  expect(await classpack(['verify', '-m', dropping, '--strict'], archive)).toMatchObject(failure('Item.name'));
  expect(await classpack(['verify', '--strict'], archive)).toMatchObject(failure('--strict needs --module', 2));
});

test('upgrade migrates in place, and drops a member only once that is accepted', async () => {
  const archive = await archiveOf(Item, items(3));
  const path = file('items.cpk', archive);
  expect(await classpack(['upgrade', path, '-m', dropping])).toMatchObject(failure('member-dropped:Item.name'));
  expect(readFileSync(path)).toEqual(archive);
  expect((await classpack(['upgrade', path, '-m', dropping, '--accept', 'member-dropped:Item.name'])).code).toBe(0);
  expect((await classpack(['dump', path, '--end', '1'])).stdout).toBe('{"id":0}\n');

  file('items.cpk', archive);
  expect((await classpack(['upgrade', path, '-m', migrating])).stdout).toContain('upgraded 3 records to Item');
  expect((await classpack(['dump', path, '--end', '1'])).stdout).toBe('{"code":"c0","$v":2}\n');
});

test('salvage --fail-on-loss exits with 3 only if records were lost, and still writes the rest', async () => {
  const archive = await archiveOf(Item, items(9), { blockSize: 96 });
  const damaged = flipped(archive, (await inspectArchive(archive)).blocks[1]!.offset);
  expect((await classpack(['salvage', '--fail-on-loss'], archive)).code).toBe(0);
  const { code, bytes } = await classpack(['salvage', '--fail-on-loss'], damaged);
  expect([code, (await inspectArchive(bytes)).records]).toEqual([3, 6]);
});

test('inspect shows the size, the codec and the types inside the records', async () => {
  @MessagePackObject()
  class Order {
    @Key(0, t.array(Item)) lines: Item[] = items(20);
    @Key(1, t.enum({ Open: 0 })) status = 0;
  }
  const archive = await archiveOf(Order, [new Order()]);
  const { stdout } = await classpack(['inspect'], archive);
  expect(stdout).toContain(`size      ${archive.length.toLocaleString('en-US')} bytes\ncodec     deflate\n`);
  expect(stdout).toMatch(/ Item, version 1 { id: int32, name: string }\n +Order.status, enum { Open = 0 }\n/);
});
