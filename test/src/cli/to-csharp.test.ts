// That the C# compiles and keeps the bytes is checked by `npm run test:interop`.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildPackage, scratchFolder } from '../../support/programs';
import { classpack, failure } from './command';

const scratch = scratchFolder();
let count = 0;

beforeAll(buildPackage);

/** A module that exports the class Line with these members, which are its fields' initializers and descriptors. */
function moduleOf(members: Record<string, [type: string, initial?: string]>, more = '') {
  const entries = Object.entries(members);
  const path = join(scratch, `models${count++}.cjs`);
  writeFileSync(
    path,
    `const { Key, MessagePackObject, MessagePackSerializer, t } = require('classpack');
    const { dotnet, NerdbankResolver } = require('classpack/dotnet');
    ${more}
    exports.Line = class Line { ${entries.map(([name, [, initial]]) => `${name} = ${initial};`).join(' ')} };
    ${entries.map(([name, [type]], key) => `Key(${key}, ${type})(exports.Line.prototype, '${name}');`).join('\n')}
    MessagePackObject()(exports.Line);`,
  );
  return path;
}

test('it writes a class with its constant initializers, and an enum under the name of its export', async () => {
  const module = moduleOf(
    {
      quantity: ['t.int32', '1'],
      id: ['t.string', 'String(Math.random())'],
      at: ['t.nullable(t.array(t.date))'],
      size: ['t.enum(exports.Size)', '1'],
    },
    'exports.Size = { small: 0, large: 1 };',
  );
  const output = join(scratch, 'Models.cs');
  expect(await classpack(['to-csharp', module, '--namespace', 'Shop', '--output', output])).toMatchObject({
    code: 0,
    stderr: '',
  });
  expect(readFileSync(output, 'utf8')).toContain(`namespace Shop;

[MessagePackObject]
public partial class Line
{
    [Key(0)] public int Quantity { get; set; } = 1;
    [Key(1)] public string Id { get; set; } = null!;
    [Key(2)] public List<DateTime>? At { get; set; }
    [Key(3)] public Size Size { get; set; } = global::Shop.Size.Large;
}

public enum Size
{
    Small = 0,
    Large = 1,
}
`);
});

test('an enum that is stored both by value and by name is declared once for each', async () => {
  const members = { a: ['dotnet.enum(exports.Size)'], b: ['dotnet.enumByName(exports.Size)'] };
  const { stdout } = await classpack(['to-csharp', moduleOf(members, 'exports.Size = { small: 0 };')]);
  expect(stdout).toMatch(/public Size A .*public Size_2 B .*\n\npublic enum Size\n.*EnumAsStringFormatter<Size_2>/s);
});

test('it lists all that has no C# form, and writes nothing', async () => {
  const module = moduleOf(
    {
      any: ['t.typeless'],
      text: ['t.either(t.string, t.int32)'],
      own: ["t.custom('own', { serialize() {}, deserialize() {} })"],
      keys: ['t.map(t.nullable(t.string), t.int32)'],
      ids: ['t.array(dotnet.nativeGuid)'],
      shape: ['t.object({ note: t.optional(t.nullable(t.string)) })'],
      fine: ['t.int32'],
    },
    'exports.serializer = new MessagePackSerializer({ omitDefaults: true });',
  );
  const output = join(scratch, 'Refused.cs');
  const { code, stderr } = await classpack(['to-csharp', module, '--output', output]);
  expect(stderr.match(/(?<=^classpack: )[^:]+/gm)).toEqual([
    'serializer',
    ...['any', 'text', 'own', 'keys', 'ids', 'shape.note'].map((name) => `Line.${name}`),
    'nothing was written',
  ]);
  expect([code, existsSync(output)]).toEqual([1, false]);
});

test("a type that the module's resolver stores in another way is not taken for the usual one", async () => {
  const module = moduleOf(
    { id: ['dotnet.guid'] },
    'exports.serializer = new MessagePackSerializer({ resolver: NerdbankResolver });',
  );
  expect(await classpack(['to-csharp', module])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('Line.id: '),
  });
});

test('it warns of a member with no descriptor, and refuses a namespace that is none', async () => {
  const module = moduleOf({ price: ['{}', '0'] });
  const { stdout, stderr } = await classpack(['to-csharp', module]);
  expect([stdout, stderr]).toEqual([
    expect.stringContaining('object? Price'),
    expect.stringContaining('Line.price has no descriptor'),
  ]);
  expect(await classpack(['to-csharp', module, '--namespace', 'a b'])).toMatchObject(failure('names with dots', 2));
});
