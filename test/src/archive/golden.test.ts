// These files were written by the first release. If one no longer opens, mend the code: they are never regenerated.
import { createHash } from 'node:crypto';
import { copyFileSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkSchema } from 'classpack/archive';
import { appendArchive, inspectArchive, readArchive, verifyArchive } from 'classpack/node';
import { metadata, Reading, readings } from './golden-records';
import { blocksOf, valuesOf } from './spec';
import { all, useFolder } from './support';

const folder = join(__dirname, '../../golden/archives');
const at = useFolder();

const archives: [name: string, records: number][] = [
  ['appended.cpk', 60],
  ['crashed-append.cpk', 40],
  ['empty.cpk', 0],
  ['lz4.cpk', 40],
  ['stored.cpk', 40],
];

test('the golden files are byte for byte those of the first release', () => {
  const hash = createHash('sha256');
  for (const name of readdirSync(folder).sort()) hash.update(name).update(readFileSync(join(folder, name)));
  expect(hash.digest('hex')).toBe('dbfeb4bd285dce9361172138d7221b14a168c655afde815b549596459f6b9087');
});

describe.each(archives)('%s', (name, count) => {
  const path = join(folder, name);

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
  });
});

test('the golden snapshot still passes its classes, and fails others', () => {
  const snapshot = JSON.parse(readFileSync(join(folder, 'snapshot.json'), 'utf8'));
  expect(checkSchema(snapshot, Reading)).toEqual([]);
  expect(checkSchema(snapshot, String)).toMatchObject([{ kind: 'retyped' }]);
});
