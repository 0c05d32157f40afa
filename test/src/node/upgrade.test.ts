import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { encode } from '@msgpack/msgpack';
import { Min } from 'class-validator';
import {
  AfterDeserialize,
  ArchiveError,
  BeforeSerialize,
  ContractError,
  ContractlessStandardResolver,
  Key,
  MessagePackObject,
  MessagePackSerializer,
  Migrate,
  t,
  Timestamp,
} from 'classpack';
import { snapshotSchema } from 'classpack/archive';
import { appendArchive, dumpArchive, inspectArchive, upgradeArchive, writeArchive } from 'classpack/node';
import { specArchive } from '../archive/spec';
import { all, flipped, Item, items, useFolder } from '../archive/support';

const at = useFolder();

@MessagePackObject({ version: 2, versionKey: 2 })
@Migrate(1, Item, ({ id }) => Object.assign(new Coded(), { code: id * 10 }))
class Coded {
  @Key(0, t.int32) @Min(0) code = 0;
}

@MessagePackObject()
class Nameless {
  @Key(0, t.int32) id = 0;
}

/** The file stays as it was, with nothing beside it. */
async function refusal(type: any, options?: any) {
  const before = readFileSync(at('a.cpk'));
  const error = await upgradeArchive(at('a.cpk'), type, options).then(undefined, (thrown) => thrown);
  expect(readFileSync(at('a.cpk'))).toEqual(before);
  expect(readdirSync(at())).toEqual(['a.cpk']);
  return error;
}

test('records are migrated into full blocks under one schema, and the metadata and the codec stay', async () => {
  const metadata = { site: 'shop', since: new Date(5), id: 2n ** 60n };
  await writeArchive(at('a.cpk'), Item, items(40), { metadata, blockSize: 96, compression: 'none' });
  await appendArchive(at('a.cpk'), Coded, [new Coded()], { compression: 'none' });
  await upgradeArchive(at('a.cpk'), Coded);
  const info = await inspectArchive(at('a.cpk'));
  expect(info).toMatchObject({ metadata, records: 41, codecs: ['none'], blocks: [{ start: 0 }], schemas: [{}] });
  expect((await all(dumpArchive(at('a.cpk')))).slice(39)).toEqual([
    { code: 390, $v: 2 },
    { code: 0, $v: 2 },
  ]);
});

test('a member that the class no longer reads is dropped only if it is accepted or retired', async () => {
  @MessagePackObject({ retiredKeys: [1] })
  class Retired extends Nameless {}
  await writeArchive(at('a.cpk'), Item, items(1));
  expect(await refusal(Nameless)).toBeInstanceOf(ContractError);
  await upgradeArchive(at('a.cpk'), Nameless, { accept: ['member-dropped:Nameless.name'] });
  expect(await all(dumpArchive(at('a.cpk')))).toEqual([{ id: 0 }]);

  await writeArchive(at('a.cpk'), Item, items(1));
  await upgradeArchive(at('a.cpk'), Retired);
  expect(await all(dumpArchive(at('a.cpk')))).toEqual([{ id: 0 }]);
});

test('a drop that an append accepted must be accepted again, since now the values go', async () => {
  await writeArchive(at('a.cpk'), Item, items(1));
  await appendArchive(at('a.cpk'), Nameless, [new Nameless()], { accept: ['member-dropped:Nameless.name'] });
  expect((await refusal(Nameless)).message).toContain('member-dropped:Nameless.name');
});

test('data that the stored schema does not mention is not dropped, unless the class keeps it', async () => {
  @MessagePackObject({ keepUnknown: true })
  class Keeping extends Nameless {}
  writeFileSync(at('a.cpk'), specArchive(snapshotSchema(Nameless), [{ body: encode([1, 'kept']) }]));
  expect((await refusal(Nameless)).message).toContain('keepUnknown');
  await upgradeArchive(at('a.cpk'), Keeping);
  expect(await all(dumpArchive(at('a.cpk')))).toEqual([{ id: 1, 1: 'kept' }]);
});

test('a hook that would change every record stops it, and a pair of hooks that undo each other does not', async () => {
  @MessagePackObject()
  class Counted extends Nameless {
    @BeforeSerialize() count() {
      this.id++;
    }
  }
  @MessagePackObject()
  class Shifted extends Counted {
    @AfterDeserialize() undo() {
      this.id--;
    }
  }
  await writeArchive(at('a.cpk'), Counted, [new Counted()]);
  expect((await refusal(Counted)).message).toContain('strict: false');
  await upgradeArchive(at('a.cpk'), Shifted, { serializer: new MessagePackSerializer({ freeze: true }) });
  expect(await all(dumpArchive(at('a.cpk')))).toEqual([{ id: 1 }]);
});

test('a contractless class keeps the properties that only some instances have', async () => {
  class Visit {
    page = '/';
  }
  const serializer = new MessagePackSerializer({ resolver: ContractlessStandardResolver });
  await writeArchive(at('a.cpk'), Visit, [Object.assign(new Visit(), { by: 'ada' })], { serializer });
  await upgradeArchive(at('a.cpk'), Visit, { serializer });
  expect(await all(dumpArchive(at('a.cpk')))).toEqual([{ page: '/', by: 'ada' }]);
});

test('timestamps are not cut to milliseconds', async () => {
  await writeArchive(at('a.cpk'), t.timestamp, [new Timestamp(1, 1)]);
  expect(await refusal(t.date)).toBeInstanceOf(ContractError);
});

test('a bad record, damage, or an option that would leave records out stops it', async () => {
  await writeArchive(at('a.cpk'), Item, items(9, -1), { blockSize: 96 });
  expect(await refusal(Coded)).toMatchObject({ record: 0, path: 'Coded.code' });
  for (const options of [{ end: 1 }, { onError() {} }, { salvage() {} }])
    expect(await refusal(Item, options)).toBeInstanceOf(ContractError);
  const { blocks } = await inspectArchive(at('a.cpk'));
  writeFileSync(at('a.cpk'), flipped(readFileSync(at('a.cpk')), blocks[2]!.offset));
  expect(await refusal(Item)).toBeInstanceOf(ArchiveError);
});

test('a file that is not there is not made', async () => {
  await expect(upgradeArchive(at('a.cpk'), Item)).rejects.toMatchObject({ code: 'ENOENT' });
  expect(readdirSync(at())).toEqual([]);
});

test.each(['deflate', 'lz4'] as const)(
  'small appends under %s, which are stored, end up packed',
  async (compression) => {
    const small = Object.assign(new Item(), { id: 1, name: 'a short name' });
    if (compression === 'lz4') await writeArchive(at('a.cpk'), Item, items(40), { compression });
    for (let count = 0; count < 12; count++) await appendArchive(at('a.cpk'), Item, [small], { compression });
    expect((await inspectArchive(at('a.cpk'))).codecs).toContain('none');
    await upgradeArchive(at('a.cpk'), Item);
    expect((await inspectArchive(at('a.cpk'))).codecs).toEqual([compression]);
  },
);
