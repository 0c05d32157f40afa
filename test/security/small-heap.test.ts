import { join } from 'node:path';
import { node, root } from '../support/programs';
import { CASES } from './hostile-cases';

let errors: Record<string, { code: string; message: string }>;

beforeAll(async () => {
  const program = ['--max-old-space-size=256', '--import', 'tsx', join(__dirname, 'try-hostile-cases.ts')];
  const env = { ...process.env, TSX_TSCONFIG_PATH: join(root, 'test/tsconfig.json') };
  errors = JSON.parse(await node(program, { env }));
});

test.each(Object.entries(CASES))('under a heap of 256 MB, %s is refused', (name, [code]) => {
  expect(errors[name]).toMatchObject({ code });
  expect(errors[name]!.message.length).toBeLessThan(code === 'VALIDATION_FAILED' ? 2000 : 600);
  // The end of the stack is a LimitError too, and would hide a kind of nesting that is not counted.
  if (/deep|nests/.test(name) && code === 'LIMIT' && !name.includes('no maxDepth')) {
    expect(errors[name]!.message).toMatch(/nested more than \d+ deep/);
  }
});
