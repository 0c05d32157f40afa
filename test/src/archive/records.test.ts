import { Readable } from 'node:stream';
import { IsInt, Min, registerDecorator } from 'class-validator';
import {
  ContractError,
  Key,
  LimitError,
  MessagePackObject,
  MessagePackSerializer,
  Migrate,
  t,
  TypeMismatchError,
  ValidationFailedError,
  VersionError,
} from 'classpack';
import { decodeArchive, encodeArchive, inspectArchive, verifyArchive } from 'classpack/archive';
import fc from 'fast-check';
import { blocksOf, valuesOf } from './spec';
import { all, archiveOf, inChunks, Item, items, outcome } from './support';

const records = items(20);
const small = { blockSize: 96 };

describe('sources', () => {
  const sources: [string, (bytes: Buffer) => any][] = [
    ['a Buffer', (bytes) => bytes],
    ['an ArrayBuffer', (bytes) => new Uint8Array(bytes).buffer],
    ['a view at an offset', (bytes) => new DataView(new Uint8Array([0, 0, ...bytes, 0]).buffer, 2, bytes.length)],
    ['a Blob', (bytes) => new Blob([new Uint8Array(bytes)])],
    ['a web stream', (bytes) => new Blob([new Uint8Array(bytes)]).stream()],
    ['a Node stream', (bytes) => Readable.from(inChunks(bytes, 100))],
    ['one byte at a time', (bytes) => inChunks(bytes, 1)],
    ['a list of chunks', (bytes) => [bytes.subarray(0, 9), new Uint8Array(0), bytes.subarray(9)]],
    ['ranges that come short', (bytes) => ({ size: bytes.length, read: async (at) => bytes.subarray(at, at + 5) })],
    [
      'a stream that reuses its buffer',
      async function* (bytes) {
        const reused = Buffer.alloc(40);
        for await (const chunk of inChunks(bytes, 40)) yield reused.fill(chunk).subarray(0, chunk.length);
      },
    ],
  ];
  test.each(sources)('an archive is read from %s', async (_, source) => {
    const archive = await archiveOf(Item, records, small);
    expect(await all(decodeArchive(source(archive), Item))).toStrictEqual(records);
    expect(await all(decodeArchive(source(archive), Item, { start: 7, end: 11 }))).toEqual(records.slice(7, 11));
    expect(await inspectArchive(source(archive))).toEqual(await verifyArchive(archive));
  });

  test.each(['orders.cpk', undefined, {}])('%p is refused as a source', async (source) => {
    await expect(all(decodeArchive(source as any, Item))).rejects.toThrow(TypeMismatchError);
  });

  test('leaving the loop cancels a web stream', async () => {
    const archive = await archiveOf(Item, records, small);
    const cancel = jest.fn();
    const stream = new ReadableStream({ start: (controller) => controller.enqueue(archive), cancel });
    for await (const item of decodeArchive(stream, Item)) if (item.id === 4) break;
    expect(cancel).toHaveBeenCalled();
    expect(stream.locked).toBe(false);
  });

  test("a source's own error arrives as it is", async () => {
    const failure = new Error('connection reset');
    await expect(all(decodeArchive({ size: 999, read: () => Promise.reject(failure) }, Item))).rejects.toBe(failure);
  });
});

describe('the index', () => {
  test('any range gives the records of that slice', async () => {
    const strings = fc.array(fc.string({ maxLength: 40 }), { maxLength: 30 });
    const property = fc.asyncProperty(
      strings,
      fc.nat(100),
      fc.nat(32),
      fc.nat(32),
      async (values, size, start, end) => {
        const archive = await archiveOf(t.string, values, { blockSize: size + 1 });
        expect(await all(decodeArchive(archive, t.string, { start, end }))).toEqual(values.slice(start, end));
      },
    );
    await fc.assert(property, { seed: 1, numRuns: 300 });
  });

  test('record N is read without a scan', async () => {
    const archive = await archiveOf(Item, items(200_000), { compression: 'none' });
    let bytesRead = 0;
    const read = (at: number, length: number) => ((bytesRead += length), archive.subarray(at, at + length));
    const found = await all(decodeArchive({ size: archive.length, read }, Item, { start: 150_000, end: 150_001 }));
    expect(found).toEqual(items(150_001, 150_000));
    expect(bytesRead).toBeLessThan(archive.length / 20);
  });

  test('workers that each take some blocks read every record once', async () => {
    const archive = await archiveOf(Item, records, { ...small, metadata: { made: new Date(5), big: 2n ** 60n } });
    const info = await inspectArchive(archive);
    expect(info).toMatchObject({ formatVersion: 2, records: 20, metadata: { made: new Date(5), big: 2n ** 60n } });
    expect(info.blocks.map(({ offset }) => offset)).toEqual(blocksOf(archive).map(({ offset }) => offset));
    const parts = await Promise.all(info.blocks.map((block) => all(decodeArchive(archive, Item, block))));
    expect(parts.flat()).toEqual(records);
  });
});

