// Each `ts` block of the manual is a whole program. One that is not is fenced `ts fragment`.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { compile, type Problem } from '../support/compiler';
import { buildPackage, node, scratchFolder } from '../support/programs';
import { pages } from './pages';

const scratch = scratchFolder();
const examples = pages.flatMap(({ path, blocks }) =>
  blocks
    .filter(({ language }) => language === 'ts')
    .map(({ code, line }) => ({
      place: `${path}:${line}`,
      folder: join(scratch, `${path.replace('/', '-')}-${line}`),
      // Padded so that errors have the page's line numbers.
      source: '\n'.repeat(line) + code,
    })),
);

let problems: Problem[];

beforeAll(async () => {
  await buildPackage();
  const files = examples.map(({ folder, source }) => {
    mkdirSync(folder);
    writeFileSync(join(folder, 'example.mts'), source);
    return join(folder, 'example.mts');
  });
  problems = compile(files, { inlineSourceMap: true });
});

test('every TypeScript block is either run or marked as a fragment', () => {
  const languages = pages.flatMap(({ blocks }) => blocks.map(({ language }) => language));
  expect(languages.filter((language) => /^(typescript|ts(?!( fragment)?$))/.test(language))).toEqual([]);
});

test.each(examples)('the example at $place compiles and runs', async ({ folder }) => {
  expect(problems.filter(({ file }) => !file || file === join(folder, 'example.mts'))).toEqual([]);
  await node(['--enable-source-maps', 'example.mjs'], { cwd: folder, timeout: 60_000 });
});
