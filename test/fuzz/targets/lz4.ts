import { uncompressSync } from 'lz4-napi';
import { deserialize, Extension, serialize, t } from 'classpack';
import { seedsOf } from './messages';
import { PLAIN_DATA } from './models';
import { assertSame, checkReading, fault, setupsOf } from './oracles';
import type { Target } from './target';

const setups = setupsOf([{ compression: 'lz4Block' }, { compression: 'lz4BlockArray', maxBytes: 4096 }], [undefined]);
const [packing] = setupsOf([{ compression: 'lz4Block' }], [t.bytes]);
/** Keeps what was unpacked from being taken for another envelope. */
const ARRAY_OF_ONE = Uint8Array.of(0x91);
const ENVELOPE = /^(c7..|c8.{4})63d2/;

/** What another implementation unpacks from an ext 99, or undefined if the data has another form. */
function unpackedByOther(data: Uint8Array) {
  const header = ENVELOPE.exec(Buffer.from(data.subarray(0, 5)).toString('hex'))?.[0];
  if (!header) return undefined;
  const sized = Buffer.from(data.subarray(header.length / 2));
  sized.subarray(0, 4).reverse();
  return new Uint8Array(uncompressSync(sized));
}

export const lz4: Target = {
  variants: setups.length,
  seeds: () =>
    seedsOf(setups, [
      ...PLAIN_DATA.map((value) => [value, value, value, value]),
      ...[1, 2, 3, 5, 17].map((period) => Uint8Array.from({ length: 400 }, (_, at) => (at % period) + (at >> 7))),
      new Extension(5, serialize('abcabcabd'.repeat(9))),
    ]),
  check({ variant, data }) {
    const { value, error } = checkReading(setups[variant]!, data);
    const unpacked = error ? undefined : unpackedByOther(data);
    if (unpacked) assertSame([value], deserialize(Buffer.concat([ARRAY_OF_ONE, unpacked])), 'LZ4 libraries differ');
    // The input also serves as something to pack.
    const packed = unpackedByOther(packing!.generated.serialize(data, t.bytes));
    if (packed && Buffer.compare(packed, serialize(data)) !== 0) throw fault('packing changes the bytes', '');
  },
};
