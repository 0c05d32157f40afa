// `serialize` and `deserialize` must be ready for any class, so they bring every standard formatter, the code
// generator and validation. These tests keep the bundle from growing.
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { OUTPUT } from '../samples/output';
import { node, root } from '../support/programs';
import { esbuild, projectWithTarball } from './project';

const CEILING = 69_250;

const project = projectWithTarball();
const read = (file: string) => readFileSync(join(project, file), 'utf8');
let modules: string[];

async function bundle(outfile: string, ...flags: string[]) {
  const tsconfig = `--tsconfig=${join(root, 'samples/tsconfig.json')}`;
  await esbuild(project, 'quick-start.ts', tsconfig, '--minify', '--format=esm', `--outfile=${outfile}`, ...flags);
}

beforeAll(async () => {
  cpSync(join(root, 'samples/quick-start.ts'), join(project, 'quick-start.ts'));
  await bundle('bundle.mjs', '--external:class-validator', '--metafile=meta.json');
  const inputs: Record<string, { bytesInOutput: number }> = JSON.parse(read('meta.json')).outputs['bundle.mjs'].inputs;
  modules = Object.keys(inputs).filter((path) => inputs[path]!.bytesInOutput > 0);
});

describe('a minified bundle of the quick start', () => {
  test(`is under ${CEILING} bytes gzipped without class-validator`, () => {
    const { length } = gzipSync(read('bundle.mjs'), { level: 9 });
    console.log(`The quick start bundles to ${length} bytes gzipped.`);
    expect(length).toBeLessThan(CEILING);
  });

  test.each([
    'src/serializer/serializer',
    'src/streams/',
    'src/partial/',
    'src/json/',
    'src/schema/',
    'src/engine/sort-keys',
    'formatters/contractless/',
    'formatters/references/references',
    'formatters/transform/',
    'core/wire/lz4-compress',
  ])('leaves out %s, which it does not use', (part) => {
    const prefix = `node_modules/classpack/dist/bundler/${part}`;
    expect([prefix, `${prefix}.mjs`].some((path) => existsSync(join(project, path)))).toBe(true);
    expect(modules).toContain('node_modules/classpack/dist/bundler/src/engine/engine.mjs');
    expect(modules.filter((path) => path.startsWith(prefix))).toEqual([]);
  });

  test('runs, and takes less than 1 KB of class-validator when that is not left out', async () => {
    await bundle('whole.mjs');
    expect(await node(['whole.mjs'], { cwd: project })).toBe(OUTPUT['quick-start.ts']);
    expect(gzipSync(read('whole.mjs')).length - gzipSync(read('bundle.mjs')).length).toBeLessThan(1000);
  });
});
