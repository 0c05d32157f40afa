// The module in generated/ stands for those that users have committed. It is never generated again.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as runtime from 'classpack/runtime';
import { buildPackage, node } from '../support/programs';

const folder = join(__dirname, 'generated');

beforeAll(buildPackage);

test('a module that an earlier build generated still writes and reads, cold and hot', async () => {
  const program = `import { deserialize, serialize } from './codecs.mjs';
    import { Order } from './models.mjs';
    const seen = new Set();
    for (let trip = 0, order = new Order(); trip < 5000; trip++) {
      const bytes = serialize(order);
      seen.add(Buffer.from(bytes).toString('hex').replace(/..\\B/g, '$& '));
      order = deserialize(bytes, Order);
    }
    console.log([...seen].join());`;
  const printed = await node(['--input-type=module', '--eval', program], { cwd: folder });
  expect(printed.trim()).toBe(
    '97 07 01 91 92 a3 74 65 61 01 92 01 81 a5 6c 61 73 74 34 a4 34 32 34 32 81 a4 63 69 74 79 a4 52 6f 6d 65 c0 a1 61',
  );
});

test('classpack/runtime still has every name that such a module may import', () => {
  const names = readFileSync(join(folder, 'runtime-exports.txt'), 'utf8').trim().split('\n');
  expect(Object.keys(runtime)).toEqual(expect.arrayContaining(names));
});
