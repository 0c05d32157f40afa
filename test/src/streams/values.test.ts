import { Readable } from 'node:stream';
import { decodeMulti, encode } from '@msgpack/msgpack';
import { Min, registerDecorator } from 'class-validator';
import { Key, MessagePackObject, MessagePackSerializer, t } from 'classpack';
import { onBothPaths } from '../../support/both-paths';
import { bytes, hex } from '../../support/hex';
import { thrown } from '../../support/thrown';
import { collect, cut, joined, outcome } from './chunks';

@MessagePackObject()
class Line {
  @Key(0, t.string) sku = '';
  @Key(1, t.int32) @Min(1) quantity = 1;
}

const line = (sku: string, quantity: number) => Object.assign(new Line(), { sku, quantity });
const LINES = [line('a', 1), line('bc', 300)];
const WIRE = '92 a1 61 01 92 a2 62 63 cd 01 2c';
const plain = new MessagePackSerializer();

onBothPaths((serializer) => {
  test.each<[string, (chunks: Uint8Array[]) => any]>([
    ['an array', (chunks) => chunks],
    ['a Node stream', (chunks) => Readable.from(chunks)],
    ['a web stream', (chunks) => new Blob(chunks as any).stream()],
    ['one buffer', (chunks) => Buffer.concat(chunks)],
    ['one ArrayBuffer', (chunks) => new Uint8Array(Buffer.concat(chunks)).buffer],
    ['ArrayBuffers', (chunks) => chunks.map((chunk) => chunk.slice().buffer)],
    ['DataViews', (chunks) => chunks.map((chunk) => new DataView(chunk.buffer, chunk.byteOffset, chunk.length))],
  ])('deserializeStream reads instances from %s', async (_, sourceOf) => {
    const source = sourceOf([...cut(bytes(WIRE), 1)]);
    expect(await collect(serializer.deserializeStream(source, Line))).toStrictEqual(LINES);
  });

  test('deserializeMany reads instances from one buffer', () => {
    expect([...serializer.deserializeMany(bytes(WIRE), Line)]).toStrictEqual(LINES);
  });

  test('values are written one after another, with nothing between them', async () => {
    expect(hex(serializer.serializeMany(LINES, Line))).toBe(WIRE);
    expect(hex(serializer.serializeMany(LINES))).toBe(WIRE);
    const chunks = await collect(serializer.serializeStream(Readable.from(LINES), Line));
    expect(chunks.map(hex)).toEqual(['92 a1 61 01', '92 a2 62 63 cd 01 2c']);
  });

  test('the offset of an error counts from the start of the stream', async () => {
    const data = bytes(`${WIRE} 92 a1 61 a1 78`);
    for (const values of [serializer.deserializeStream(cut(data, 3), Line), serializer.deserializeMany(data, Line)]) {
      const result = await outcome(values);
      expect(result.values).toStrictEqual(LINES);
      expect(result.error.message).toBe('Line.quantity: expected int32, found str "x" (byte 14)');
      expect(result.error.offset).toBe(14);
    }
  });

  test('a value that breaks a rule is refused, with the offset where it starts', async () => {
    const data = bytes(`${WIRE} 92 a0 00`);
    for (const values of [serializer.deserializeStream(cut(data, 2), Line), serializer.deserializeMany(data, Line)]) {
      expect((await outcome(values)).error).toMatchObject({
        code: 'VALIDATION_FAILED',
        path: 'Line.quantity',
        offset: 11,
      });
    }
  });
});

test('another library reads our streams, and we read its', async () => {
  const values = [1, 'two', null, { three: [3.5, true] }, [], new Date(4000)];
  expect([...decodeMulti(await joined(plain.serializeStream(values)))]).toEqual(values);
  const theirs = Buffer.concat(values.map((value) => encode(value)));
  expect(await collect(plain.deserializeStream(cut(theirs, 3)))).toEqual(values);
});

test('deserializeFirst gives the value and its length, whatever follows', () => {
  expect(plain.deserializeFirst(bytes('91 01 de ad be ef'))).toEqual({ value: [1], bytesRead: 2 });
  for (const data of ['', '92 01']) expect(thrown(() => plain.deserializeFirst(bytes(data))).code).toBe('TRUNCATED');
});

test('no bytes are no values, and empty chunks count for nothing', async () => {
  expect(await collect(plain.deserializeStream([]))).toEqual([]);
  expect([...plain.deserializeMany(bytes(''))]).toEqual([]);
  expect(await collect(plain.deserializeStream(cut(bytes('91 01 02'), 0, 1, 0)))).toEqual([[1], 2]);
});

test('a stream that is cut anywhere inside a value gives the values before it, then TruncatedError', async () => {
  for (let length = 5; length < 11; length++) {
    const data = bytes(WIRE).subarray(0, length);
    for (const values of [plain.deserializeStream(cut(data, 1), Line), plain.deserializeMany(data, Line)]) {
      expect(await outcome(values)).toMatchObject({
        values: [LINES[0]],
        error: { code: 'TRUNCATED', message: `Line: the input ends after ${length} bytes, inside a value (byte 4)` },
      });
    }
  }
});

