// If one of these files no longer opens, mend the code: they are never regenerated.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { checkSchema, decodeArchive, inspectArchive } from 'classpack/archive';
import { all } from '../archive/support';
import { goldenClasses } from './golden-classes';

const file = (name: string) => readFileSync(join(__dirname, '../../golden/schemas', name));

test('the archive reads with no doubt', async () => {
  const { Entry, serializer } = goldenClasses();
  expect(await all(decodeArchive(file('entries.cpk'), Entry, { serializer, strict: true }))).toEqual([new Entry()]);
});

test.each([
  ['snapshot', async () => JSON.parse(file('snapshot.json').toString())],
  ['archive', async () => (await inspectArchive(file('entries.cpk'))).schemas],
])('the %s passes its classes, and shows a change to each part', async (_, load) => {
  const stored = await load();
  const check = ({ Entry, serializer }: ReturnType<typeof goldenClasses>) =>
    checkSchema(stored, Entry, { serializer, strict: true }).map(({ id }) => id);
  expect(check(goldenClasses())).toEqual([]);
  expect(check(goldenClasses({ isChanged: true })).sort()).toEqual([
    'enum-renumbered:Entry.rights.Write',
    'key-moved:Owner.userId',
    'key-moved:Point.x',
    'key-moved:Point.y',
    'retyped:Entry.day',
    'retyped:Entry.undo',
  ]);
});
