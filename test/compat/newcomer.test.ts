// Follows the README's first screen and then the guide, word for word, in an empty folder.
import { writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readPage } from '../docs/pages';
import { pack } from '../package/consumer';
import { run, scratchFolder } from '../support/programs';

const [folder, packed] = [scratchFolder(tmpdir()), scratchFolder(tmpdir())];
const [readme, guide] = [readPage('README.md'), readPage('docs/getting-started.md')];
const blockOf = (language: string) => readme.blocks.find((block) => block.language === language)!.code;

// `npm run` puts the repository's own compiler on the path, and names the repository as npm's project.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => name !== 'npm_config_local_prefix')),
  PATH: process.env.PATH!.replace(/[^:]*node_modules\/\.bin:/g, ''),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  NO_COLOR: '1',
  FORCE_COLOR: undefined,
};
const shell = (commands: string) => run('sh', ['-ec', commands], { cwd: folder, env });

/** Saves and runs an example as the README says, and expects what the comments beside `console.log` promise. */
async function follow(example: string) {
  const [, file, command] = /Save this as `(\S+)`, and run it with `(.+?)`/.exec(readme.prose)!;
  writeFileSync(join(folder, file!), example);
  const promised = Array.from(example.matchAll(/console\.log\(.*\/\/ (.*)/g), ([, line]) => `${line}\n`);
  expect(promised).not.toEqual([]);
  expect(await shell(command!)).toBe(promised.join(''));
}

beforeAll(async () => {
  await shell(blockOf('sh').replace('install classpack', `install ${await pack(packed)}`));
  writeFileSync(join(folder, 'tsconfig.json'), blockOf('json'));
});

test("the README's example prints what it promises", () => follow(blockOf('ts')));

test('so does each step of the guide, and the command shows its archive', async () => {
  const quoted = (start: string) => new RegExp(`\`(${start}.*?)\``).exec(guide.prose)![1]!;
  await shell(quoted('npm install'));
  writeFileSync(join(folder, 'tsconfig.json'), blockOf('json').replace('"target"', `${quoted('"types"')}, "target"`));
  for (const { code } of guide.blocks) await follow(code);
  expect(await shell(quoted('npx classpack'))).toMatch(/Ada Lovelace[^]*Turing/);
});
