import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { compile } from '../../support/compiler';
import { buildPackage, node, root, scratchFolder } from '../../support/programs';
import { bin, classpack, failure } from './command';

const scratch = scratchFolder();
beforeAll(buildPackage);

const ORDER = `export class Order { id = 7; note = 'a'; }
Key(0, t.int32)(Order.prototype, 'id');
Key(1, t.string)(Order.prototype, 'note');
MessagePackObject()(Order);`;

/** A folder with models.mjs, and the means to generate codecs.mjs and to use both. */
function project(source = ORDER) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  const [models, output] = [join(folder, 'models.mjs'), join(folder, 'codecs.mjs')];
  const edit = (text: string) =>
    writeFileSync(
      models,
      `import { Key, MessagePackObject, MessagePackSerializer, t, UnionCase } from 'classpack';\n${text}`,
    );
  edit(source);
  const generate = (...flags: string[]) => classpack(['generate', models, '--output', output, ...flags]);
  /** What the body returns, or the message that it throws. */
  async function use(body: string) {
    const program = `import * as models from './models.mjs';
      import { deserialize, serialize } from './codecs.mjs';
      import { t } from 'classpack';
      const { Order } = models, hex = (bytes) => Buffer.from(bytes).toString('hex');
      try { console.log(await (async () => { ${body} })()); } catch (error) { console.log(error.message); }`;
    writeFileSync(join(folder, 'main.mjs'), program);
    return (await node(['--disallow-code-generation-from-strings', join(folder, 'main.mjs')])).trim();
  }
  return { folder, models, output, edit, generate, use, text: () => readFileSync(output, 'utf8') };
}

/** Says whether the module's own code reads a member of a hot class. */
const WHO_READS = `const order = new Order();
  for (let i = 0; i < 2001; i++) serialize(order);
  let stack;
  Object.defineProperty(order, 'note', { get: () => ((stack = new Error().stack), 'b') });
  return hex(serialize(order)) + ' ' + stack.split('\\n')[2].includes('codecs.mjs');`;

test('a hot class runs the printed code, which is the same each time', async () => {
  const { generate, use, text, output } = project();
  expect(await generate()).toMatchObject({ code: 0, stderr: '' });
  expect(await use(WHO_READS)).toBe('9207a162 true');
  expect(await use('return hex(serialize([new Order()], t.array(Order)))')).toBe('919207a161');
  const first = text();
  writeFileSync(output, first.split('\n')[0] + '\n');
  await generate();
  expect(text()).toBe(first);
});

test('under another version of classpack, the module works by the plain formatters', async () => {
  const { generate, use, text, output } = project();
  await generate();
  writeFileSync(output, text().replace(/version: ".*"/, 'version: "0.0.1"'));
  expect(await use(WHO_READS)).toBe('9207a162 false');
  expect(await generate('--check')).toMatchObject(failure('out of date'));
});

test.each([
  ['a member has another type', ORDER.replace('t.int32', 't.int8'), '9207a161'],
  ['a member has a type that none had', ORDER.replace('t.int32', 't.float32'), '92ca40e00000a161'],
  ['a key has moved', ORDER.replace('Key(1', 'Key(2'), '9307c0a161'],
  ['a member is hidden', `${ORDER}\n(await import('class-transformer')).Exclude()(Order.prototype, 'note');`, '9107'],
  ['the class has a version', ORDER.replace('Object()', 'Object({ version: 1, versionKey: 2 })'), '9307a16101'],
  ['the class has a rule', `${ORDER}\n(await import('class-validator')).Min(1)(Order.prototype, 'id');`, '9207a161'],
  [
    'the class is a union',
    `${ORDER}\nUnionCase(Order, 1)(class extends Order { static { MessagePackObject()(this); } });`,
    '92c09207a161',
  ],
  [
    'there is a serializer',
    `${ORDER}\nexport const serializer = new MessagePackSerializer({ partial: true });`,
    '82000701a161',
  ],
])('once %s, the module throws, --check fails, and generating cures both', async (_, source, expected) => {
  const { generate, use, edit } = project();
  const trip = 'const bytes = serialize(new Order(), Order); deserialize(bytes, Order); return hex(bytes);';
  await generate();
  expect((await generate('--check')).code).toBe(0);
  edit(source);
  expect(await use(trip)).toMatch(/codecs\.mjs.*[Rr]un classpack generate/);
  expect(await generate('--check')).toMatchObject(failure('out of date'));
  await generate();
  expect(await use(trip)).toBe(expected);
});

test('two classes of one shape that hold different classes are not mixed up', async () => {
  const { generate, use } = project(`const declare = (Class, ...types) => {
      types.forEach((type, key) => Key(key, type)(Class.prototype, 'ab'[key]));
      MessagePackObject()(Class);
      return Class;
    };
    export const [Cat, Dog] = [declare(class Cat { a = 1 }, t.int8), declare(class Dog { a = 2 }, t.int8)];
    export const Cats = declare(class { a = new Cat(); b = new Cat() }, Cat, Cat);
    export const Pets = declare(class { a = new Cat(); b = new Dog() }, Cat, Dog);`);
  await generate();
  const body = `let pets;
    for (let i = 0; i < 2002; i++) pets = deserialize(serialize(new models.Pets()), models.Pets);
    return pets.b.constructor.name;`;
  expect(await use(body)).toBe('Dog');
});

