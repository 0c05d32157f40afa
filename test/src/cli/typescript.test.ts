import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { buildPackage, node, root, scratchFolder } from '../../support/programs';
import { bin, classpack } from './command';

const folder = scratchFolder(tmpdir());
let projects = 0;

beforeAll(buildPackage);

function project(files: Record<string, unknown>, packages: string[]) {
  const home = join(folder, String(projects++));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(home, name)), { recursive: true });
    writeFileSync(join(home, name), typeof contents === 'string' ? contents : JSON.stringify(contents));
  }
  mkdirSync(join(home, 'node_modules'));
  symlinkSync(root, join(home, 'node_modules/classpack'), 'junction');
  for (const name of packages)
    symlinkSync(join(root, 'node_modules', name), join(home, 'node_modules', name), 'junction');
  return home;
}

const sources = {
  'src/address.ts': `import { Key, MessagePackObject, t } from 'classpack';
    @MessagePackObject() export class Address { @Key(0, t.string) city = '' }`,
  'src/models.ts': `import { Key, MessagePackObject } from 'classpack';
    import { Address } from './address.js';
    const Legacy = (_: object, name: unknown) => { if (typeof name !== 'string') throw new Error('not legacy'); };
    @MessagePackObject() export class User { @Legacy @Key(0, Address) home!: Address; @Key(1) work!: Address }`,
};
const legacy = { target: 'es2022', experimentalDecorators: true, types: [] };

async function memberTypes(home: string) {
  const { stdout, stderr } = await classpack(['schema', join(home, 'src/models.ts')]);
  expect(stderr).toBe('');
  return JSON.parse(stdout).definitions.User.members.map(({ type }: any) => JSON.stringify(type).includes('Address'));
}

describe.each(['commonjs', 'module'])('in a package of the type %s', (type) => {
  const files = { ...sources, 'package.json': { type } };

  test("tsx alone loads a module, under that module's tsconfig", async () => {
    const home = project({ ...files, 'tsconfig.json': { compilerOptions: legacy } }, ['tsx']);
    const schema = await node([bin, 'schema', join(home, 'src/models.ts')], { cwd: folder });
    expect(JSON.parse(schema).definitions.User.members[0].type).toEqual({ kind: 'ref', name: 'Address' });
  });

  test('emitDecoratorMetadata holds, also from a tsconfig that another refers to', async () => {
    const configs = {
      'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
      'tsconfig.app.json': { compilerOptions: { ...legacy, emitDecoratorMetadata: true }, include: ['src'] },
    };
    expect(await memberTypes(project({ ...files, ...configs }, ['tsx', 'typescript']))).toEqual([true, true]);
  });
});

test('the settings hold for a module that the tsconfig does not include', async () => {
  const files = { ...sources, 'tsconfig.json': { compilerOptions: legacy, include: ['lib'] } };
  expect(await memberTypes(project(files, ['tsx', 'typescript']))).toEqual([true, false]);
});

test('without tsx, the error says to install it', async () => {
  const home = project(sources, []);
  await expect(node([bin, 'schema', 'src/models.ts'], { cwd: home })).rejects.toThrow('npm install --save-dev tsx');
});
