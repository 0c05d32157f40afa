import { node, run } from '../support/programs';
import { REPORT } from './expected';
import { copyApp, modes, ownTool, projectWithTarball, reportOf, tool } from './project';

const project = projectWithTarball();
const [node24, bun] = [tool('node/bin/node'), tool('.bin/bun')];
const deno = [tool('.bin/deno'), 'run', '--no-lock', '--allow-read', '--node-modules-dir=manual'] as const;

test('Node 24 is that version', async () => {
  expect(await run(node24, ['--version'])).toMatch(/^v24\./);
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
    ['Bun', [bun, 'main.ts']],
    ['Deno', [...deno, '--sloppy-imports', '--config=tsconfig.json', 'main.ts']],
  ] as const)('%s gives the same bytes from the source', async (_, [command, ...args]) => {
    expect(await reportOf(copyApp(project, mode), command, ...args)).toEqual(REPORT);
  });
});
