import { encode } from '@msgpack/msgpack';
import { Extension, Key, MessagePackObject, MessagePackSerializer, t, Timestamp, Union } from 'classpack';
import { bytes } from '../../support/hex';
import { buildPackage } from '../../support/programs';
import { blocksOf, schemaOf, specArchive } from '../archive/spec';
import { archiveOf, flipped, Item, items } from '../archive/support';
import { classpack, failure } from './command';

beforeAll(buildPackage);

async function dump(archive: Uint8Array, ...args: string[]) {
  const { stdout, stderr } = await classpack(['dump', ...args], archive);
  expect(stderr).toMatch(/^(classpack: warning: record 0 has a value that pack may take back changed.*\n)?$/);
  const lines = stdout.split('\n').slice(0, -1);
  for (const line of lines) JSON.parse(line);
  return lines;
}

test('members, enum values and union cases have their names, at any depth', async () => {
  @Union(7, () => Card)
  abstract class Payment {}
  @MessagePackObject()
  class Card extends Payment {
    @Key('n', t.string) digits = '4242';
  }
  const Status = { Open: 0, Paid: 1 };
  @MessagePackObject({ version: 1, versionKey: 5 })
  class Order {
    @Key(0, t.enum(Status)) status = Status.Paid;
    @Key(2, t.nullable(Payment)) payment: Payment | null = new Card();
    @Key(3, t.map(t.enum(Status), t.array(Item))) lines = new Map([
      [0, [Object.assign(new Item(), { id: 1, name: 'a' })]],
    ]);
    @Key(4, t.tuple(t.int8, t.optional(t.enum(Status)))) pair: [number, number | undefined] = [0, 0];
  }
  expect(await dump(await archiveOf(Order, [new Order()]))).toEqual([
    '{"status":"Paid","payment":{"$tag":7,"$type":"Card","value":{"digits":"4242"}},' +
      '"lines":{"Open":[{"id":1,"name":"a"}]},"pair":[0,"Open"],"$v":1}',
  ]);
});

test('every kind of value is exact, and valid JSON', async () => {
  const cases: [any, unknown, string][] = [
    [t.uint64, 2n ** 64n - 1n, '18446744073709551615'],
    [t.int64, -(2n ** 63n), '-9223372036854775808'],
    [t.bigint, -(10n ** 30n), '-1000000000000000000000000000000'],
    [t.array(t.number), [0.1, -0, NaN, -Infinity, 1e300], '[0.1,-0,"NaN","-Infinity",1e+300]'],
    [t.bytes, Uint8Array.of(0, 255, 1, 2), '"AP8BAg=="'],
    [t.date, new Date(-1), '"1969-12-31T23:59:59.999Z"'],
    [t.timestamp, new Timestamp(1, 2), '"1970-01-01T00:00:01.000000002Z"'],
    [t.timestamp, new Timestamp(2n ** 62n), '{"seconds":4611686018427387904,"nanoseconds":0}'],
    [t.any, new Extension(5, Uint8Array.of(1)), '{"$ext":5,"data":"AQ=="}'],
    [
      t.any,
      new Map<unknown, unknown>([
        [1, true],
        [null, null],
        [['a'], {}],
      ]),
      '{"1":true,"null":null,"[\\"a\\"]":{}}',
    ],
    [t.string, '"é😀\n', '"\\"é😀\\n"'],
  ];
  const archive = await archiveOf(t.tuple(...cases.map(([type]) => type)), [cases.map(([, value]) => value)]);
  expect(await dump(archive)).toEqual([`[${cases.map(([, , json]) => json).join()}]`]);
});

