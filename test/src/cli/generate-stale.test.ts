// What a generated module does once its classes have changed.
import { failure } from './command';
import { ORDER, project } from './generated-project';

const AS_NIL = '{ serialize: (writer, _) => writer.writeNil(), deserialize: (reader) => reader.skip() }';
const withHook = (decorator: string) =>
  `${ORDER.replace("'a';", "'a'; hook() { this.id++; }")}\n${decorator}()(Order.prototype, 'hook');`;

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
    'two members have swapped keys',
    ORDER.replace('Key(0', 'Key(2').replace('Key(1', 'Key(0').replace('Key(2', 'Key(1'),
    '92a16107',
  ],
  ['a member with a key is ignored', `${ORDER}\nIgnoreMember()(Order.prototype, 'note');`, '9107'],
  ['a member has a limit', ORDER.replace('t.string', 't.string, { maxLength: 1 }'), '9207a161'],
  ['a member has a formatter', `${ORDER}\nMessagePackFormatter(${AS_NIL})(Order.prototype, 'note');`, '9207c0'],
  ['the class has a formatter', `${ORDER}\nMessagePackFormatter(${AS_NIL})(Order);`, 'c0'],
  ['the class has a hook for writing', withHook('BeforeSerialize'), '9208a161'],
  ['the class has a hook for reading', withHook('AfterDeserialize'), '9207a161'],
  ['the class has a factory', `${ORDER}\nSerializationConstructor(Order);`, '9207a161'],
  ['the class is partial', ORDER.replace('Object()', 'Object({ partial: true })'), '82000701a161'],
  ['the class has a built-in base', ORDER.replace('class Order', 'class Order extends Set'), '9207a161'],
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

test.each([
  ['a getter with no setter', ORDER.replace("note = 'a';", "get note() { return 'b'; }"), 'has no setter'],
  ['one key twice', ORDER.replace('Key(1', 'Key(0'), 'duplicate key 0'],
  ['a retired key', ORDER.replace('Object()', 'Object({ retiredKeys: [1] })'), 'key 1 is retired'],
])('a class that has come to use %s is never written', async (_, source, mistake) => {
  const { generate, use, edit } = project();
  await generate();
  edit(source);
  expect(await use('return serialize(new Order())')).toMatch(/Order has changed.*Run classpack generate/);
  expect(await generate()).toMatchObject(failure(mistake));
});

test('a rule that is added to a class in use is not passed over', async () => {
  const { generate, use } = project();
  await generate();
  const body = `const bytes = serialize(new Order());
    deserialize(bytes, Order);
    (await import('class-validator')).Min(9)(Order.prototype, 'id');
    return deserialize(bytes, Order);`;
  expect(await use(body)).toMatch(/Order has validation rules.*run classpack generate/);
});

test('a new rule on what an initializer holds is not passed over', async () => {
  const source = `class Far { size = 0; }\n${ORDER.replace("'a'", 'new Far()').replace('t.string', 't.any')}`;
  const { generate, use, edit } = project(source);
  const body = 'return deserialize(Uint8Array.of(0x90), Order).id';
  await generate();
  expect(await use(body)).toBe('7');
  edit(`${source}\n(await import('class-validator')).Min(1)(Far.prototype, 'size');`);
  expect(await use(body)).toMatch(/Far has validation rules.*run classpack generate/);
  await generate();
  expect(await use(body)).toMatch(/size must not be less than 1/);
});

test('a field may become an accessor after its module has loaded', async () => {
  const { generate, use } = project(ORDER.replace("note = 'a';", ''));
  await generate();
  const body = `let note = 'b';
    Object.defineProperty(Order.prototype, 'note', { get: () => note, set: (value) => (note = value) });
    return hex(serialize(new Order())) + deserialize(Uint8Array.of(0x92, 1, 0xa1, 0x63), Order).note;`;
  expect(await use(body)).toBe('9207a162c');
});
