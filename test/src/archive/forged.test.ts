// Archives whose checksums are right and whose contents lie.
import { encode } from '@msgpack/msgpack';
import { ArchiveError, LimitError, MessagePackSerializer, t } from 'classpack';
import { decodeArchive, inspectArchive, verifyArchive } from 'classpack/archive';
import { bytes } from '../../support/hex';
import {
  BLOCK,
  DIRECTORY,
  endBody,
  forge,
  FORMS,
  frameBytes,
  framesOf,
  HEAD,
  INDEX,
  METADATA,
  packed,
  SCHEMA,
  schemaOf,
  specWriter,
  valuesOf,
} from './spec';
import { all, archiveOf, outcome, salvaged } from './support';

const schema = schemaOf('int32');
const blocks = [0, 1, 2].map((number) => ({ body: Uint8Array.of(number * 2, number * 2 + 1), count: 2 }));
const read = (archive: Uint8Array, options = {}) => all(decodeArchive(archive, t.int32, options));

async function expectNoWrongRecord(archive: Uint8Array) {
  await expect(verifyArchive(archive)).rejects.toThrow(ArchiveError);
  for (let start = 1; start < 6; start++) {
    const { records, error } = await outcome(decodeArchive(archive, t.int32, { start, end: start + 1 }));
    if (error) expect(error).toBeInstanceOf(ArchiveError);
    else expect(records).toEqual([start]);
  }
}

