import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from '@msgpack/msgpack';
import { ArchiveError, ContractError, t } from 'classpack';
import { decodeArchive, inspectArchive, verifyArchive } from 'classpack/archive';
import { bytes, hex } from '../../support/hex';
import {
  BLOCK,
  blocksOf,
  CODECS,
  DIRECTORY,
  END,
  FORMS,
  HAS_ZSTD,
  packed,
  framesOf,
  INDEX,
  METADATA,
  preamble,
  SCHEMA,
  schemaOf,
  specWriter,
  valuesOf,
} from './spec';
import { all, archiveOf, Item, items, salvaged } from './support';

test('an archive starts with the magic value and the format version', async () => {
  expect(hex((await archiveOf(Item, [])).subarray(0, 13))).toBe('93 a9 63 6c 61 73 73 70 61 63 6b 02 ce');
});

test.each(CODECS.slice(0, HAS_ZSTD ? 4 : 3))(
  'a reader made from the specification reads it, with compression %s',
  async (compression) => {
    const archive = await archiveOf(Item, items(7), { blockSize: 96, compression, metadata: { site: 'north' } });
    const frames = framesOf(archive);
    const blocks = blocksOf(archive);
    expect(frames.map(({ kind }) => kind)).toEqual([
      METADATA,
      SCHEMA,
      BLOCK,
      SCHEMA,
      BLOCK,
      BLOCK,
      INDEX,
      DIRECTORY,
      END,
    ]);
    expect(valuesOf(frames[0]!)).toEqual([{ site: 'north' }]);
    expect(valuesOf(frames[1]!)[0].definitions.Item.members).toEqual([
      { name: 'id', key: 0, type: 'int32', required: true },
      { name: 'name', key: 1, type: 'string', required: true },
    ]);
    expect(blocks[0]!.codec).toBe(CODECS.indexOf(compression));
    expect(blocks.flatMap(valuesOf)).toEqual(items(7).map(({ id, name }) => [id, name]));
    const [copy, index, directory, end] = [3, 6, 7, 8].map((at) => frames[at]!.offset);
    const codecs = [...new Set(blocks.map(({ codec }) => codec))].sort();
    expect(frames[3]!.body).toEqual(frames[1]!.body);
    expect(valuesOf(frames[6]!)).toEqual([[0, [copy], blocks.map(({ offset }) => offset), [0, 3, 6]]]);
    expect(valuesOf(frames[7]!)).toEqual([[index, codecs, [[0, copy, index, directory]]]]);
    expect(valuesOf(frames[8]!)).toEqual([[directory, 0]]);
    expect(await inspectArchive(archive)).toMatchObject({
      formatVersion: 2,
      size: end! + 86,
      codecs: codecs.map((codec) => CODECS[codec]),
    });
  },
);

test('the default is deflate', async () => {
  expect((await inspectArchive(await archiveOf(Item, items(50)))).codecs).toEqual(['deflate']);
});

test("the specification's worked example is what classpack writes", async () => {
  const page = readFileSync(join(__dirname, '../../../docs/archive-format.md'), 'utf8');
  const listing = /## A worked example.*?```text\n(.*?)```/s.exec(page)![1]!;
  const example = bytes(listing.replace(/#.*/g, '').replace(/\s+/g, ' ').trim());
  const records = ['la'.repeat(15), 'end'];
  expect(await all(decodeArchive(example, t.string))).toEqual(records);
  expect(await verifyArchive(example)).toMatchObject({
    size: example.length,
    codecs: ['deflate'],
    metadata: { by: 'me' },
  });
  // Another zlib may pack the block in other bytes, so only what the frames hold is compared.
  const written = await archiveOf(t.string, records, { id: 0x0102030405060708n, metadata: { by: 'me' } });
  const contents = (archive: Uint8Array) =>
    framesOf(archive).map((frame) => [hex(frame.id), frame.kind, frame.codec, frame.kind < INDEX && valuesOf(frame)]);
  expect(contents(written)).toEqual(contents(example));
});

(HAS_ZSTD ? test.skip : test)('a runtime without zstd says so, and does not take it for damage', async () => {
  const archive = specWriter(2)(schemaOf('int32'), [
    { body: bytes('28 b5 2f fd 20 01 09 00 00 07'), codec: 3, unpackedSize: 1 },
  ]);
  expect(await inspectArchive(archive)).toMatchObject({ records: 1, codecs: ['zstd'] });
  for (const work of [
    () => archiveOf(Item, [], { compression: 'zstd' }),
    () => all(decodeArchive(archive, t.int32)),
    () => verifyArchive(archive),
    () => salvaged(archive, t.int32),
  ]) {
    await expect(work()).rejects.toThrow(ContractError);
    await expect(work()).rejects.toThrow(/this runtime has no zstd.*Node 22/);
  }
});

test.each(FORMS)('format %d with %s, from a writer made from the specification, is read', async (format, codec) => {
  const blocks = [
    { ...packed(codec, Buffer.concat([encode('a'), encode('b')])), count: 2 },
    packed(codec, encode('c')),
  ];
  const archive = specWriter(format)(schemaOf('string'), blocks);
  expect(await inspectArchive(archive)).toMatchObject({ formatVersion: format, size: archive.length, codecs: [codec] });
  expect(await all(decodeArchive(archive, t.string))).toEqual(['a', 'b', 'c']);
  expect(await all(decodeArchive(archive, t.string, { start: 2 }))).toEqual(['c']);
  expect((await verifyArchive(archive)).records).toBe(3);
});

test('a newer format version is refused as such, even by salvage', async () => {
  const archive = Buffer.concat([preamble(3), (await archiveOf(Item, items(1))).subarray(17)]);
  for (const read of [
    () => all(decodeArchive(archive, Item)),
    () => inspectArchive(archive),
    () => salvaged(archive),
  ]) {
    await expect(read()).rejects.toThrow(ArchiveError);
    await expect(read()).rejects.toThrow(/format version 3.*Upgrade/);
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
