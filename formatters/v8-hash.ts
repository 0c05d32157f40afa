// How V8 hashes the keys of a Map or Set: by Thomas Wang's integer hashes, with no seed.

/** A longer string is hashed by its length alone. */
export const LONGEST_HASHED = 16_383;

const bits = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** Of a bigint, only the lowest 64 bits of its magnitude count. */
export function hashOfNumeric(key: number | bigint): number {
  if (typeof key === 'bigint') bits.setBigUint64(0, key < 0n ? -key : key);
  else if ((key | 0) === key) return hash32(key);
  else bits.setFloat64(0, key);
  return hash64(bits.getUint32(0), bits.getUint32(4));
}

function hash32(key: number): number {
  let hash = Math.imul(key, 0x7fff) - 1;
  hash = Math.imul(hash ^ (hash >>> 12), 5);
  hash = Math.imul(hash ^ (hash >>> 4), 2057);
  return hash ^ (hash >>> 16);
}

/** Three rounds of a multiplication and a shifted xor, on two halves, since bigints would allocate. */
function hash64(high: number, low: number): number {
  for (let round = 0; round < 3; round++) {
    const factor = round === 0 ? 0x3_ffff : round === 1 ? 21 : 65;
    const shift = round === 0 ? 31 : round === 1 ? 11 : 22;
    const product = (low >>> 0) * factor - (round === 0 ? 1 : 0);
    high = (Math.imul(high, factor) + Math.floor(product / 2 ** 32)) | 0;
    low = product ^ ((product >>> shift) | (high << (32 - shift)));
    high ^= high >>> shift;
  }
  return low;
}