describe.each([1, 2])('format %d', (format) => {
  const specArchive = specWriter(format);
  const sound = specArchive(schema, blocks);

  test.each<[string, (index: any[]) => unknown]>([
    ['points at the wrong block', ([p, s, o, r]) => [p, s, [o[0], o[2], o[2] + 1], r]],
    ['lists blocks out of order', ([p, s, o, r]) => [p, s, [o[0], o[2], o[1]], r]],
    ['gives wrong record numbers', ([p, s, o]) => [p, s, o, [0, 1, 3]]],
    ['leaves a block out', ([p, s, o]) => [p, s, [o[0], o[2]], [0, 4]]],
    ['leaves the first block out', ([p, s, o, r]) => [p, s, o.slice(1), r.slice(1)]],
    ['lists a block too many', ([p, s, o]) => [p, s, [1, ...o], [0, 1, 2, 4]]],
    ['points past the file', ([p, s, o, r]) => [p, s, [o[0], o[1], 2 ** 40], r]],
    ['names itself as the one before', ([, s, o, r]) => [o[2] + HEAD + 2, s, o.slice(2), r.slice(2)]],
    ['takes a block for a schema', ([p, , o, r]) => [p, [o[0]], o, r]],
    ['has no schema', ([p, , o, r]) => [p, [], o, r]],
    ['has lists of different lengths', ([p, s, o]) => [p, s, o, [0]]],
    ['has negative numbers', ([p, s, o]) => [p, s, o, [-2, 2, 4]]],
    ['is not a list', () => 'index'],
  ])('an index that %s yields no wrong record', async (_, alter) => {
    await expectNoWrongRecord(specArchive(schema, blocks, alter));
  });

  test('an end marker that miscounts or points astray is refused', async () => {
    const [index, end] = framesOf(sound).slice(-2);
    for (const lie of [
      { records: 5 },
      { records: 7 },
      { blocks: 2 },
      { body: endBody(17, 0) },
      { body: endBody(end!.offset, 0) },
      ...(format === 1 ? [{ body: endBody(index!.offset, 17) }] : []),
    ]) {
      await expectNoWrongRecord(forge(sound, end!, lie));
      await expect(inspectArchive(forge(sound, end!, lie))).rejects.toThrow(ArchiveError);
    }
  });

  test('an index and an end marker that agree to leave out the last block are refused', async () => {
    const short = specArchive(schema, blocks, ([p, s, o, r]) => [p, s, o.slice(0, 2), r.slice(0, 2)]);
    const archive = framesOf(short)
      .filter(({ kind }) => kind >= INDEX)
      .reduce((forged, frame) => forge(forged, frame, { records: 4, blocks: 2 }), short);
    await expectNoWrongRecord(archive);
    await expect(read(archive, { start: 1 })).rejects.toThrow(/miscounts/);
  });

  test('a record cannot be packed a second time, to multiply what its block unpacks to', async () => {
    const body = new MessagePackSerializer({ compression: 'lz4Block' }).serialize('a'.repeat(500));
    await expect(all(decodeArchive(specArchive(schemaOf('string'), [{ body }]), t.string))).rejects.toThrow(
      ArchiveError,
    );
  });

  test.each([
    ['more records than it holds', { body: bytes('01'), count: 2 }],
    ['four billion records', { body: bytes('01'), count: 2 ** 32 - 1 }],
    ['fewer records than it holds', { body: bytes('01 02'), count: 1 }],
    ['no records', { body: bytes(''), count: 0 }],
    ['a record that is cut', { body: bytes('cd 01') }],
    ['a byte that starts no value', { body: bytes('c1') }],
    ['an unknown codec', { body: bytes('01'), codec: 4 }],
    ['a wrong size', { body: bytes('01'), unpackedSize: 2 }],
    ['more than LZ4 could unpack', { body: bytes('10 01'), codec: 1, unpackedSize: 200_000_000 }],
  ])('a block that claims %s is refused, and salvage passes over it', async (_, block) => {
    const archive = specArchive(schema, [block, { body: bytes('07') }]);
    await expect(read(archive)).rejects.toMatchObject({ name: 'ArchiveError', block: 0 });
    await expect(verifyArchive(archive)).rejects.toMatchObject({ name: 'ArchiveError', block: 0 });
    expect((await salvaged(archive, t.int32)).records).toEqual([7]);
  });

  test('frames of an unknown kind, or in the wrong order, are refused', async () => {
    const [metadata, schemaFrame, block] = framesOf(sound);
    for (const archive of [
      forge(sound, metadata!, { kind: 9 }),
      forge(sound, metadata!, { kind: SCHEMA }),
      forge(sound, schemaFrame!, { kind: METADATA }),
      forge(sound, schemaFrame!, { schema: 1 }),
      forge(sound, block!, { schema: 1 }),
      forge(
        sound,
        framesOf(sound).find(({ kind }) => kind === INDEX)!,
        { kind: 7 },
      ),
    ]) {
      await expect(read(archive)).rejects.toThrow(ArchiveError);
      await expect(read(archive, { start: 1 })).rejects.toThrow(ArchiveError);
    }
  });

  test('what a block unpacks to is bounded by maxBytes before anything is allocated', async () => {
    const archive = specArchive(schema, [{ body: new Uint8Array(100_000), codec: 1, unpackedSize: 20_000_000 }]);
    const serializer = new MessagePackSerializer({ maxBytes: 1000 });
    await expect(read(archive, { serializer })).rejects.toThrow(LimitError);
    await expect(verifyArchive(archive, { serializer })).rejects.toThrow(LimitError);
    expect(await read(sound, { serializer })).toHaveLength(6);
  });

  test('salvage stays linear on heads that all claim the rest of the file', async () => {
    const count = 30_000;
    const head = framesOf(sound)[2]!;
    const heads = Array.from({ length: count }, (_, at) =>
      frameBytes(
        { ...head, kind: BLOCK, offset: 17 + at * HEAD, body: new Uint8Array(0) },
        (count - at) * HEAD - HEAD + 1,
      ),
    );
    const { report } = await salvaged(Buffer.concat([sound.subarray(0, 17), ...heads, Buffer.of(0)]), t.int32);
    expect(report.records).toBe(0);
    expect(report.damage.length).toBeLessThan(10);
  });

  const nested = (depth: number): unknown => (depth === 0 ? 'int32' : { kind: 'nullable', of: nested(depth - 1) });

  test.each([
    ['is not a map', 7],
    ['has a newer notation', { ...schema, classpackSchema: 2 }],
    ['has two roots', { ...schema, roots: { a: 'int32', b: 'int32' } }],
    ['refers to an inherited property', schemaOf({ kind: 'ref', name: 'constructor' })],
    ['nests too deep', schemaOf(nested(100))],
    ['has a malformed definition', schemaOf({ kind: 'ref', name: 'A' }, { A: { kind: 'object', members: 1 } })],
  ])('a schema that %s is refused', async (_, forged) => {
    await expect(read(specArchive(forged, blocks))).rejects.toThrow(ArchiveError);
    await expect(inspectArchive(specArchive(forged, blocks))).rejects.toThrow(ArchiveError);
  });

  test('metadata that is not a map is refused', async () => {
    await expect(read(forge(sound, framesOf(sound)[0]!, { body: encode(1) }))).rejects.toThrow(/metadata is malformed/);
  });
});

