import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { onBothPaths } from '../support/both-paths';
import { hex } from '../support/hex';
import { GOLDEN } from './values';

const folder = join(__dirname, 'values');
const names = readdirSync(folder).map((file) => file.replace(/\.msgpack$/, ''));

test('every golden value has its file, and every file its value', () => {
  expect(names.sort()).toEqual(Object.keys(GOLDEN).sort());
});

onBothPaths((plain) => {
  test.each(Object.entries(GOLDEN))(
    '%s, stored by an earlier process, still opens',
    (name, { value, type, options, isReadOnly }) => {
      const serializer = plain.with(options ?? {});
      const stored = readFileSync(join(folder, `${name}.msgpack`));
      expect(serializer.deserialize(stored, type)).toStrictEqual(value);
      if (!isReadOnly) expect(hex(serializer.serialize(value, type))).toBe(hex(stored));
    },
  );
});
