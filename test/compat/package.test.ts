import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { entryPoints, manifest, runQuickStart } from '../package/consumer';
import { OUTPUT } from '../samples/output';
import { node, root, run, scratchFolder } from '../support/programs';
import { esbuild, install, projectWithTarball, tool } from './project';

const project = projectWithTarball();
const tarball = join(project, `classpack-${manifest.version}.tgz`);

/** A repository of the files as they are now, committed or not. */
async function snapshot(folder: string) {
  const files = await run('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard']);
  for (const file of files.split('\0')) {
    if (file && existsSync(join(root, file))) cpSync(join(root, file), join(folder, file));
  }
  const identity = ['-c', 'user.name=classpack', '-c', 'user.email=classpack@example.com'];
  for (const args of [['init'], ['add', '.'], [...identity, 'commit', '--no-gpg-sign', '-m', 'Snapshot']]) {
    await run('git', [...args], { cwd: folder });
  }
  return folder;
}

describe.each([
  ['the tarball', async () => tarball],
  ['a git URL', async (folder: string) => `git+file://${await snapshot(folder)}`],
])('installed alone from %s', (_, source) => {
  const [folder, alone] = [scratchFolder(tmpdir()), scratchFolder(tmpdir())];
  beforeAll(async () => install(alone, await source(folder)));

  test.each([
    ['import', 'mjs'],
    ['require', 'cjs'],
  ])('the quick start runs through %s', async (_, extension) => {
    expect(await runQuickStart(alone, extension)).toMatch(OUTPUT['quick-start.ts']);
  });

  test('the command runs', async () => {
    expect(await run(join(alone, 'node_modules/.bin/classpack'), ['--version'])).toBe(`${manifest.version}\n`);
  });

  test('no framework comes with it', () => {
    expect(existsSync(join(alone, 'node_modules/@nestjs'))).toBe(false);
  });
});

test('publint finds nothing', async () => {
  expect(await run(tool('.bin/publint'), ['run', tarball, '--strict', '--level', 'warning'])).toContain('All good');
});

test('are-the-types-wrong finds nothing', async () => {
  expect(await run(tool('.bin/attw'), [tarball, '--no-definitely-typed'])).toContain('No problems found');
});

test.each(entryPoints.filter((specifier) => !/node|nest/.test(specifier)))(
  '%s bundles for browsers',
  async (specifier) => {
    writeFileSync(join(project, 'entry.mjs'), `export * from '${specifier}';`);
    await esbuild(project, 'entry.mjs', '--format=esm', '--platform=browser', '--outfile=entry.out.mjs');
    expect(readFileSync(join(project, 'entry.out.mjs'), 'utf8')).not.toMatch(/["']node:/);
  },
);

test('classes declared through the build for bundlers are read and written by the build for Node, and back', async () => {
  writeFileSync(join(project, 'entry.mjs'), "export * from 'classpack';");
  await esbuild(project, 'entry.mjs', '--format=esm', '--outfile=bundled.mjs');
  writeFileSync(
    join(project, 'two-builds.mjs'),
    `import * as bundled from './bundled.mjs';
    import * as forNode from 'classpack';

    for (const [one, other] of [[bundled, forNode], [forNode, bundled]]) {
      class Point { x = [1]; }
      one.Key(0, one.t.array(one.t.int32))(Point.prototype, 'x');
      one.MessagePackObject()(Point);
      const bytes = other.serialize(new Point());
      console.log(one.t === other.t, Buffer.from(bytes).toString('hex'), other.deserialize(bytes, Point));
    }`,
  );
  expect(await node(['two-builds.mjs'], { cwd: project })).toBe('false 919101 Point { x: [ 1 ] }\n'.repeat(2));
});