describe.each(FORMS.filter(([, codec]) => codec !== 'none'))('a block of format %d with %s', (format, codec) => {
  const zeros = { ...packed(codec, new Uint8Array(100_000)), count: 100_000 };

  test('is read as another packer made it', async () => {
    expect(await read(specWriter(format)(schema, [zeros]))).toHaveLength(100_000);
  });

  test.each([
    ['far more than it declares', { ...zeros, unpackedSize: 10, count: 10 }],
    ['one byte more than it declares', { ...zeros, unpackedSize: 99_999, count: 99_999 }],
    ['less than it declares', { ...zeros, unpackedSize: 100_001 }],
    ['nothing, being cut', { ...zeros, body: zeros.body.subarray(0, -1) }],
    ['nothing, being empty', { ...zeros, body: bytes('') }],
    ['nothing, being other data', { ...zeros, body: bytes('ff ff ff ff ff ff ff ff') }],
  ])('that unpacks to %s is refused, and salvage passes over it', async (_, block) => {
    const archive = specWriter(format)(schema, [block, { body: bytes('07') }]);
    await expect(read(archive)).rejects.toMatchObject({ name: 'ArchiveError', block: 0 });
    await expect(verifyArchive(archive)).rejects.toMatchObject({ name: 'ArchiveError', block: 0 });
    expect((await salvaged(archive, t.int32)).records).toEqual([7]);
  });
});

test('format 1 cannot have deflate', async () => {
  await expect(read(specWriter(1)(schema, [packed('deflate', bytes('01'))]))).rejects.toThrow(/compression 2/);
});

test.each<[string, (directory: any[]) => unknown]>([
  ['has no entries', ([last, codecs]) => [last, codecs, []]],
  ['names another codec', ([last, , entries]) => [last, [1], entries]],
  ['names an unknown codec', ([last, , entries]) => [last, [9], entries]],
  ['takes a schema for the last index', ([, codecs, entries]) => [entries[0][1], codecs, entries]],
  ['gives a wrong first record', ([last, codecs, [[, ...rest]]]) => [last, codecs, [[3, ...rest]]]],
  ['points at no index', ([last, codecs, [[first, start, at, end]]]) => [last, codecs, [[first, start, at - 1, end]]]],
  ['points past the file', ([last, codecs, [entry]]) => [last, codecs, [[...entry.slice(0, 3), 2 ** 40]]]],
  ['is not a list', () => 'directory'],
])('a directory that %s yields no wrong record', async (_, alter) => {
  const sound = specWriter(2)(schema, blocks);
  const [directory, end] = framesOf(sound).slice(-2);
  expect(directory!.kind).toBe(DIRECTORY);
  const body = encode(alter(valuesOf(directory!)[0]));
  const moved = forge(sound, end!, { offset: end!.offset + body.length - directory!.body.length });
  await expectNoWrongRecord(forge(moved, directory!, { body }));
});

test('a copy of a schema that differs from the first is refused', async () => {
  const archive = await archiveOf(t.int32, [1, 2], { blockSize: 1 });
  const copy = framesOf(archive).findLast(({ kind }) => kind === SCHEMA)!;
  const body = Buffer.from(Buffer.from(copy.body).toString('latin1').replaceAll('int32', 'int16'), 'latin1');
  await expect(verifyArchive(forge(archive, copy, { body }))).rejects.toThrow(/differs from its first copy/);
});

test('a read by the index does not pass over a frame of an unknown kind', async () => {
  const archive = await archiveOf(t.bytes, [bytes('00'), bytes('01'), new Uint8Array(9000)], {
    blockSize: 6,
    compression: 'none',
  });
  const copy = framesOf(archive).filter(({ kind }) => kind === SCHEMA)[1]!;
  await expect(all(decodeArchive(forge(archive, copy, { kind: 7 }), t.bytes, { start: 1 }))).rejects.toThrow(
    /unknown kind/,
  );
});
