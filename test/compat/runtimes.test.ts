import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { node, run } from '../support/programs';
import { REPORT } from './expected';
import { copyApp, modes, otherNode, ownTool, projectWithTarball, reportOf, tool } from './project';
import { bundleWorker, inWorkerd } from './workerd';

const project = projectWithTarball();
const [node24, bun] = [otherNode('24'), tool('.bin/bun')];
const deno = [tool('.bin/deno'), 'run', '--no-lock', '--allow-read', '--node-modules-dir=manual'] as const;

test('Node 24 is that version', async () => {
  expect(await run(node24, ['--version'])).toMatch(/^v24\./);
});

test('text stays UTF-8 on Node 22.7.0, whose Buffer starts to write Latin-1 once it is optimized', async () => {
  writeFileSync(
    join(project, 'text.cjs'),
    `const { serialize } = require('classpack');
    const text = 'é'.repeat(40);
    const sizes = (write) => [...new Set(Array.from({ length: 200_000 }, write))];
    const buffer = Buffer.alloc(120);
    console.log(JSON.stringify({ ours: sizes(() => serialize(text).length), buffer: sizes(() => buffer.write(text)) }));`,
  );
  expect(await reportOf(project, otherNode('22.7.0'), 'text.cjs')).toEqual({ ours: [82], buffer: [80, 40] });
});

describe.each(modes)('with %s', (mode) => {
  let compiled: string;
  beforeAll(async () => {
    compiled = copyApp(project, mode);
    await node([ownTool('typescript/bin/tsc'), '--noCheck'], { cwd: compiled });
  });

  test.each([
    [`Node ${process.versions.node}`, [process.execPath, 'main.js']],
    ['Node 24', [node24, 'main.js']],
    ['Node with code generation forbidden', [process.execPath, '--disallow-code-generation-from-strings', 'main.js']],
    ['a worker thread', [process.execPath, 'worker.mjs']],
    ['Bun', [bun, 'main.js']],
    ['Deno', [...deno, 'main.js']],
  ] as const)('what tsc compiled gives the same bytes on %s', async (_, [command, ...args]) => {
    expect(await reportOf(compiled, command, ...args)).toEqual(REPORT);
  });

  test.each([
    ['without', []],
    ['with', ['nodejs_compat']],
  ])("it gives the same bytes in Cloudflare's workerd, %s Node's modules", async (_, flags) => {
    const bundle = await bundleWorker(join(compiled, 'fetch.js'));
    expect(await inWorkerd(bundle, async (url) => (await fetch(url)).json(), flags)).toEqual(REPORT);
  });

  test.each([
    ['Bun', [bun, 'main.ts']],
    ['Deno', [...deno, '--sloppy-imports', '--config=tsconfig.json', 'main.ts']],
  ] as const)('%s gives the same bytes from the source', async (_, [command, ...args]) => {
    expect(await reportOf(copyApp(project, mode), command, ...args)).toEqual(REPORT);
  });
});
