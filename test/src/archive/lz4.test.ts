import { encode } from '@msgpack/msgpack';
import { ArchiveError, t } from 'classpack';
import { decodeArchive } from 'classpack/archive';
import fc from 'fast-check';
import { compressSync, uncompressSync } from 'lz4-napi';
import { bytes } from '../../support/hex';
import { blocksOf, schemaOf, specArchive, valuesOf } from './spec';
import { all, archiveOf, flipped, outcome } from './support';

const LZ4 = { compression: 'lz4' } as const;

function noise(length: number, seed: number) {
  let state = seed | 1;
  return Buffer.from(Uint8Array.from({ length }, () => (state = Math.imul(state, 1664525) + 1013904223) >>> 24));
}

/** Runs of noise and copies of earlier bytes, at the lengths and distances where the format changes form. */
const length = fc.oneof(fc.nat(40), fc.constantFrom(95, 96, 269, 270, 271, 273, 274, 275, 525, 529, 3000, 65_530));
const distance = fc.oneof(fc.integer({ min: 1, max: 20 }), fc.constantFrom(95, 96, 1000, 65_535, 65_536));
const data = fc.array(fc.tuple(length, distance, length, fc.integer()), { maxLength: 8 }).map((steps) => {
  let built = Buffer.alloc(0);
  for (const [literals, back, copied, seed] of steps) {
    built = Buffer.concat([built, noise(literals, seed)]);
    if (built.length > 0) built = Buffer.concat([built, Buffer.alloc(copied, built.subarray(-back))]);
  }
  return built;
});

const lz4Archive = (body: Uint8Array, unpackedSize: number) =>
  specArchive(schemaOf('raw'), [{ body, codec: 1, unpackedSize }]);

test('lz4-napi unpacks what classpack packs', async () => {
  let packed = 0;
  const property = fc.asyncProperty(data, async (value) => {
    const [block] = blocksOf(await archiveOf(t.bytes, [value], LZ4));
    packed += block!.codec;
    expect(value.equals(valuesOf(block!)[0])).toBe(true);
  });
  await fc.assert(property, { seed: 1, numRuns: 400 });
  expect(packed).toBeGreaterThan(200);
});

test('classpack unpacks what lz4-napi packs', async () => {
  const property = fc.asyncProperty(data, async (value) => {
    const record = Buffer.from(encode(value));
    const [read] = await all(decodeArchive(lz4Archive(compressSync(record).subarray(4), record.length), t.bytes));
    expect(value.equals(read!)).toBe(true);
  });
  await fc.assert(property, { seed: 2, numRuns: 400 });
});

test('a packed block ends as liblz4 demands: five literals, and no match that starts in the last twelve bytes', async () => {
  for (let size = 8; size < 300; size++) {
    const [{ body, codec, unpackedSize }] = blocksOf(await archiveOf(t.bytes, [new Uint8Array(size)], LZ4)) as [any];
    if (codec === 0) continue;
    let [at, written] = [0, 0];
    const long = (short: number) => {
      for (let more = short === 15 ? 255 : 0; more === 255; short += more) more = body[at++];
      return short;
    };
    for (;;) {
      const token = body[at++];
      const literals = long(token >> 4);
      [at, written] = [at + literals + 2, written + literals];
      if (at > body.length) break;
      expect(unpackedSize - written).toBeGreaterThanOrEqual(12);
      written += long(token & 15) + 4;
      expect(unpackedSize - written).toBeGreaterThanOrEqual(5);
    }
    expect(written).toBe(unpackedSize);
  }
});

test('data that does not shrink is stored as it is', async () => {
  expect(blocksOf(await archiveOf(t.bytes, [noise(5000, 1)], LZ4))[0]).toMatchObject({ codec: 0, unpackedSize: 5003 });
});

test.each([
  ['a match at distance 0', '20 c4 05 00 00 10 00', 7],
  ['a match from before the start', '20 c4 05 03 00 10 00', 7],
  ['literals past the input', '70 c4 05 00', 7],
  ['literals past the output', '30 c4 00 00', 2],
  ['a match past the output', '2f c4 05 01 00 40 10 00', 7],
  ['too little output', '20 c4 00', 3],
  ['half a distance', '20 c4 05 01', 7],
  ['a length that never ends', 'f0 ff ff', 20],
  ['a match at the very end', '20 c4 04 01 00', 6],
])('a block with %s is refused', async (_, body, size) => {
  await expect(all(decodeArchive(lz4Archive(bytes(body), size), t.raw))).rejects.toThrow(/LZ4 block is corrupt/);
});

test('a changed block unpacks to what lz4-napi makes of it, or is refused', async () => {
  const record = Buffer.from(
    encode(Buffer.concat([noise(20, 1), Buffer.alloc(120, 'abc'), noise(20, 1), noise(9, 3)])),
  );
  const packed = compressSync(record);
  for (let bit = 32; bit < packed.length * 8; bit++) {
    const changed = flipped(packed, bit >> 3, bit & 7);
    const { records, error } = await outcome(decodeArchive(lz4Archive(changed.subarray(4), record.length), t.raw));
    if (error) expect(error).toBeInstanceOf(ArchiveError);
    else expect(Buffer.from(records[0]!)).toEqual(uncompressSync(changed));
  }
});
