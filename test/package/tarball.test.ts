// The tarball, unpacked beside only the packages that it declares. test/compat has npm install it.
import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { build } from 'esbuild';
import { OUTPUT } from '../samples/output';
import { compile } from '../support/compiler';
import { node, root, run, scratchFolder } from '../support/programs';
import { entryPoints, manifest, pack, runQuickStart } from './consumer';

const project = scratchFolder(tmpdir());
const elsewhere = scratchFolder(tmpdir());
const installed = join(project, 'node_modules/classpack');

async function evaluate(body: string) {
  const script = `(async () => { ${body} })().then((result) => console.log(JSON.stringify(result)))`;
  return JSON.parse(await node(['--eval', script], { cwd: project }));
}

beforeAll(async () => {
  mkdirSync(installed, { recursive: true });
  await run('tar', ['-xzf', await pack(project), '--strip-components=1', '-C', installed]);
  for (const name of [...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }), '@types/node']) {
    mkdirSync(dirname(join(project, 'node_modules', name)), { recursive: true });
    symlinkSync(join(root, 'node_modules', name), join(project, 'node_modules', name), 'junction');
  }
});

test('it holds the build, the manual and the licence', () => {
  expect(readdirSync(installed).sort()).toEqual(['LICENSE', 'README.md', 'dist', 'docs', 'package.json']);
});

test.each([
  ['import', 'mjs'],
  ['require', 'cjs'],
])('the quick start runs through %s', async (_, extension) => {
  expect(await runQuickStart(project, extension)).toMatch(OUTPUT['quick-start.ts']);
});

test.each(entryPoints)('import and require give the very same exports of %s', async (specifier) => {
  const { imported, required, different } = await evaluate(`
    const [a, b] = [await import('${specifier}'), require('${specifier}')];
    return { imported: Object.keys(a), required: Object.keys(b), different: Object.keys(a).filter((n) => a[n] !== b[n]) };
  `);
  expect(imported.sort()).toEqual(required.sort());
  expect(imported).not.toEqual([]);
  expect(different).toEqual([]);
});

test.each(entryPoints)('bundling has renamed no class or function of %s', async (specifier) => {
  const renamed = await evaluate(`
    return Object.entries(require('${specifier}')).filter(([name, f]) => typeof f === 'function' && f.name !== name);
  `);
  expect(renamed).toEqual([]);
});

test('loading classpack leaves the slow indexes of its peers unloaded', async () => {
  const files: string[] = await evaluate("require('classpack'); return Object.keys(require.cache);");
  expect(files.filter((file) => /class-(validator|transformer).cjs.index|libphonenumber|commander/.test(file))).toEqual(
    [],
  );
  expect(files).toContainEqual(expect.stringContaining('class-transformer'));
});

test("the part that loads on first use belongs to its own copy, after a test runner's reset of modules", async () => {
  const isOwnError = await evaluate(`
    const copies = [0, 1].map(() => {
      for (const file of Object.keys(require.cache)) delete require.cache[file];
      return require('classpack');
    });
    return copies.map((copy) => {
      try { copy.fromJson('{'); } catch (error) { return copies.map((each) => error instanceof each.MessagePackError); }
    });
  `);
  expect(isOwnError).toEqual([
    [true, false],
    [false, true],
  ]);
});

test('the part that loads on first use is in a bundle of the build for Node', async () => {
  const contents = "const { serialize, toJson } = require('classpack'); console.log(toJson(serialize([1])));";
  const outfile = join(elsewhere, 'bundle.cjs');
  await build({
    stdin: { contents, resolveDir: project },
    bundle: true,
    minify: true,
    platform: 'node',
    conditions: [],
    outfile,
  });
  expect(await node([outfile], { cwd: elsewhere })).toBe('[1]\n');
});

test('the typings of every entry point are sound, through import and through require', () => {
  const source = entryPoints.map((specifier, index) => `export * as entry${index} from '${specifier}';\n`).join('');
  const files = ['typings.mts', 'typings.cts'].map((name) => join(project, name));
  for (const file of files) writeFileSync(file, source);
  const options = { noEmit: true, skipLibCheck: false, typeRoots: [join(project, 'node_modules/@types')] };
  expect(compile(files, options)).toEqual([]);
});

test('the command runs', async () => {
  expect(await run(join(installed, manifest.bin.classpack), ['--version'])).toBe(`${manifest.version}\n`);
});
