import { readFileSync } from 'node:fs';
import { ArchiveError, t } from 'classpack';
import { decodeArchive, inspectArchive, verifyArchive } from 'classpack/archive';
import { appendArchive } from 'classpack/node';
import { BLOCK, blocksOf, bytesOfFrame, type Codec, CODECS, FORMS, framesOf, HEAD, INDEX } from './spec';
import { all, archiveOf, flipped, inChunks, Item, items, outcome, salvaged, startArchive, useFolder } from './support';

const at = useFolder();
const records = items(9);

/** Packed and stored blocks, in an archive that has been appended to. */
async function smallArchive(format: number, compression: Codec) {
  startArchive(at('a'), format);
  await appendArchive(at('a'), Item, records.slice(0, 6), { blockSize: 96, compression });
  await appendArchive(at('a'), Item, records.slice(6), { compression: 'none' });
  const archive = readFileSync(at('a'));
  expect([archive[11], blocksOf(archive)[0]!.codec]).toEqual([format, CODECS.indexOf(compression)]);
  return archive;
}

/** Each of these has stored blocks too. */
const forms = FORMS.filter(([, codec]) => codec !== 'none');

const plainArchive = (id = 1n) => archiveOf(Item, records, { blockSize: 96, compression: 'none', id });

async function expectRefusal(damaged: Uint8Array) {
  const { records: read, error } = await outcome(decodeArchive(damaged, Item));
  expect(error).toBeInstanceOf(ArchiveError);
  expect(read).toEqual(records.slice(0, read.length));
  return error as ArchiveError;
}

async function expectRightOrRefused(damaged: Uint8Array) {
  const { records: read, error } = await outcome(decodeArchive(damaged, Item, { start: 4 }));
  expect(read).toEqual(records.slice(4, error ? 4 + read.length : undefined));
  expect(error ?? new ArchiveError('')).toBeInstanceOf(ArchiveError);
}

describe.each(forms)('reading format %d with %s', (format, codec) => {
  test('every flip of one bit is an ArchiveError, after only right records', async () => {
    const archive = await smallArchive(format, codec);
    // Checksums see no difference between codecs, so only each format's default takes all eight flips.
    const step = format === 1 || codec === 'deflate' ? 1 : 8;
    for (let byte = 0; byte < archive.length; byte++) {
      for (let bit = 0; bit < 8; bit += step) await expectRefusal(flipped(archive, byte, bit));
      await expect(verifyArchive(flipped(archive, byte, byte % 8))).rejects.toThrow(ArchiveError);
      await expectRightOrRefused(flipped(archive, byte, byte % 8));
    }
  });

  test('a cut at any length is an ArchiveError, even at the end marker from before an append', async () => {
    const archive = await smallArchive(format, codec);
    for (let length = 0; length < archive.length; length++) {
      const cut = archive.subarray(0, length);
      await expectRefusal(cut);
      await expect(inspectArchive(cut)).rejects.toThrow(ArchiveError);
      await expect(all(decodeArchive(cut, Item, { start: 1 }))).rejects.toThrow(ArchiveError);
    }
  });
});

describe('reading', () => {
  test('the error names the block and its offset, wherever in the block the damage is', async () => {
    const archive = await plainArchive();
    const { offset, body } = blocksOf(archive)[1]!;
    for (let byte = offset; byte < offset + HEAD + body.length; byte++) {
      const error = await expectRefusal(flipped(archive, byte));
      expect(error).toMatchObject({ code: 'ARCHIVE', block: 1, offset });
      expect(error.message).toMatch(new RegExp(`^block 1: .*\\(byte ${offset}\\)$`));
    }
  });

  test('damage outside the blocks names no block', async () => {
    const archive = await plainArchive();
    for (const { offset } of framesOf(archive).filter(({ kind }) => kind !== BLOCK)) {
      expect(await expectRefusal(flipped(archive, offset + 20))).toMatchObject({ block: undefined, offset });
    }
  });

  test.each([
    ['swapped', [0, 2, 1]],
    ['repeated', [0, 0, 1, 2]],
    ['dropped', [0, 2]],
    ['dropped at the end', [0, 1]],
  ])('blocks that are %s are refused', async (_, order) => {
    const error = await expectRefusal(await reordered(order));
    expect(error.message).toMatch(/moved, repeated or dropped/);
  });

  test('a block from the same place in a like archive is refused', async () => {
    const archive = await plainArchive();
    const other = await archiveOf(Item, items(109, 100), { blockSize: 96, compression: 'none' });
    const block = blocksOf(other)[0]!;
    archive.set(bytesOfFrame(other, block), block.offset);
    expect((await expectRefusal(archive)).message).toMatch(/block 0: .*another archive/);
  });

  test('two archives joined end to end are not read as the first alone', async () => {
    const joined = Buffer.concat([await plainArchive(), await plainArchive(2n)]);
    expect((await expectRefusal(joined)).message).toMatch(/other data follows/);
    await expect(all(decodeArchive(inChunks(joined, 7), Item))).rejects.toThrow(/other data follows/);
    await expect(inspectArchive(joined)).rejects.toThrow(/other data follows/);
  });
});

