import { cpSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { node, scratchFolder } from '../support/programs';
import { type Bundler, withAngular, withBun, withEsbuild, withVite, withViteServer, withWebpack } from './bundlers';
import { copyApp, ownTool, projectWithTarball, reportOf } from './project';

const project = projectWithTarball('@nestjs/common@12', '@nestjs/mapped-types@12');
let app: string;

beforeAll(async () => {
  app = copyApp(project, 'legacy decorators', 'module', 'decorated');
  await node([ownTool('typescript/bin/tsc'), '--noCheck'], { cwd: app });
});

async function resultOf(bundler: Bundler, entry: string, external: string[]) {
  return reportOf(app, ...(await bundler(app, entry, external)));
}

const DECORATED = {
  written: { mail: 'ada@example.com', country: 'CH', cards: [{ last4: '4242' }] },
  password: 'secret',
  hasCard: true,
  invalid: 'email',
};

describe.each([
  ['esbuild as an ES module', withEsbuild('esm', '--minify')],
  ['esbuild as CommonJS', withEsbuild('cjs')],
  ['esbuild with our build for Node', withEsbuild('cjs', '--conditions=node', '--main-fields=module,main')],
  ['webpack', withWebpack],
  ['Vite SSR', withVite],
  ["Vite's development server", withViteServer],
  ['bun build --target=bun', withBun('--target=bun')],
  ['bun build --compile', withBun('--compile')],
  ['ng build', withAngular],
])('under %s, every decorator holds', (_, bundler) => {
  test('with nothing external', async () => {
    expect(await resultOf(bundler, 'main', [])).toEqual({ ...DECORATED, isValidationError: true });
  });

  test('with the peers external', async () => {
    const result = await resultOf(bundler, 'main', ['class-transformer', 'class-validator']);
    expect(result).toEqual({ ...DECORATED, isValidationError: true });
  });

  test('with classpack and class-transformer external', async () => {
    expect(await resultOf(bundler, 'main', ['classpack', 'class-transformer'])).toMatchObject(DECORATED);
  });

  test('with only classpack external, after useClassTransformer', async () => {
    expect(await resultOf(bundler, 'settled', ['classpack'])).toMatchObject(DECORATED);
  });
});

test('useClassTransformer throws if a class was used without the decorators that it brings', async () => {
  await expect(resultOf(withEsbuild('cjs'), 'too-late', ['classpack'])).rejects.toThrow(
    /Account: was used without class-transformer's decorators. Call useClassTransformer before its first use/,
  );
});

describe('where Map.prototype is frozen, so that the store cannot be found', () => {
  const frozen = withEsbuild('cjs', '--banner:js=Object.freeze(Map.prototype);');

  test('using a class throws with the cure', async () => {
    await expect(resultOf(frozen, 'main', [])).rejects.toThrow(/cannot be read.*before anything freezes Map.prototype/);
  });

  test('the cure works', async () => {
    expect(await resultOf(withEsbuild('cjs'), 'frozen-later', [])).toMatchObject(DECORATED);
  });
});

describe("Nest's mapped types", () => {
  const MAPPED = { patch: { name: 'Ada' }, login: { mail: '' }, signUp: [null, 'ada!', 'secret'] };
  const COMMON = '@nestjs/common';

  test('keep their decorators with no bundler', async () => {
    expect(await reportOf(app, process.execPath, 'mapped.js')).toEqual(MAPPED);
  });

  test.each([
    ['esbuild, minified', withEsbuild('esm', '--minify'), [COMMON]],
    ['esbuild, keeping names', withEsbuild('esm', '--minify', '--keep-names'), [COMMON]],
    ['esbuild, with them external', withEsbuild('esm'), ['@nestjs/mapped-types']],
    // They also ask for a file of an older class-transformer, which webpack must be told not to look for.
    ['webpack', withWebpack, [COMMON, 'class-transformer/storage']],
    ['Vite SSR', withVite, [COMMON]],
    ['bun build', withBun('--target=bun'), [COMMON]],
  ])('keep them under %s', async (_, bundler, external) => {
    expect(await resultOf(bundler, 'mapped', external)).toEqual(MAPPED);
  });

  const elsewhere = scratchFolder(tmpdir());

  test('keep them in a bundle that is deployed with no node_modules', async () => {
    const [program, file] = await withEsbuild('esm', '--minify')(app, 'mapped', []);
    cpSync(join(app, file!), join(elsewhere, 'server.mjs'));
    expect(await reportOf(elsewhere, program, 'server.mjs')).toEqual(MAPPED);
  });

  test('are refused in a bundle if their source cannot be constructed, and the cure works', async () => {
    await expect(resultOf(withEsbuild('esm'), 'unreadable', [COMMON])).rejects.toThrow(
      /UpdateUser: is a mapped type whose decorators were lost in bundling/,
    );
    const cured = await resultOf(withEsbuild('esm'), 'unreadable', ['@nestjs/mapped-types', 'class-transformer']);
    expect(cured).toEqual({ name: 'Ada' });
  });
});