test('a byte that starts no value is a FormatError at that byte', async () => {
  const { values, error } = await outcome(plain.deserializeStream(cut(bytes('01 93 02 c1'), 1)));
  expect(values).toEqual([1]);
  expect(error).toMatchObject({ code: 'FORMAT', path: '$', offset: 3 });
});

test('a value is given as soon as it is whole, and no chunk is pulled ahead of need', async () => {
  const events: string[] = [];
  function* source() {
    for (const chunk of ['01 02 91', '03', '04']) {
      events.push(`pull ${chunk}`);
      yield bytes(chunk);
    }
  }
  for await (const value of plain.deserializeStream(source())) events.push(JSON.stringify(value));
  expect(events).toEqual(['pull 01 02 91', '1', '2', 'pull 03', '[3]', 'pull 04', '4']);
});

test('serializeStream pulls a value only when its chunk is asked for', async () => {
  let pulled = 0;
  function* endless() {
    for (;;) yield ++pulled;
  }
  const chunks = plain.serializeStream(endless());
  expect(pulled).toBe(0);
  await chunks.next();
  await chunks.next();
  await new Promise(setImmediate);
  expect(pulled).toBe(2);
});

test('calls of next that overlap are answered in order', async () => {
  const values = plain.deserializeStream(Readable.from(cut(bytes('91 01 91 02'), 1)));
  const steps = await Promise.all([values.next(), values.next(), values.next()]);
  expect(steps.map(({ value }) => value)).toEqual([[1], [2], undefined]);
});

test.each([false, true])('a source may reuse its buffer, with zeroCopy %s', async (zeroCopy) => {
  const values = Array.from({ length: 200 }, (_, index) => new Uint8Array(index % 13).fill(index));
  function* reusing() {
    const buffer = new Uint8Array(17);
    for (const chunk of cut(plain.serializeMany(values), 17)) {
      buffer.set(chunk);
      yield buffer.subarray(0, chunk.length);
      buffer.fill(0xc1);
    }
  }
  expect(await collect(plain.with({ zeroCopy }).deserializeStream(reusing(), t.bytes))).toEqual(values);
});

test('a large value in tiny chunks is read, as are small ones after it', async () => {
  // A scan that began again with each chunk would take minutes over this.
  const many = new Array(150_000).fill(7);
  const [value] = await collect(plain.deserializeStream(cut(plain.serialize(many), 1)));
  expect(value).toEqual(many);

  const values = ['x'.repeat(3_000_000), 1, 'y'.repeat(700_000), [2]];
  for (const size of [4099, Infinity]) {
    expect(await collect(plain.deserializeStream(cut(plain.serializeMany(values), size)))).toEqual(values);
  }
});

describe('maxBytes', () => {
  const small = plain.with({ maxBytes: 100 });

  test.each([
    ['a str', 'd9 63'],
    ['a bin', 'c6 ff ff ff ff'],
    ['an ext', 'c8 01 00'],
    ['an array', 'dc 00 62'],
    ['a map', 'de 00 31'],
    ['arrays that are each short', 'dc 00 28 dc 00 28 dc 00 28'],
  ])('refuses %s by what it declares, before more is pulled', async (_, header) => {
    function* source() {
      yield* cut(bytes(`01 ${header}`), 1);
      throw new Error('pulled too far');
    }
    expect(await outcome(small.deserializeStream(source()))).toMatchObject({
      values: [1],
      error: { code: 'LIMIT', offset: 1 },
    });
  });

  test('refuses a value that grows without end', async () => {
    let pulled = 0;
    function* nesting() {
      for (; ; pulled++) yield bytes('91');
    }
    expect((await outcome(small.deserializeStream(nesting()))).error.code).toBe('LIMIT');
    expect(pulled).toBe(99);
  });

  test('limits each value, and not the stream', async () => {
    const values = new Array(50).fill('x'.repeat(98));
    const data = plain.serializeMany(values);
    expect(await collect(small.deserializeStream(data))).toEqual(values);
    expect([...small.deserializeMany(data)]).toEqual(values);
  });

  test('limits what an envelope unpacks to', async () => {
    const data = plain.with({ compression: 'lz4Block' }).serializeMany([1, 'x'.repeat(500)]);
    expect(data.length).toBeLessThan(100);
    expect((await outcome(small.deserializeStream(data))).error).toMatchObject({ code: 'LIMIT', offset: 1 });
  });
});

test('nesting without end is refused long before maxBytes, and width is not taken for depth', async () => {
  function* nesting() {
    for (;;) yield bytes('92 91 01');
  }
  const { error } = await outcome(plain.deserializeStream(nesting()));
  expect(error.message).toBe('$: nested more than 500 deep. Raise maxDepth if the data is sound (byte 4498)');
  const wide = new Array(5000).fill([[1], { a: [] }]);
  expect(await collect(plain.deserializeStream(cut(plain.serialize(wide), 7)))).toEqual([wide]);
});

