// One message leaves no trace in another: not in output, not in what is read, and not after a throw.
import {
  AfterDeserialize,
  BeforeSerialize,
  Extension,
  Key,
  MessagePackObject,
  Migrate,
  type Resolver,
  serialize,
  SerializationConstructor,
  type SerializerOptions,
  surrogateFormatter,
  t,
  TypelessContractlessStandardResolver,
  type TypeRef,
} from 'classpack';
import { encodeArchive } from 'classpack/archive';
import { all } from '../src/archive/support';
import { onBothPaths } from '../support/both-paths';
import { bytes, hex } from '../support/hex';
import { thrown } from '../support/thrown';
import { join } from './payloads';

const SECRET = 'secret'.repeat(100);
const ownsItsBuffer = (view: ArrayBufferView) => view.byteLength === view.buffer.byteLength;

const cause = new Error('from user code');
const fail = (): never => {
  throw cause;
};

@MessagePackObject()
class Hooked {
  @Key(0, t.int32) id = 1;

  @BeforeSerialize()
  @AfterDeserialize()
  hook() {
    fail();
  }
}

@MessagePackObject()
@SerializationConstructor
class Built {
  @Key(0, t.int32) id: number;

  constructor(id: number) {
    this.id = id === 1 ? fail() : id;
  }
}

@MessagePackObject({ version: 2, versionKey: 1 })
@Migrate(1, t.any, fail)
class Migrated {
  @Key(0, t.int32) id = 1;
}

class Registered {}

const halfway = t.custom<unknown>('halfway', {
  serialize: (writer) => (writer.writeArrayHeader(2), writer.writeString(SECRET), fail()),
  deserialize: (reader) => (reader.readArrayHeader(), fail()),
});
const surrogate = t.custom('surrogate', surrogateFormatter(t.any, { to: fail, from: fail }));

onBothPaths((plain) => {
  test.each<SerializerOptions>([
    {},
    { compression: 'lz4Block' },
    { compression: 'lz4BlockArray', sortKeys: true },
    { preserveReferences: true, internStrings: true },
    { resolver: TypelessContractlessStandardResolver },
  ])('output is the same after other messages and failed ones, and owns its buffer (%#)', async (options) => {
    const value = { b: 'é'.repeat(40), a: [new Date(0), 'text', 'text'] };
    const expected = hex(plain.with(options).serialize(value));
    const used = plain.with(options);
    const target = new Uint8Array(1000);
    for (const write of [
      () => used.serialize(value),
      () => used.serializeMany([value]),
      () => target.slice(0, used.serializeInto(target, value)),
      async () => (await all(used.serializeStream([value])))[0]!,
    ]) {
      used.serialize([SECRET, value]);
      thrown(() => used.serialize([SECRET, value, fail]));
      const output = await write();
      expect([hex(output), ownsItsBuffer(output)]).toEqual([expected, true]);
    }
    expect(target.subarray(bytes(expected).length).some(Boolean)).toBe(false);
  });

  test('the chunks of an archive own their buffers', async () => {
    plain.serialize(SECRET);
    const chunks = await all(encodeArchive(t.string, ['a', 'b'.repeat(500)], { serializer: plain }));
    expect(chunks.every(ownsItsBuffer)).toBe(true);
  });

  test.each([false, true])('bytes that are read reach no other message, with zeroCopy %s', (zeroCopy) => {
    const serializer = plain.with({ zeroCopy });
    serializer.deserialize(serialize(SECRET));
    const type = t.tuple(t.bytes, t.raw, Buffer, t.typedArray(Uint16Array), t.any);
    const [bin, raw, buffer, typed, extension] = serializer.deserialize(
      bytes('95 c40101 01 c40101 c4020100 d40501'),
      type,
    );
    const { extra } = thrown(() => serializer.deserialize(bytes('01 02'))) as any;
    for (const view of [bin, raw, buffer, typed, (extension as Extension).data, extra]) {
      expect(Buffer.from(view.buffer).includes('secret')).toBe(false);
      expect(zeroCopy || ownsItsBuffer(view)).toBe(true);
    }
  });

  test.each(['a5 61', 'd9', 'd9 05', 'c4 05', 'cb 00', 'cd', '92 01', '81 a5', '81 a3 61', 'd6 ff', 'c7 05 05'])(
    'the cut input %s is not completed with bytes of an earlier message, or of its neighbours',
    (cut) => {
      plain.deserialize(serialize(SECRET));
      for (const padding of [0, 2000]) {
        const data = join('92', serialize('a'.repeat(padding)), cut, Buffer.from(SECRET));
        const read = () => plain.deserialize(data.subarray(0, -SECRET.length), t.array(t.any));
        expect(thrown(read).code).toBe('TRUNCATED');
      }
    },
  );

  const extensions = [{ code: 5, class: Registered, encode: fail, decode: fail }];

  test.each<[string, TypeRef, unknown, string]>([
    ['a formatter', halfway, 1, '91 01'],
    ['a surrogate', surrogate, 1, '01'],
    ['an extension', Registered, new Registered(), 'd4 05 00'],
    ['a hook', Hooked, new Hooked(), '91 01'],
    ['a serialization constructor', Built, undefined, '91 01'],
    ['a migration', Migrated, undefined, '91 01'],
  ])('a throw from %s has its path and cause, and leaves the serializer sound', (_, inner, value, data) => {
    const serializer = plain.with({ extensions, preserveReferences: true, maxDepth: 4 });
    const type = t.record(t.array(inner));
    const failure = { code: 'USER_CODE', path: '$.list[0]', cause };
    const shared = [[1]];
    for (let round = 0; round < 3; round++) {
      expect(thrown(() => serializer.deserialize(join('81 a4 6c697374 91', data), type))).toMatchObject(failure);
      if (value) expect(thrown(() => serializer.serialize({ list: [value] }, type))).toMatchObject(failure);
      expect(hex(serializer.serialize([[shared], shared]))).toBe('92 91 91 91 01 d4 01 02');
      expect(serializer.deserialize(bytes('92 91 91 91 01 d4 01 02'))).toEqual([[shared], shared]);
    }
  });

  test.each([undefined, null, 'text', Object.freeze({}), Object.freeze(new Error('frozen'))])(
    'a throw of %p arrives as the cause',
    (given) => {
      const throwing = () => {
        throw given;
      };
      const type = t.array(t.custom('throwing', { serialize: throwing, deserialize: throwing }));
      const error = thrown(() => plain.deserialize(bytes('91 01'), type));
      expect([error.code, error.path, error.cause]).toEqual(['USER_CODE', '$[0]', given]);
    },
  );

  test('names in the data add no formatter to the serializer', () => {
    const getFormatter = jest.fn(TypelessContractlessStandardResolver.getFormatter);
    const serializer = plain.with({ resolver: { getFormatter } satisfies Resolver });
    class Loose {}
    const read = (number: number) => {
      const name = `System.Int32${'[]'.repeat(1 + (number % 10))}, Assembly${number}`;
      const data = serialize({ [`key${number}`]: new Extension(100, join(serialize(name), '90')) });
      expect(serializer.deserialize(data, Loose)).toEqual({ [`key${number}`]: [] });
    };
    read(0);
    getFormatter.mockClear();
    for (let number = 1; number < 600; number++) read(number);
    expect(getFormatter).not.toHaveBeenCalled();
  });
});
