// Each of these files was written by the first build that had its format. If one no longer opens, mend the code: they are never regenerated.
import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkSchema } from 'classpack/archive';
import { appendArchive, inspectArchive, readArchive, verifyArchive } from 'classpack/node';
import { metadata, Reading, readings } from './golden-records';
import { blocksOf, HAS_ZSTD, valuesOf } from './spec';
import { all, useFolder } from './support';

const folder = join(__dirname, '../../golden/archives');
const format2 = `${folder}-format-2`;
const at = useFolder();

const archives: [path: string, records: number][] = [
  ['archives/appended.cpk', 60],
  ['archives/crashed-append.cpk', 40],
  ['archives/empty.cpk', 0],
  ['archives/lz4.cpk', 40],
  ['archives/stored.cpk', 40],
  ['archives-format-2/appended.cpk', 60],
  ['archives-format-2/crashed-append.cpk', 40],
  ['archives-format-2/deflate.cpk', 40],
  ['archives-format-2/empty.cpk', 0],
  ['archives-format-2/lz4.cpk', 40],
  ['archives-format-2/pending.cpk', 60],
  ['archives-format-2/stored.cpk', 40],
];
if (HAS_ZSTD) archives.push(['archives-format-2/zstd.cpk', 40]);

test.each([
  [1, folder, 'dbfeb4bd285dce9361172138d7221b14a168c655afde815b549596459f6b9087'],
  [2, format2, '4e8fe26e631b2bbdb711551241b56e22cd17929da6fb607eb8d63acc13ce64b5'],
])('the golden files of format %d are byte for byte as they were first written', (_, where, digest) => {
  const hash = createHash('sha256');
  for (const name of readdirSync(where).sort()) hash.update(name).update(readFileSync(join(where, name)));
  expect(hash.digest('hex')).toBe(digest);
});

describe.each(archives)('%s', (name, count) => {
  const path = join(folder, '..', name);

  test('opens, in order and by its index', async () => {
    expect(await all(readArchive(path, Reading))).toStrictEqual(readings(0, count));
    expect(await all(readArchive(path, Reading, { start: 33 }))).toStrictEqual(readings(0, count).slice(33));
    expect(await verifyArchive(path)).toMatchObject({ records: count, metadata });
    expect(await inspectArchive(path)).toEqual(await verifyArchive(path));
  });

  test('is as the specification says', () => {
    expect(blocksOf(readFileSync(path)).flatMap(valuesOf)).toHaveLength(count);
  });

  test('can be appended to', async () => {
    copyFileSync(path, at('copy'));
    await appendArchive(at('copy'), Reading, readings(count, count + 2));
    expect(await all(readArchive(at('copy'), Reading))).toEqual(readings(0, count + 2));
    expect((await verifyArchive(at('copy'))).formatVersion).toBe(name.includes('format-2') ? 2 : 1);
  });
});

test('the golden snapshot still passes its classes, and fails others', () => {
  const snapshot = JSON.parse(readFileSync(join(folder, 'snapshot.json'), 'utf8'));
  expect(checkSchema(snapshot, Reading)).toEqual([]);
  expect(checkSchema(snapshot, String)).toMatchObject([{ kind: 'retyped' }]);
});