describe.each(['lz4Block', 'lz4BlockArray'] as const)('with %s', (compression) => {
  const lines = [line('a', 1), line('b'.repeat(900), 2), line('c', 3)];
  const data = plain.with({ compression }).serializeMany(lines);

  test('packed and plain values are read from one stream, unasked', async () => {
    expect(data.length).toBeLessThan(100);
    expect(await collect(plain.deserializeStream(cut(data, 1), Line))).toStrictEqual(lines);
    expect([...plain.deserializeMany(data, Line)]).toStrictEqual(lines);
  });

  test('an error inside an envelope has the offset of the envelope', async () => {
    const type = t.tuple(t.string, t.enum({ One: 1 }));
    expect((await outcome(plain.deserializeStream(data, type))).error).toMatchObject({ path: '$[1]', offset: 4 });
  });
});

test('async rules run in async calls, and are a ContractError in the others', async () => {
  @MessagePackObject()
  class User {
    @Key(0, t.string) name = '';
  }
  const validate = async (name) => name !== 'b';
  registerDecorator({ target: User, propertyName: 'name', async: true, validator: { validate } });
  const data = bytes('91 a1 61 91 a1 62');
  const decoder = plain.createDecoder(User);
  decoder.feed(data);
  const expected = { values: [{ name: 'a' }], error: { code: 'VALIDATION_FAILED', offset: 3 } };
  expect(await outcome(plain.deserializeStream(data, User))).toMatchObject(expected);
  expect(await outcome(decoder)).toMatchObject(expected);
  expect((await outcome(plain.deserializeItems([bytes('92'), data], User))).error.path).toBe('$[1].name');
  expect(thrown(() => [...plain.deserializeMany(data, User)]).code).toBe('CONTRACT');
});

test('options and the state of a call apply to each value', async () => {
  const scaled = t.custom<number>('scaled', {
    serialize: (writer, value, { state }) => writer.writeInteger(value * (state.get('scale') as number)),
    deserialize: (reader, { state }) => reader.readInteger() / (state.get('scale') as number),
  });
  const options = { state: new Map([['scale', 10]]) };
  const data = await joined(plain.serializeStream([[1], [2]], t.array(scaled), options));
  expect(hex(data)).toBe('91 0a 91 14');
  const values = await collect(plain.with({ freeze: true }).deserializeStream(data, t.array(scaled), options));
  expect(values).toEqual([[1], [2]]);
  expect(values.every(Object.isFrozen)).toBe(true);
});

test('each value has references of its own', async () => {
  const serializer = plain.with({ preserveReferences: true });
  const shared = { a: 1 };
  const data = serializer.serializeMany([0, 1].map(() => [shared, shared]));
  const [first, second]: any[] = await collect(serializer.deserializeStream(cut(data, 1)));
  expect(second[0]).toBe(second[1]);
  expect(second[0]).not.toBe(first[0]);
});

test('what is not a source, or not a chunk, is a TypeMismatchError', async () => {
  for (const source of ['text', null, {}] as any[]) {
    expect(thrown(() => plain.deserializeStream(source)).code).toBe('TYPE_MISMATCH');
    expect(thrown(() => plain.serializeStream(source)).code).toBe('TYPE_MISMATCH');
    expect(thrown(() => plain.serializeMany(source)).code).toBe('TYPE_MISMATCH');
  }
  const { error } = await outcome(plain.deserializeStream(Readable.from(['text'])));
  expect(error.message).toBe('$: expected a Uint8Array, DataView or ArrayBuffer, found string "text"');
});

describe('serializeInto', () => {
  test('writes at the start of the target, and touches nothing else', () => {
    const memory = new Uint8Array(8).fill(0xee);
    expect(plain.serializeInto(memory.subarray(2), LINES[0]!, Line)).toBe(4);
    expect(hex(memory)).toBe('ee ee 92 a1 61 01 ee ee');
    expect(plain.serializeInto(memory.buffer, 5)).toBe(1);
    expect(plain.serializeInto(new DataView(memory.buffer, 6), [6])).toBe(2);
    expect(hex(memory)).toBe('05 ee 92 a1 61 01 91 06');
  });

  test('leaves the target as it was if the value does not fit, or cannot be written', () => {
    const target = new Uint8Array(3);
    expect(thrown(() => plain.serializeInto(target, LINES[0]))).toMatchObject({
      code: 'LIMIT',
      message: 'Line: takes 4 bytes, and the target has 3',
    });
    expect(thrown(() => plain.serializeInto(target, [1, 0.5], t.array(t.int8))).path).toBe('$[1]');
    expect(hex(target)).toBe('00 00 00');
  });
});
