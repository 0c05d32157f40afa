import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { compile } from '../support/compiler';
import { buildPackage, node, root } from '../support/programs';
import { OUTPUT } from './output';

const samples = readdirSync(join(root, 'samples')).filter((file) => file.endsWith('.ts'));

beforeAll(buildPackage);

test('every sample has its expected output', () => {
  expect(Object.keys(OUTPUT).sort()).toEqual(samples.sort());
});

test('the samples compile in strict mode', () => {
  const files = samples.map((file) => join(root, 'samples', file));
  expect(compile(files, { noEmit: true })).toEqual([]);
});

test.each(Object.entries(OUTPUT))('%s prints what it should', async (file, output) => {
  const tsx = join(root, 'node_modules/tsx/dist/cli.mjs');
  expect(await node([tsx, '--tsconfig', 'samples/tsconfig.json', `samples/${file}`])).toMatch(output);
});
