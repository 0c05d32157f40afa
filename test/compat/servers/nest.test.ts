import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPage } from '../../docs/pages';
import { behavesAsANestServer } from '../../src/nest/exchange';
import { run } from '../../support/programs';
import { esbuild } from '../project';
import { compileIn, NEWEST, OLDEST, projectIn, serverProcess } from './projects';

describe.each([
  { ...OLDEST, format: 'cjs', main: 'main.cjs' },
  { ...NEWEST, format: 'esm', main: 'main.mjs' },
])('NestJS $name', ({ name, home, node, format, main }) => {
  const project = projectIn(home);
  // The repository's own tsconfig would send 'classpack' to the source.
  const tsconfig = '--tsconfig-raw={"compilerOptions":{"experimentalDecorators":true}}';
  const options = [tsconfig, '--platform=node', '--packages=external', `--format=${format}`, `--outfile=${main}`];
  beforeAll(() => esbuild(project, join(__dirname, 'main.ts'), ...options));

  test('is the version that the project loads', async () => {
    const file = await run(node, ['-p', "require.resolve('@nestjs/common')"], { cwd: project });
    const { version } = JSON.parse(readFileSync(join(file.trim(), '../package.json'), 'utf8'));
    expect(`${version}.`.startsWith(`${name}.`)).toBe(true);
  });

  test("the manual's example compiles and runs", async () => {
    expect(compileIn(project, { 'example.ts': readPage('docs/servers.md').blocks[0]!.code })).toEqual([]);
    await run(node, ['example.js'], { cwd: project });
  });

  describe.each(['Express', 'Fastify'])('on %s', (platform) => {
    const start = serverProcess();
    let origin: string;
    beforeAll(async () => {
      origin = await start(node, [main, platform], project, /^http:\/\/127\.0\.0\.1:\d+(?=\n)/m);
    });

    behavesAsANestServer(() => origin);
  });
});
