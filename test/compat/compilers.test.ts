import { cpSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { node, root } from '../support/programs';
import { REPORT } from './expected';
import { copyApp, esbuild, type Mode, modes, ownTool, projectWithTarball, reportOf, tool } from './project';

const project = projectWithTarball();

describe.each([
  ['5.9', tool('typescript-5/bin/tsc')],
  ['6', ownTool('typescript/bin/tsc')],
  ['7', tool('typescript-7/bin/tsc')],
])('tsc %s', (version, tsc) => {
  test('is that version', async () => {
    expect(await node([tsc, '--version'])).toContain(`Version ${version}.`);
  });

  test.each(modes.flatMap((mode) => ['module', 'commonjs'].map((type) => ({ mode, type }))))(
    'checks the model and gives the same bytes with $mode, as $type',
    async ({ mode, type }) => {
      const app = copyApp(project, mode, type);
      cpSync(join(root, 'test/types/cases/models.ts'), join(app, 'models.ts'));
      if (type === 'commonjs') cpSync(join(root, 'test/types/cases/matching-fields.ts'), join(app, 'fields.ts'));
      await node([tsc], { cwd: app });
      expect(await reportOf(app, process.execPath, 'main.js')).toEqual(REPORT);
    },
  );
});

test('tsc 5.9 finds the typings with the node10 resolution of older projects', async () => {
  const app = copyApp(project, 'legacy decorators and emitted metadata', 'commonjs');
  writeFileSync(join(app, 'subpath.ts'), "export * from 'classpack/archive';");
  await node([tool('typescript-5/bin/tsc'), '--module', 'commonjs', '--moduleResolution', 'node10'], { cwd: app });
  expect(await reportOf(app, process.execPath, 'main.js')).toEqual(REPORT);
});

describe.each<Mode>(['legacy decorators', 'standard decorators'])('with %s', (mode) => {
  test('tsx gives the same bytes', async () => {
    expect(await reportOf(copyApp(project, mode), ownTool('.bin/tsx'), 'main.ts')).toEqual(REPORT);
  });

  test.each([
    '--platform=node',
    '--platform=node --minify',
    '--platform=node --packages=external',
    '--platform=browser --minify',
    '--platform=browser --conditions=worker',
  ])('esbuild %s gives the same bytes', async (flags) => {
    const app = copyApp(project, mode);
    await esbuild(app, 'main.ts', '--outfile=bundle.cjs', ...flags.split(' '));
    expect(await reportOf(app, process.execPath, 'bundle.cjs')).toEqual(REPORT);
  });
});

const SWC_MODES = {
  'legacy decorators': { legacyDecorator: true },
  'legacy decorators and emitted metadata': { legacyDecorator: true, decoratorMetadata: true },
  'standard decorators of 2022-03': { decoratorVersion: '2022-03' },
  'standard decorators of 2023-11': { decoratorVersion: '2023-11' },
};

describe.each(Object.entries(SWC_MODES))('swc with %s', (_, transform) => {
  test.each([false, true])('gives the same bytes, with minify %s', async (minify) => {
    const { transformFileSync } = require('@swc/core');
    const app = copyApp(project, 'legacy decorators');
    const jsc = {
      target: 'es2022',
      parser: { syntax: 'typescript', decorators: true },
      transform,
      minify: { compress: minify, mangle: minify },
    };
    for (const file of readdirSync(app).filter((name) => name.endsWith('.ts'))) {
      writeFileSync(join(app, file.replace(/ts$/, 'js')), transformFileSync(join(app, file), { jsc, minify }).code);
    }
    expect(await reportOf(app, process.execPath, 'main.js')).toEqual(REPORT);
  });
});