describe('writing', () => {
  test('an archive may have no records', async () => {
    const archive = await archiveOf(Item, []);
    expect(await all(decodeArchive(archive, Item))).toEqual([]);
    expect(await inspectArchive(archive)).toMatchObject({ records: 0, blocks: [], metadata: {} });
  });

  test('records are taken only as chunks are asked for, and the source is closed after', async () => {
    let [taken, isClosed] = [0, false];
    async function* endless() {
      try {
        for (;;) yield items(++taken, taken - 1)[0]!;
      } finally {
        isClosed = true;
      }
    }
    for await (const chunk of encodeArchive(Item, endless(), small)) if (chunk[11] === 3) break;
    expect([taken, isClosed]).toEqual([4, true]);
  });

  test('one object that is changed between records is stored as it was each time', async () => {
    function* reused() {
      const item = new Item();
      for (const record of records) yield Object.assign(item, record);
    }
    expect(await all(decodeArchive(await archiveOf(Item, reused()), Item))).toEqual(records);
  });

  test('a record larger than a block has one to itself', async () => {
    const values = ['a', 'b'.repeat(500), 'c', 'd'];
    const archive = await archiveOf(t.string, values, small);
    expect(blocksOf(archive).map(valuesOf)).toEqual([['a'], [values[1]], ['c', 'd']]);
  });

  test('a record that could not be read back under maxBytes is refused', async () => {
    const serializer = new MessagePackSerializer({ maxBytes: 100 });
    await expect(archiveOf(t.bytes, [new Uint8Array(17 * 2 ** 20)], { serializer })).rejects.toThrow(LimitError);
  });

  test('a wrong record is named, and what was written is not a whole archive', async () => {
    const { records: chunks, error } = await outcome(encodeArchive(Item, [...items(7), { id: 1 } as Item], small));
    expect(error).toBeInstanceOf(TypeMismatchError);
    expect(error.message).toMatch(/^record 7: Item/);
    await expect(verifyArchive(chunks)).rejects.toThrow(/cut short/);
  });

  test("the serializer's compression and omitDefaults do not reach the records", async () => {
    @MessagePackObject({ keyAsPropertyName: true })
    class Settings {
      banner = 'x'.repeat(200);
    }
    const serializer = new MessagePackSerializer({ compression: 'lz4Block', omitDefaults: true });
    expect(blocksOf(await archiveOf(Settings, [new Settings()], { serializer })).flatMap(valuesOf)).toEqual([
      { ...new Settings() },
    ]);
  });

  test.each([
    { blockSize: 0 },
    { blockSize: 2 ** 25 },
    { compression: 'zip' },
    { metadata: [] },
    { id: -1n },
    { id: 1 },
    { validate: 'yes' },
  ])('the option %p is refused', (options) =>
    expect(archiveOf(Item, [], options as any)).rejects.toThrow(ContractError),
  );

  test('records must be iterable, and metadata plain', async () => {
    await expect(archiveOf(Item, records[0])).rejects.toThrow(/an iterable of records/);
    await expect(archiveOf(t.string, 'abc')).rejects.toThrow(/an iterable of records/);
    await expect(archiveOf(Item, [], { metadata: { tags: new Set() } })).rejects.toThrow(/Set/);
  });
});

