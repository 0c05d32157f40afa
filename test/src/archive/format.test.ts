import { encode } from '@msgpack/msgpack';
import { ArchiveError, t } from 'classpack';
import { decodeArchive, inspectArchive, verifyArchive } from 'classpack/archive';
import { hex } from '../../support/hex';
import {
  BLOCK,
  blocksOf,
  END,
  framesOf,
  INDEX,
  METADATA,
  preamble,
  SCHEMA,
  schemaOf,
  specArchive,
  valuesOf,
} from './spec';
import { all, archiveOf, Item, items, salvaged } from './support';

test('an archive starts with the magic value and the format version', async () => {
  expect(hex((await archiveOf(Item, [])).subarray(0, 13))).toBe('93 a9 63 6c 61 73 73 70 61 63 6b 01 ce');
});

test.each(['lz4', 'none'] as const)(
  'a reader made from the specification reads it, with compression %s',
  async (compression) => {
    const archive = await archiveOf(Item, items(7), { blockSize: 96, compression, metadata: { site: 'north' } });
    const frames = framesOf(archive);
    const blocks = blocksOf(archive);
    expect(frames.map(({ kind }) => kind)).toEqual([METADATA, SCHEMA, BLOCK, BLOCK, BLOCK, INDEX, END]);
    expect(valuesOf(frames[0]!)).toEqual([{ site: 'north' }]);
    expect(valuesOf(frames[1]!)[0].definitions.Item.members).toEqual([
      { name: 'id', key: 0, type: 'int32', required: true },
      { name: 'name', key: 1, type: 'string', required: true },
    ]);
    expect(blocks[0]!.codec).toBe(compression === 'lz4' ? 1 : 0);
    expect(blocks.flatMap(valuesOf)).toEqual(items(7).map(({ id, name }) => [id, name]));
    expect(valuesOf(frames[5]!)).toEqual([[0, [frames[1]!.offset], blocks.map(({ offset }) => offset), [0, 3, 6]]]);
    expect(valuesOf(frames[6]!)).toEqual([[frames[5]!.offset, 0]]);
  },
);

test('an archive from a writer made from the specification is read', async () => {
  const blocks = [{ body: Buffer.concat([encode('a'), encode('b')]), count: 2 }, { body: encode('c') }];
  const archive = specArchive(schemaOf('string'), blocks);
  expect(await all(decodeArchive(archive, t.string))).toEqual(['a', 'b', 'c']);
  expect(await all(decodeArchive(archive, t.string, { start: 2 }))).toEqual(['c']);
  expect((await verifyArchive(archive)).records).toBe(3);
});

test('a newer format version is refused as such, even by salvage', async () => {
  const archive = Buffer.concat([preamble(2), (await archiveOf(Item, items(1))).subarray(17)]);
  for (const read of [
    () => all(decodeArchive(archive, Item)),
    () => inspectArchive(archive),
    () => salvaged(archive),
  ]) {
    await expect(read()).rejects.toThrow(ArchiveError);
    await expect(read()).rejects.toThrow(/format version 2.*Upgrade/);
  }
});

test.each([
  ['an empty file', new Uint8Array(0), /it is empty/],
  ['a plain value', encode([1, 'one']), /does not start like one/],
])('%s is not taken for an archive', async (_, bytes, message) => {
  await expect(all(decodeArchive(bytes, Item))).rejects.toThrow(message);
  await expect(inspectArchive(bytes)).rejects.toThrow(message);
  await expect(salvaged(bytes)).rejects.toThrow(message);
});

test('each archive has its own id, unless one is given for reproducible bytes', async () => {
  expect(await archiveOf(Item, items(5))).not.toEqual(await archiveOf(Item, items(5)));
  const archive = await archiveOf(Item, items(5), { id: 0x0102n });
  expect(archive).toEqual(await archiveOf(Item, items(5), { id: 0x0102n }));
  expect(hex(framesOf(archive)[0]!.id)).toBe('00 00 00 00 00 00 01 02');
});

test('a long archive has several indexes, which lead to every block', async () => {
  const numbers = Array.from({ length: 9000 }, (_, at) => at + 1000);
  const archive = await archiveOf(t.int32, numbers, { blockSize: 1 });
  expect(framesOf(archive).filter(({ kind }) => kind === INDEX)).toHaveLength(3);
  expect(await inspectArchive(archive)).toEqual(await verifyArchive(archive));
  for (const start of [1, 4095, 4096, 8191, 8192, 8999]) {
    expect(await all(decodeArchive(archive, t.int32, { start, end: start + 2 }))).toEqual(
      numbers.slice(start, start + 2),
    );
  }
});