test("a class's rules hold, and the module's serializer with them", async () => {
  const { generate, use } = project(`${ORDER}
    (await import('class-validator')).Min(9)(Order.prototype, 'id');
    export const serializer = new MessagePackSerializer({ maxBytes: 5 });`);
  await generate();
  expect(await use('return deserialize(serialize(new Order()), Order)')).toMatch(/id must not be less than 9/);
  expect(await use('return deserialize(Uint8Array.of(0x92, 9, 0xa3, 97, 97, 97), Order)')).toMatch(/maxBytes/);
});

test('a type that the module lacks is refused with a cure that works', async () => {
  const { generate, use, edit } = project();
  const body = 'return hex(serialize(new Set([1]), t.set(t.int8))) + hex(serialize({}))';
  await generate();
  expect(await use(body)).toMatch(/codecs.mjs has no formatter for set\(int8\). Export that type/);
  edit(`${ORDER}\nexport const [Small, Anything] = [t.set(t.int8), t.any];`);
  await generate();
  expect(await use(body)).toBe('910180');
});

test('a mistake in a class names its member, and nothing is written', async () => {
  const { generate, output } = project(ORDER.replace('t.string', 'class Loose {}'));
  expect(await generate()).toMatchObject(failure('Order.note: no resolver has a formatter for Loose'));
  expect(existsSync(output)).toBe(false);
});

test.each([
  ['commonjs', 'models.js'],
  ['module', 'models.cjs'],
])('a .js output loads in a package of the type %s, beside a CommonJS %s', async (type, name) => {
  const { folder } = project();
  const [models, output] = [join(folder, name), join(folder, 'codecs.js')];
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type }));
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/classpack'), 'junction');
  const source = ORDER.replace('export class', 'class');
  writeFileSync(
    models,
    `const { Key, MessagePackObject, t } = require('classpack');\n${source}\nexports.Order = Order;`,
  );
  expect(await classpack(['generate', models, '--output', output])).toMatchObject({ code: 0, stderr: '' });
  const program = `import { Order } from './${name}';
    import { serialize } from './codecs.js';
    console.log(Buffer.from(serialize(new Order())).toString('hex'));`;
  writeFileSync(join(folder, 'main.mjs'), program);
  expect((await node([join(folder, 'main.mjs')])).trim()).toBe('9207a161');
});

test('a file that the command did not write is left alone', async () => {
  const { generate, output, text } = project();
  writeFileSync(output, 'mine');
  expect(await generate()).toMatchObject(failure('add --force'));
  expect(text()).toBe('mine');
});

test('odd names of classes, members and keys stay text', async () => {
  const { generate, use } = project(`export class Order {}
    Object.defineProperty(Order, 'name', { value: '\\n"); throw 1; /* {' });
    export const names = ['"]; throw 1; //', '\\u2028', '*/ }', '\\\\', '\`\${x}\`'];
    for (const name of names) Key(name, t.literal(name))(Order.prototype, name);
    MessagePackObject()(Order);`);
  await generate();
  const body = `let order = Object.assign(new Order(), Object.fromEntries(models.names.map((name) => [name, name])));
    for (let i = 0; i < 2002; i++) order = deserialize(serialize(order), Order);
    return models.names.every((name) => order[name] === name);`;
  expect(await use(body)).toBe('true');
});

test('--watch writes the module again when the classes change', async () => {
  const { models, output, edit, text } = project();
  const watcher = spawn(process.execPath, [bin, 'generate', models, '--output', output, '--watch'], {
    stdio: 'ignore',
  });
  const closed = once(watcher, 'close');
  try {
    while (!existsSync(output)) await sleep(100);
    // The runtime may not be watching yet, so the edit is repeated.
    for (; !text().includes('runtime.int8'); await sleep(1500)) edit(ORDER.replace('t.int32', 't.int8'));
    expect(text()).not.toContain('runtime.int32');
  } finally {
    watcher.kill();
    await closed;
  }
});

test('the sample runs from TypeScript, and passes the strict compiler', async () => {
  const { folder } = project();
  for (const file of ['generated/models.mts', 'generated/main.mts', 'tsconfig.json'])
    cpSync(join(root, 'samples', file), join(folder, file.replace('generated/', '')));
  await classpack(['generate', join(folder, 'models.mts'), '--output', join(folder, 'codecs.mjs')]);
  writeFileSync(join(folder, 'models.mjs'), "export * from './models.mts';");
  const tsx = join(root, 'node_modules/tsx/dist/cli.mjs');
  expect(await node([tsx, 'main.mts'], { cwd: folder })).toBe('order 7 is an Order: true, with tea\n');
  expect(compile([join(folder, 'main.mts')], { noEmit: true })).toEqual([]);
});
