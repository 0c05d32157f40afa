import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { compile } from '../../support/compiler';
import { node, root } from '../../support/programs';
import { bin, classpack, failure } from './command';
import { ORDER, project } from './generated-project';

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

test('a formatter may ask its context for any built-in type', async () => {
  const { generate, use } = project(`${ORDER}
    MessagePackFormatter({
      serialize: (writer, note, context) => context.serialize(writer, new Set(note), t.set(t.enum({ A: 'a' }))),
      deserialize: (reader, context) => context.deserialize(reader).join(),
    })(Order.prototype, 'note');`);
  await generate();
  const body = 'const bytes = serialize(new Order()); return hex(bytes) + deserialize(bytes, Order).note';
  expect(await use(body)).toBe('920791a161a');
});

test.each([
  ['a property', '_extra; keep(value) { this._extra = [new Map([[1, value]])]; }'],
  [
    'a #private field',
    '_box; keep(value) { this._box = new (class { #held = value; get held() { return this.#held; } })(); }',
  ],
])('with no validation, an instance with rules that a hook puts in %s is refused', async (_, members) => {
  const source = `${ORDER.replace("'a';", `'a'; ${members} hook() { this.keep(globalThis.given); this.owner = globalThis.owner; }`)}
    IgnoreMember()(Order.prototype, 'owner');
    AfterDeserialize()(Order.prototype, 'hook');`;
  const late = "class Late { size = 0; }\n(await import('class-validator')).Min(1)(Late.prototype, 'size');";
  const trip = 'return deserialize(serialize(new Order()), Order).id';
  const { generate, use, edit } = project(source);
  await generate();
  expect(await use(`${late} globalThis.owner = new Late(); ${trip}`)).toBe('7');
  expect(await use(`${late} globalThis.given = new Late(); ${trip}`)).toMatch(
    /^Late has validation rules.*Import the file/,
  );
  edit(`${source}\nexport ${late}`);
  await generate();
  expect(await use(`globalThis.given = new models.Late(); ${trip}`)).toMatch(/size must not be less than 1/);
});

test('what a built-in base holds is not lost, even if that base has a decorator', async () => {
  const { generate, use } = project(
    `${ORDER.replace('class Order', 'class Order extends Set')}\nMessagePackObject()(Set);`,
  );
  await generate();
  expect(await use('return serialize(new Order([1]))')).toMatch(/what Order holds would be lost/);
});

test('an exported mapped type needs no decorator', async () => {
  const { generate, use, text } = project(`${ORDER}
    export class Patch extends (await import('@nestjs/mapped-types')).PartialType(Order) {}`);
  await generate();
  expect(await use('return hex(serialize(Object.assign(new models.Patch(), { note: undefined })))')).toBe('810007');
  expect(text()).not.toContain('wholeLibrary');
});

test('a class that lacks its decorator gets the advice of the library', async () => {
  const { generate, use } = project(`${ORDER}\nexport class Rush extends Order {}`);
  await generate();
  expect(await use('return serialize(new models.Rush())')).toMatch(
    /formatter for Rush. Add @MessagePackObject\(\) to it/,
  );
});

test('with t.any exported, any built-in value can be written with no type', async () => {
  const { generate, use } = project(`${ORDER}\nexport const Anything = t.any;`);
  await generate();
  expect(await use("return hex(serialize([new URL('a:b'), Int8Array.of(1)]))")).toBe('92a3613a62c40101');
});

test('an enum may share its object with other things', async () => {
  const { generate, use } = project(`const Note = { A: 'a', all: 3n }; Note.self = Note;
    ${ORDER.replace('t.string', 't.enum(Note)')}`);
  await generate();
  expect(await use('return hex(serialize(new Order()))')).toBe('9207a161');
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
