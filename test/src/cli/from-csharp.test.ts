import { existsSync, mkdirSync, mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { deserialize, serialize, t } from 'classpack';
import { load } from '../../interop/from-csharp/generated';
import { buildPackage, scratchFolder } from '../../support/programs';
import { classpack, failure } from './command';

const scratch = scratchFolder();
beforeAll(buildPackage);

function folderOf(files: Record<string, string | Buffer>) {
  const folder = mkdtempSync(join(scratch, 'project-'));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

function fromCSharp(source: string, options: string[] = [], mapping = {}) {
  const folder = folderOf({ 'Models.cs': source, 'map.json': JSON.stringify(mapping) });
  return classpack(['from-csharp', folder, '--map', join(folder, 'map.json'), ...options]);
}

const model = (members: string, name = 'Order') => `[MessagePackObject] public class ${name} { ${members} }\n`;

describe('what the sources do not show', () => {
  const source = `using NodaTime; using Optional;
    [MessagePackObject] public class Order : Entity {
      [Key(0)] public Instant At;
      [Key(1), MessagePackFormatter(typeof(CsvFormatter))] public int[] Sizes;
      [Key(2)] public Option<int> Count;
      [Key(3)] public Money Price;
    }
    public class Money { public int Cents; }
    class MoneyFormatter : IMessagePackFormatter<Money> {}`;

  test('is an error with its file and line, and all are told at once', async () => {
    const { code, stdout, stderr } = await fromCSharp(source, [], { Entity: 'object' });
    expect([code, stdout]).toEqual([1, '']);
    const places = [...stderr.matchAll(/Models\.cs:(\d+): .*?"(\w+)" in the --map file/g)].map((match) =>
      match.slice(1).join(' '),
    );
    expect(places).toEqual(['3 Instant', '4 CsvFormatter', '5 Option', '9 MoneyFormatter']);
  });

  test('comes from the mapping file', async () => {
    const { stdout, stderr } = await fromCSharp(source, [], {
      Entity: 'object',
      'NodaTime.Instant': 'long',
      CsvFormatter: 'string',
      Option: { import: 'option', from: './own.js', type: 'Option', struct: true },
      MoneyFormatter: { import: 'money', from: './own.js' },
    });
    expect(stderr).toBe('');
    const { Order } = load(stdout, {}, { './own.js': { option: t.array, money: t.float32 } });
    const order = deserialize(serialize([5, '1,2', [3], 1.5]), Order);
    expect({ ...(order as object) }).toEqual({ at: 5n, sizes: '1,2', count: [3], price: 1.5 });
  });

  test.each([
    ['cannot find Entity, the base of Order', source],
    ['cannot work out Other.Key', model('[Key(Other.Key)] public int A;')],
    ['neither \\[Key\\] nor \\[IgnoreMember\\]', model('public int A;')],
    ['gives the key 0 to both A and B', model('[Key(0)] public int A, B;')],
    ['cannot parse this C#', model('[Key(0)] public int int A;')],
    ['is also declared in', model('') + model('')],
    ['has no #endif', '#if A\n'],
    ['ever longer arguments', model('[Key(0)] public N<int> A;') + model('[Key(0)] public N<T[]> A;', 'N<T>')],
    ['no public constructor of Id', `${model('[Key(0)] public Id A;')} class Id { Id() {} }`],
    ['the type Vector3', `using osuTK; ${model('[Key(0)] public Vector3 A;')}`],
  ])('is not guessed: %s', async (message, text) => {
    expect(await fromCSharp(text)).toMatchObject({
      code: 1,
      stderr: expect.stringMatching(`Models\\.cs:\\d+: .*${message}`),
    });
  });

  const written = async (text: string, options: string[], mapping = {}) => {
    const { stdout, stderr } = await fromCSharp(text, options, mapping);
    expect(stderr).toBe('');
    return deserialize(serialize(new (load(stdout).Order)()));
  };
  const refusal = (message: string) => ({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(`Models\\.cs:${message}`),
  });

  test('is an error where the versions give a member different keys, and a warning for one that is never read', async () => {
    const text = '[MessagePackObject(true)] public class Order { [Key("a")] public int A;\npublic int B => 1; }';
    expect(await fromCSharp(text)).toMatchObject(refusal('2: warning: Order.B.*\n.*:1: Order.A.*--library'));
    expect(await written(text, ['--library=messagepack-2'])).toEqual({ A: 0 });
    expect(await written(text, ['--library=messagepack-3'])).toEqual({ a: 0, B: 0 });
  });

  test.each([
    ['A', model('\n#if A\n[Key(0)] public int X;\n#endif\n')],
    ['A,B', model('\n#if A && B\n[Key(0)] public int X;\n#endif\n')],
    ['A,B', model('\n#if A\n#if B\n[Key(0)] public int X;\n#endif\n#endif\n')],
    ['A', '[MessagePackObject] partial class Order {}\n#if A\npartial class Order { [Key(0)] public int X; }\n#endif'],
  ])('is an error for the symbols %s, which change a class', async (symbols, text) => {
    expect(await fromCSharp(text)).toMatchObject(refusal(`[23]: Order depends on .*--define ${symbols} or`));
    expect(await written(text, ['--define', symbols])).toEqual([0]);
    expect(await written(text, ['--undefine', symbols])).toEqual([]);
  });

  test('is only a warning for a symbol that adds a class, and nothing for one that changes no class', async () => {
    const text = `${model('\n#if A\nvoid Log() {}\n#endif\n')}#if B\n${model('', 'Extra')}#endif`;
    expect(await fromCSharp(text)).toMatchObject({
      code: 0,
      stderr: expect.stringMatching(/^.*:6: warning: whether Extra exists depends on B.*\n$/),
    });
  });

  test('is an error for a member with a key that is not public', async () => {
    const text = model('[Key(0)] public int A; [Key(1)] int b;');
    expect(await fromCSharp(text)).toMatchObject(refusal('1: Order.b is not public'));
    expect(await written(text, ['--allow-private'])).toEqual([0, 0]);
    expect(await written(text, ['--no-allow-private'])).toEqual([0]);
    expect(await written(text, ['--library=messagepack-3'])).toEqual([0, 0]);
  });

  test("may be an enum of .NET's, which a copy of its declaration supplies", async () => {
    const text = `${model('[Key(0)] public DriveType A = DriveType.Fixed;')} namespace System.IO { enum DriveType { Fixed = 3 } }`;
    expect(await written(text, [])).toEqual([3]);
  });

  test('is an error for an interface that is no union', async () => {
    const text = `${model('[Key(0)] public IShape A;')} interface IShape {}`;
    expect(await fromCSharp(text)).toMatchObject(refusal('1: IShape is abstract and no union'));
    expect(await written(text, [], { IShape: 'string' })).toEqual([null]);
    expect((await fromCSharp(text, ['--typeless=Shop'])).stdout).toContain('@Key(0, t.typeless)');
  });

  test('is an error for a base that only its name shows to be an interface', async () => {
    const order = (bases: string) => model('[Key(0)] public int A;', `Order : ${bases}`);
    expect(await fromCSharp(order('IPhone'))).toMatchObject(refusal('1: cannot find IPhone.*"IPhone": "interface"'));
    expect(await written(order('IPhone'), [], { IPhone: 'interface' })).toEqual([0]);
    expect(await written(order('IEquatable<Order>, IPhone'), [])).toEqual([0]);
    expect(await written(`${order('IPhone')} struct Other : IPhone {}`, [])).toEqual([0]);
  });
});

test('options give the more comfortable types', async () => {
  const members = ['string A', 'string? B', 'long C', 'DateTime D', 'Size E', 'Guid F'];
  const text = `${model(members.map((member, key) => `[Key(${key})] public ${member};`).join(' '))} enum Size { Small }`;
  const options = [
    '--trust-nullable',
    '--long-as-number',
    '--dates',
    '--closed-enums',
    '--keep-names',
    '--native=guid',
  ];
  const { stdout } = await fromCSharp(text, options);
  expect(stdout.match(/(?<=@Key\(\d, ).*?(?=\) [A-F])/g)).toEqual([
    't.string',
    't.nullable(t.string)',
    't.safeInt',
    't.date',
    't.enum(Size)',
    'dotnet.nativeGuid',
  ]);
});

test('types with one name are told apart by what encloses them, and comments come along', async () => {
  const { stdout } = await fromCSharp(`
    namespace Shop { ${model('', 'Item')} ${model(`[Key(0)] public Kind A; public enum Kind {}`)} public enum Kind {} }
    namespace Bank {
      /// <summary>Like <see cref="Shop.Item"/>, but &lt; */ it.</summary>
      [Obsolete("Gone")] ${model('', 'Item')}
    }`);
  expect(Object.keys(load(stdout)).sort()).toEqual(['BankItem', 'Kind', 'Order', 'OrderKind', 'ShopItem']);
  expect(stdout).toContain(' * Like `Shop.Item`, but < *\\/ it.\n *\n * @deprecated Gone\n');
});

test('a Nerdbank class has the members that Nerdbank 1.4 writes for it', async () => {
  const text = `using Nerdbank.MessagePack;
    public class Plain {
      public int Field;
      public int Computed => 1;
      public List<int> Filled { get; } = [1];
      public IEnumerable<int> View => Filled;
      [PropertyShape(Name = "x")] int Hidden { get; set; }
    }
    public class Keyed { [Key(0)] public int A { get; set; } [Key(1)] public int Computed => 2; }
    [DataContract] public class Contract {
      [DataMember(Name = "a", Order = 2)] public int A { get; set; }
      [DataMember(Order = 1)] public int Z { get; set; }
      public int Unmarked { get; set; }
    }`;
  const { Plain, Keyed, Contract } = load((await fromCSharp(text, ['--include=*'])).stdout);
  const written = [Plain, Keyed, Contract].map((type) => JSON.stringify(deserialize(serialize(new type()))));
  expect(written).toEqual(['{"Filled":[1],"x":0,"Field":0}', '[0]', '{"Z":0,"a":0}']);
});

test('a hub gives its declaration', async () => {
  const { stdout, stderr } = await fromCSharp(
    `using System.Threading.Channels;
    public record Message(string Text);
    public interface IBase { Task<bool> Confirm(int id, CancellationToken token); }
    public interface IClient : IBase { Task Posted(Message message); }
    public class ChatHub(IClock clock) : Hub<IClient> {
      public Task<long> Post(Message message, [FromServices] Store store, ILogger log) => null;
      [HubMethodName("leave-now")] public void Leave() {}
      public IAsyncEnumerable<int> History(params int[] ids) => null;
      public async Task Import(ChannelReader<Message> items, CancellationToken token) {}
      public override Task OnConnectedAsync() => null;
      private void Helper() {}
    }`,
    ['--trust-nullable'],
    { ILogger: 'service' },
  );
  expect(stderr).toBe('');
  const { ChatHub, Message } = load(stdout);
  expect(ChatHub).toEqual({
    server: {
      Post: { args: [Message], result: t.int64 },
      'leave-now': {},
      History: { args: [t.array(t.int32)], stream: t.int32 },
      Import: { args: [{ upload: Message }] },
    },
    client: { Posted: { args: [Message] }, Confirm: { args: [t.int32], result: t.boolean } },
  });
});

test('a union that a hub sends without its tag is a warning, until it is mapped', async () => {
  const text = `[Union(0, typeof(Order))] interface IShape; ${model('')} class Shapes : Hub { public IShape Echo(IShape s) => s; }`;
  const mapping = { 'IShape.untagged': { import: 'anyShape', from: './own.js' } };
  const [plain, mapped] = await Promise.all([fromCSharp(text), fromCSharp(text, [], mapping)]);
  expect(plain.stderr).toContain('"IShape.untagged"');
  expect(mapped.stderr).toBe('');
  expect(mapped.stdout).toContain('Echo: { args: [t.nullable(IShape)], result: t.nullable(() => anyShape) }');
});

test('the output depends on neither the order of the paths nor the encoding, and build folders are passed over', async () => {
  const utf16 = Buffer.from(`\ufeff${model('', 'B')}`.replace('\n', '\r\n'), 'utf16le');
  const folder = folderOf({ 'a.cs': model('', 'A'), 'b.cs': utf16, 'obj/a.cs': model('', 'A') });
  const [whole, reversed] = await Promise.all([
    classpack(['from-csharp', folder]),
    classpack(['from-csharp', join(folder, 'b.cs'), join(folder, 'a.cs')]),
  ]);
  expect(Object.keys(load(whole.stdout)).sort()).toEqual(['A', 'B']);
  expect(reversed.stdout).toBe(whole.stdout);
});

test('--check fails until the file is up to date, and only generated files are replaced unasked', async () => {
  const folder = folderOf({ 'a.cs': model(''), 'mine.ts': '// mine' });
  const output = join(folder, 'models.ts');
  const run = (...options: string[]) => classpack(['from-csharp', folder, '--output', output, ...options]);
  expect(await run('--check')).toMatchObject(failure('is missing'));
  expect(existsSync(output)).toBe(false);
  await run();
  writeFileSync(output, readFileSync(output, 'utf8').replaceAll('\n', '\r\n'));
  expect((await run('--check')).code).toBe(0);
  writeFileSync(join(folder, 'a.cs'), model('[Key(0)] public int A;'));
  expect(await run('--check')).toMatchObject(failure('is out of date'));
  expect([(await run()).code, (await run('--check')).code]).toEqual([0, 0]);
  expect(await classpack(['from-csharp', folder, '-o', join(folder, 'mine.ts')])).toMatchObject(failure('--force'));
});
