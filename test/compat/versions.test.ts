// Both ends of each peer's range, and the packages that share a project with classpack.
import { readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { manifest, pack, runQuickStart } from '../package/consumer';
import { OUTPUT } from '../samples/output';
import { node, scratchFolder } from '../support/programs';
import { withEsbuild, withWebpack } from './bundlers';
import { REPORT } from './expected';
import { copyApp, install, ownTool, reportOf } from './project';

const PEERS = ['class-transformer', 'class-validator'];
const packed = scratchFolder(tmpdir());
let tarball: string;

beforeAll(async () => {
  tarball = await pack(packed);
});

function versionOf(project: string, name: string): string {
  return JSON.parse(readFileSync(join(project, 'node_modules', name, 'package.json'), 'utf8')).version;
}

describe.each([
  ['lowest', (range: string) => /[\d.]+/.exec(range)![0]],
  ['highest', (range: string) => range],
])('with the %s versions of class-transformer and class-validator', (_, pick) => {
  const project = scratchFolder(tmpdir());
  let rules: string;
  beforeAll(async () => {
    const peers = PEERS.map((name) => `${name}@${pick(manifest.peerDependencies[name])}`);
    await install(project, tarball, 'reflect-metadata', ...peers);
    rules = copyApp(project, 'standard decorators', 'module', 'rules');
    await node([ownTool('typescript/bin/tsc')], { cwd: rules });
  });

  test('the model compiles and gives the same bytes', async () => {
    const app = copyApp(project, 'legacy decorators and emitted metadata');
    await node([ownTool('typescript/bin/tsc')], { cwd: app });
    expect(await reportOf(app, process.execPath, 'main.js')).toEqual(REPORT);
  });

  test.each([
    ['as it is', async () => [process.execPath, 'main.js'] as const],
    ['minified', () => withEsbuild('esm', '--minify')(rules, 'main', [])],
    [
      'minified from its ES5 build',
      () => withEsbuild('esm', '--minify', '--main-fields=module,main')(rules, 'main', []),
    ],
  ])(
    '@IsOptional spares only an absent member, even a #private one, and is told from @ValidateIf: %s',
    async (_, build) => {
      const [program, ...args] = await build();
      expect(await reportOf(rules, program, ...args)).toEqual({
        absent: [],
        private: ['#email'],
        conditionFails: [],
        conditionHolds: ['phone'],
      });
    },
  );
});

test.each([9, 10, 12])('it installs and runs in a project that has NestJS %d', async (major) => {
  const project = join(packed, `nest-${major}`);
  const reflect = `reflect-metadata@${major === 9 ? '0.1' : '0.2'}`;
  await install(project, `@nestjs/common@${major}`, `@nestjs/core@${major}`, reflect, 'rxjs@7');
  await install(project, tarball);
  expect(versionOf(project, '@nestjs/common')).toMatch(new RegExp(`^${major}\\.`));
  expect(await runQuickStart(project, 'cjs')).toBe(OUTPUT['quick-start.ts']);
});

describe('@abraham/reflection, loaded first, keeps its metadata and takes more', () => {
  const project = scratchFolder(tmpdir());
  beforeAll(async () => {
    await install(project, tarball, '@abraham/reflection@0.14');
    writeFileSync(
      join(project, 'service.js'),
      "exports.Service = class {}; Reflect.defineMetadata('before', 1, exports.Service);",
    );
    writeFileSync(
      join(project, 'main.mjs'),
      `import '@abraham/reflection';
      import { Service } from './service.js';
      import { deserialize, Key, MessagePackObject, serialize } from 'classpack';

      class Visit {}
      Reflect.defineMetadata('after', 2, Visit);
      Reflect.metadata('design:type', Date)(Visit.prototype, 'at');
      Key(0)(Visit.prototype, 'at');
      MessagePackObject()(Visit);
      const { at } = deserialize(serialize([new Date(0)]), Visit);
      const refused = (() => { try { deserialize(serialize([true]), Visit); } catch (error) { return error.code; } })();
      console.log(JSON.stringify([Reflect.getMetadata('before', Service), Reflect.getMetadata('after', Visit), at, refused]));`,
    );
    writeFileSync(join(project, 'entry.js'), "import './main.mjs';");
  });

  test.each([
    ['on Node', async () => [process.execPath, 'main.mjs'] as const],
    ['under esbuild', () => withEsbuild('esm')(project, 'entry', [])],
    ['under webpack', () => withWebpack(project, 'entry', [])],
  ])('%s', async (_, build) => {
    const [program, ...args] = await build();
    expect(await reportOf(project, program, ...args)).toEqual([1, 2, '1970-01-01T00:00:00.000Z', 'TYPE_MISMATCH']);
  });
});