describe.each(forms)('salvage of format %d with %s', (format, codec) => {
  test('a sound archive gives all its records and an empty report', async () => {
    expect(await salvaged(await smallArchive(format, codec))).toEqual({
      records,
      report: { records: 9, lost: [], damage: [] },
    });
  });

  const changes: [string, (archive: Buffer, byte: number) => Buffer][] = [
    ['flipping a bit of', (archive, byte) => flipped(archive, byte, byte % 8)],
    ['removing', (archive, byte) => Buffer.concat([archive.subarray(0, byte), archive.subarray(byte + 1)])],
    ['doubling', (archive, byte) => Buffer.concat([archive.subarray(0, byte + 1), archive.subarray(byte)])],
  ];
  test.each(changes)('%s any byte costs at most the block that it is in', async (_, change) => {
    const archive = await smallArchive(format, codec);
    const blocks = blocksOf(archive);
    for (let byte = 0; byte < archive.length; byte++) {
      const damaged = change(archive, byte);
      const gone = blocks.filter((block) => !damaged.includes(Buffer.from(bytesOfFrame(archive, block))));
      const lost = gone.map((block) => ({ start: block.records, end: block.records + block.count }));
      const { records: read, report } = await salvaged(damaged);
      expect(gone.length).toBeLessThan(2);
      expect(read).toEqual(records.filter(({ id }) => !lost.some(({ start, end }) => id >= start && id < end)));
      expect(report.lost.filter(({ end }) => end !== undefined)).toEqual(lost);
      expect(report.damage.length).toBeGreaterThan(0);
    }
  });

  test('a cut gives the blocks before it, and says that the rest is unknown', async () => {
    const archive = await smallArchive(format, codec);
    const blocks = blocksOf(archive);
    for (let length = 17; length < archive.length; length++) {
      const whole = blocks.filter(({ offset, body }) => offset + HEAD + body.length <= length).length * 3;
      const { records: read, report } = await salvaged(inChunks(archive.subarray(0, length), 50));
      expect(read).toEqual(records.slice(0, whole));
      expect(report).toMatchObject({ records: whole, lost: [{ start: whole, end: undefined }] });
    }
  });
});

describe('salvage', () => {
  test('the report gives where the damage is', async () => {
    const archive = await plainArchive();
    const { offset } = blocksOf(archive)[1]!;
    expect((await salvaged(flipped(archive, offset + HEAD + 5))).report).toEqual({
      records: 6,
      lost: [{ start: 3, end: 6 }],
      damage: [{ offset, reason: 'block 1: the block does not match its checksum' }],
    });
  });

  test.each([
    ['swapped', [0, 2, 1], [0, 1, 2, 6, 7, 8, 3, 4, 5], []],
    ['repeated', [0, 1, 0, 2], [0, 1, 2, 3, 4, 5, 6, 7, 8], []],
    [
      'dropped',
      [1],
      [3, 4, 5],
      [
        { start: 0, end: 3 },
        { start: 6, end: 9 },
      ],
    ],
  ])('of blocks that are %s, each comes once', async (_, order, ids, lost) => {
    const { records: read, report } = await salvaged(await reordered(order));
    expect(read.map(({ id }) => id)).toEqual(ids);
    expect(report.lost).toEqual(lost);
    expect(report.damage[0]!.reason).toMatch(/out of place/);
  });

  test('an archive inside a damaged record is not mistaken for more records, even with the header gone', async () => {
    const inner = await archiveOf(t.bytes, [Uint8Array.of(66)]);
    const outer = await archiveOf(t.bytes, [inner, Uint8Array.of(1)], { blockSize: 1, compression: 'none' });
    const { offset } = blocksOf(outer)[0]!;
    for (const damaged of [flipped(outer, offset), Buffer.from(outer).fill(0, 0, offset + HEAD)]) {
      expect((await salvaged(damaged, t.bytes)).records).toEqual([Uint8Array.of(1)]);
      expect((await salvaged(inChunks(damaged, 9), t.bytes)).records).toEqual([Uint8Array.of(1)]);
    }
  });

  test('a range of records can be salvaged', async () => {
    const archive = await plainArchive();
    const damaged = flipped(archive, blocksOf(archive)[1]!.offset);
    expect((await salvaged(damaged, Item, { start: 2, end: 7 })).records.map(({ id }) => id)).toEqual([2, 6]);
  });
});

async function reordered(order: number[]) {
  const archive = await plainArchive();
  const blocks = blocksOf(archive);
  return Buffer.concat([
    archive.subarray(0, blocks[0]!.offset),
    ...order.map((number) => bytesOfFrame(archive, blocks[number]!)),
    archive.subarray(framesOf(archive).find(({ kind }) => kind === INDEX)!.offset),
  ]);
}