test('typeless values, references and old-spec bytes are shown for what they are', async () => {
  const using = (options: any) => ({ serializer: new MessagePackSerializer(options) });
  const [item] = items(1);
  expect(await dump(await archiveOf(t.typeless, [item], using({ knownTypes: [Item] })))).toEqual([
    `{"$type":"Item","value":{"id":0,"name":"${item!.name}"}}`,
  ]);
  expect(await dump(await archiveOf(t.array(Item), [[item, item]], using({ preserveReferences: true })))).toEqual([
    `[{"id":0,"name":"${item!.name}"},{"$ref":1}]`,
  ]);
  expect(await dump(await archiveOf(t.bytes, [Uint8Array.of(255)], using({ oldSpec: true })))).toEqual(['"/w=="']);
});

test('a range is printed, and damage stops the output after the last right record', async () => {
  const archive = await archiveOf(t.int32, [...Array(50).keys()], { blockSize: 10 });
  expect(await dump(archive, '--start', '19', '--end', '22')).toEqual(['19', '20', '21']);
  const result = await classpack(['dump', '--start', '18'], flipped(archive, blocksOf(archive)[2]!.offset));
  expect(result).toMatchObject({ ...failure('block 2'), stdout: '18\n19\n' });
});

describe('a hostile archive', () => {
  const named = (name: string, type: unknown = 'any') => ({
    classpackSchema: 1,
    roots: { [name]: { kind: 'ref', name } },
    definitions: { [name]: { kind: 'object', layout: 'array', members: [{ name, key: 0, type }] } },
  });

  test('cannot send control characters to the terminal through any command', async () => {
    const text = 'a\x1b[2J\x07\x7f\x9b\u202e\r';
    const archive = specArchive(named(text, text), [{ body: encode([text]) }], undefined, { [text]: text });
    for (const args of [['dump'], ['inspect'], ['inspect', '--json'], ['schema'], ['verify', text]]) {
      const { stdout, stderr } = await classpack(args, archive);
      expect(stdout + stderr).toContain('\\u009b');
      expect((stdout + stderr).replaceAll('\n', '')).toMatch(/^[ -~]+$/);
    }
    expect(JSON.parse((await dump(archive))[0]!)).toEqual({ [text]: text });
  });

  test.each(['__proto__', '"});process.exit(9);//'])('has the member name %s printed as text', async (name) => {
    expect(await dump(specArchive(named(name), [{ body: encode([1]) }]))).toEqual([`{${JSON.stringify(name)}:1}`]);
  });

  test('has data that does not fit its schema printed as it is', async () => {
    const records = [[1, null, 2], 'text', { a: 1 }].map((value) => ({ body: encode(value) }));
    expect(await dump(specArchive(named('x', { kind: 'array', of: 'date' }), records))).toEqual([
      '{"x":1,"2":2}',
      '"text"',
      '{"a":1}',
    ]);
  });

  test('has the records before a malformed one printed', async () => {
    const archive = specArchive(schemaOf('any'), [{ body: bytes('07 a1 ff'), count: 2 }]);
    expect(await classpack(['dump'], archive)).toMatchObject({ ...failure('record 1'), stdout: '7\n' });
  });

  test('has a typeless value that overruns its ext printed as any other ext', async () => {
    const archive = specArchive(schemaOf('any'), [{ body: bytes('92 d4 64 a1 41') }]);
    expect(await dump(archive)).toEqual(['[{"$ext":100,"data":"oQ=="},65]']);
  });

  test('cannot make the output exponential with keys inside keys', async () => {
    const body = bytes(`${'81'.repeat(100)} a1 22 ${'00'.repeat(100)}`);
    expect((await dump(specArchive(schemaOf('any'), [{ body }])))[0]!.length).toBeLessThan(1000);
  });

  test.each([
    ['nests too deep', `${'91'.repeat(100_000)}00`, 'record 0: nested more than 500'],
    ['has text that is not UTF-8', 'a1 ff', 'record 0: .*UTF-8'],
  ])('that %s fails with one line', async (_, body, message) => {
    const { code, stderr } = await classpack(['dump'], specArchive(schemaOf('any'), [{ body: bytes(body) }]));
    expect({ code, stderr }).toMatchObject(failure(message));
  });
});