describe('reading', () => {
  @MessagePackObject()
  class Positive {
    @Key(0, t.int32) @IsInt() @Min(1) id!: number;
  }

  @MessagePackObject()
  class Known {
    @Key(0, t.int32) id!: number;
  }
  const validator = { validate: (id: number) => new Promise<boolean>((done) => setImmediate(done, id < 10)) };
  registerDecorator({ name: 'isKnown', target: Known, propertyName: 'id', async: true, validator });

  test.each([{ start: -1 }, { start: 0.5 }, { end: NaN }, { salvage: true }])(
    'the option %p is refused',
    async (options) => {
      await expect(all(decodeArchive(await archiveOf(Item, []), Item, options as any))).rejects.toThrow(ContractError);
    },
  );

  test('records are validated, unless the serializer says not to', async () => {
    const archive = await archiveOf(Item, [...items(3, 1), ...items(1)]);
    const { records: read, error } = await outcome(decodeArchive(archive, Positive));
    expect(read).toHaveLength(2);
    expect(error).toBeInstanceOf(ValidationFailedError);
    expect(error).toMatchObject({ path: 'Positive.id', message: expect.stringMatching(/^record 2: /) });
    const serializer = new MessagePackSerializer({ validate: false });
    expect(await all(decodeArchive(archive, Positive, { serializer }))).toHaveLength(3);
  });

  test('async rules run', async () => {
    const { records: read, error } = await outcome(decodeArchive(await archiveOf(Item, records, small), Known));
    expect(read.map(({ id }) => id)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
    expect(error).toBeInstanceOf(ValidationFailedError);
    expect(error.message).toMatch(/^record 10: /);
  });

  test.each([Item, Known])('calls of next() that overlap get the records of %p in order', async (type) => {
    const iterator = decodeArchive(await archiveOf(Item, items(8), small), type);
    const results = await Promise.all(Array.from({ length: 10 }, () => iterator.next()));
    expect(results.map(({ value }) => value?.id)).toEqual([0, 1, 2, 3, 4, 5, 6, 7, undefined, undefined]);
  });

  test('after an error or a return, the iterator is done', async () => {
    const archive = await archiveOf(Item, records);
    const [failed, left] = [decodeArchive(archive, Positive), decodeArchive(archive, Item)];
    await expect(failed.next()).rejects.toThrow(ValidationFailedError);
    await left.next();
    await left.return!();
    expect([(await failed.next()).done, (await left.next()).done]).toEqual([true, true]);
  });

  test('a record of the wrong type is named, with the offset within it', async () => {
    const archive = await archiveOf(t.any, [
      [1, 'one'],
      [2, 2],
    ]);
    const { error } = await outcome(decodeArchive(archive, Item));
    expect(error).toMatchObject({ name: 'TypeMismatchError', path: 'Item.name', offset: 2 });
    expect(error.message).toBe('record 1: Item.name: expected string, found int 2 (byte 2)');
  });

  test('old records are migrated, and newer ones refused', async () => {
    @MessagePackObject({ version: 2, versionKey: 2 })
    @Migrate(1, Item, ({ id, name }) => ({ id, words: name.split(' ').slice(0, 2) }))
    class ItemV2 {
      @Key(0, t.int32) id!: number;
      @Key(1, t.array(t.string)) words!: string[];
    }
    @MessagePackObject({ version: 1, versionKey: 2 })
    class ItemV1 extends Item {}

    const migrated = await all(decodeArchive(await archiveOf(Item, items(1)), ItemV2));
    expect(migrated).toStrictEqual([Object.assign(new ItemV2(), { id: 0, words: ['item', '0'] })]);
    await expect(all(decodeArchive(await archiveOf(ItemV2, migrated), ItemV1))).rejects.toThrow(VersionError);
  });

  test('bins that are views of a block stay as they were', async () => {
    const values = Array.from({ length: 50 }, (_, at) => new Uint8Array(30).fill(at));
    const archive = await archiveOf(t.bytes, values, { ...small, compression: 'none' });
    const serializer = new MessagePackSerializer({ zeroCopy: true });
    expect(await all(decodeArchive(inChunks(archive, 64), t.bytes, { serializer }))).toEqual(values);
  });
});

describe('a class that would misread the records in silence', () => {
  test('is refused if members have swapped keys, unless that is accepted', async () => {
    @MessagePackObject()
    class Name {
      @Key(0, t.string) first = 'Ada';
      @Key(1, t.string) last = 'King';
    }
    @MessagePackObject()
    class Swapped {
      @Key(1, t.string) first!: string;
      @Key(0, t.string) last!: string;
    }
    const archive = await archiveOf(Name, [new Name()]);
    await expect(all(decodeArchive(archive, Swapped))).rejects.toThrow(/Swapped.first: was stored at key 0/);
    const accept = ['key-moved:Swapped.first', 'key-moved:Swapped.last'];
    expect(await all(decodeArchive(archive, Swapped, { accept }))).toEqual([{ first: 'King', last: 'Ada' }]);
  });

  test('is refused if the naming policy differs', async () => {
    @MessagePackObject({ keyAsPropertyName: true })
    class User {
      userId = 0;
    }
    const serializer = new MessagePackSerializer({ namingPolicy: 'snake_case' });
    const archive = await archiveOf(User, [Object.assign(new User(), { userId: 7 })], { serializer });
    await expect(all(decodeArchive(archive, User))).rejects.toThrow(ContractError);
    expect(await all(decodeArchive(archive, User, { serializer }))).toEqual([{ userId: 7 }]);
  });

  test('is refused if an enum was renumbered', async () => {
    const archive = await archiveOf(t.enum({ Open: 0, Paid: 1 }), [1]);
    await expect(all(decodeArchive(archive, t.enum({ Open: 0, Held: 1, Paid: 2 })))).rejects.toThrow(/Paid/);
  });

  test('is refused if the records have references that the serializer does not follow', async () => {
    const serializer = new MessagePackSerializer({ preserveReferences: true });
    const archive = await archiveOf(t.array(Item), [[records[0], records[0]], [records[0]]], { serializer });
    await expect(all(decodeArchive(archive, t.array(Item)))).rejects.toThrow(/preserveReferences/);
    const [first, second] = await all(decodeArchive(archive, t.array(Item), { serializer }));
    expect(first![0]).toBe(first![1]);
    expect(second).toEqual([records[0]]);
  });

  test('is not one that renames a member with an int key, or reads only some members', async () => {
    @MessagePackObject()
    class Label {
      @Key(1, t.string) text!: string;
    }
    expect(await all(decodeArchive(await archiveOf(Item, items(1)), Label))).toEqual([{ text: records[0]!.name }]);
  });
});
