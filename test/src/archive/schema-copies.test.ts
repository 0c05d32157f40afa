import { readFileSync } from 'node:fs';
import { ContractError, Key, MessagePackObject, t } from 'classpack';
import { appendArchive } from 'classpack/node';
import { framesOf, HEAD, SCHEMA } from './spec';
import { archiveOf, inChunks, Item, items, salvaged, useFolder } from './support';

const at = useFolder();

@MessagePackObject()
class Tagged extends Item {
  @Key(2, t.string) tag = 'new';
}

/** Reading with this class is refused for as long as the schema is known. */
@MessagePackObject()
class Swapped {
  @Key(1, t.int32) id!: number;
  @Key(0, t.string) name!: string;
}

/** Every record that is left must still be guarded by its schema. */
async function expectSchemaFor(source: () => any, ids: number[]) {
  for (const start of ids) {
    await expect(salvaged(source(), Swapped, { start, end: start + 1 })).rejects.toThrow(ContractError);
  }
}

test('every schema survives the loss of any one frame, from a stream too', async () => {
  await appendArchive(at('a'), Item, items(2));
  await appendArchive(at('a'), Item, items(8, 2), { blockSize: 96 });
  const tagged = items(14, 8).map((item) => Object.assign(new Tagged(), item));
  await appendArchive(at('a'), Tagged, tagged, { blockSize: 110 });
  const archive = readFileSync(at('a'));
  for (const { offset, body } of framesOf(archive)) {
    const damaged = Buffer.from(archive).fill(0, offset, offset + HEAD + body.length);
    const ids = (await salvaged(damaged, Tagged)).records.map(({ id }) => id);
    expect(ids.length).toBeGreaterThanOrEqual(11);
    await expectSchemaFor(() => damaged, ids);
    await expectSchemaFor(() => inChunks(damaged, 500), ids);
  }
});

test.each([
  ['a few blocks', 60],
  ['more blocks than are held back', 6000],
])('the schema survives the loss of the first sector, with %s after it', async (_, count) => {
  const archive = (await archiveOf(Item, items(count), { blockSize: 1 })).fill(0, 0, 4096);
  const { records, report } = await salvaged(archive);
  expect(records).toEqual(items(count, report.lost[0]!.end));
  await expectSchemaFor(() => archive, [records[0].id]);
});

test('small appends seldom repeat the schema', async () => {
  for (const item of items(60)) await appendArchive(at('a'), Item, [item]);
  expect(framesOf(readFileSync(at('a'))).filter(({ kind }) => kind === SCHEMA).length).toBeLessThan(9);
});
